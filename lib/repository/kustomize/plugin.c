/* The fields `transformers` and `generators`: the built-in ones are applied, and the rest are unknown. */
#include "repository/kustomize/build_steps.h"

#include "base/text.h"
#include "repository/kustomize/kustomization_fields.h"
#include "repository/unevaluated_fields.h"
#include "yaml/node_edit.h"

/* These only make Secrets that gwhost cannot decrypt. */
#define SECRET_GENERATORS "ksops, SopsSecretGenerator"

/* Kustomize skips a field that a plugin does not know, so a later release may give it a meaning. */
static bool has_unevaluated_fields(struct evaluation *evaluation, struct file_entry *folder, const struct node *plugin,
                                   const char *kind)
{
    struct arena *arena = evaluation->arena;
    struct node settings = node_without(arena, plugin, "apiVersion");
    settings = node_without(arena, &settings, "kind");
    settings = node_set(arena, NULL, kind, node_without(arena, &settings, "metadata"));
    return report_unevaluated_fields(evaluation, &builtin_plugin_fields, &settings, "this plugin",
                                     kustomization_pipe_advice(evaluation, folder));
}

static void apply_builtin(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                          const struct node *plugin, const char *kind)
{
    const struct node *specs = node_get(plugin, "fieldSpecs");
    if (has_unevaluated_fields(evaluation, folder, plugin, kind))
        resources_mark_uncertain(&build->resources);
    if (text_equal(kind, "NamespaceTransformer")) {
        transform_namespace(evaluation, build, node_at(plugin, "metadata.namespace"), specs,
                            node_true(node_get(plugin, "unsetOnly")));
    } else if (list_has("PrefixTransformer, SuffixTransformer, PrefixSuffixTransformer", kind)) {
        transform_name(evaluation, build, node_get(plugin, "prefix"), true, specs);
        transform_name(evaluation, build, node_get(plugin, "suffix"), false, specs);
    } else if (list_has("LabelTransformer, AnnotationsTransformer", kind)) {
        transform_metadata(evaluation, build, node_get(plugin, *kind == 'L' ? "labels" : "annotations"), NULL, specs,
                           NULL);
    } else if (text_equal(kind, "PatchTransformer")) {
        patch_apply(evaluation, folder, build, plugin);
    } else {
        replacements_apply(evaluation, folder, build, node_get(plugin, "replacements"));
    }
}

/* A folder of plugins is evaluated only where its kustomization does nothing but list files. */
static const struct node *plugins_in(struct evaluation *evaluation, struct file_entry *folder)
{
    const struct kustomization *kustomization = kustomization_of(evaluation, folder);
    const struct node *files = kustomization ? node_get(&kustomization->fields, "resources") : NULL;
    if (kustomization)
        trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = kustomization->file});
    if (!files || kustomization_field_count(kustomization) > 1)
        return NULL;
    struct node all = node_empty(NODE_SEQUENCE, files->mark);
    for (size_t i = 0; i < files->count; i++) {
        const struct node *path = &files->items[i];
        const struct node *more = node_is_scalar(path) && entry_file(&evaluation->tree, folder, path->text)
                                      ? kustomization_documents(evaluation, folder, path)
                                      : NULL;
        if (!more)
            return NULL;
        all = node_splice(evaluation->arena, &all, all.count, 0, more->items, more->count);
    }
    return arena_duplicate(evaluation->arena, &all, sizeof all);
}

static const struct node *plugins_of(struct evaluation *evaluation, struct file_entry *folder, const struct node *item)
{
    if (kustomization_is_inline(item))
        return kustomization_inline(evaluation, item);
    struct file_entry *inner = node_is_scalar(item) ? entry_folder(&evaluation->tree, folder, item->text) : NULL;
    const struct node *plugins =
        inner ? plugins_in(evaluation, inner) : kustomization_documents(evaluation, folder, item);
    if (inner && !plugins)
        report_unrendered(evaluation, unknown_file(evaluation, UNKNOWN_PLUGIN, inner),
                          (struct diagnostic){.position.mark = item->mark,
                                              .key = item->text,
                                              .fix = kustomization_pipe_advice(evaluation, folder)},
                          "the plugins that %s builds are not evaluated", item->text);
    return plugins;
}

void plugins_run(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                 const struct node *items, bool transformers)
{
    for (size_t i = 0; i < node_length(items) && !evaluation->stopped; i++) {
        const struct node *plugins = plugins_of(evaluation, folder, &items->items[i]);
        bool unknown = !plugins;
        for (size_t j = 0; j < node_length(plugins); j++) {
            const struct node *plugin = &plugins->items[j];
            const char *kind = node_get_nonempty(plugin, "kind") ? node_get_nonempty(plugin, "kind") : "without a kind";
            enum field_class class =
                strchr(kind, '.') ? FIELD_UNLISTED : field_classify(&builtin_plugin_fields, kind, NULL);
            if (class == FIELD_HARMLESS || list_has(SECRET_GENERATORS, kind))
                continue;
            if (class == FIELD_EVALUATED && transformers &&
                text_compare(node_get_text(plugin, "apiVersion"), "builtin") == 0) {
                apply_builtin(evaluation, folder, build, plugin, kind);
                continue;
            }
            report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_PLUGIN, .inputs = plugin},
                              (struct diagnostic){.position.mark = items->items[i].mark,
                                                  .key = kind,
                                                  .fix = kustomization_pipe_advice(evaluation, folder)},
                              "the plugin %s is not run", kind);
            unknown = true;
        }
        if (unknown && transformers)
            resources_mark_uncertain(&build->resources);
        build->incomplete |= unknown || !transformers;
    }
}
