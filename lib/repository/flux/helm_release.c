/* Flux's HelmRelease: its name, chart and values, and so its Routes. */
#include "repository/flux/flux.h"

#include "base/buffer.h"
#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/flux/flux_fields.h"
#include "repository/helm/chart_values.h"
#include "repository/helm/set_value.h"
#include "repository/kustomize/build_steps.h"
#include "yaml/node_edit.h"

/* This admission webhook adds variables to every Kustomization of its cluster. */
#define VARIABLES_WEBHOOK "kustomize-mutating-webhook"

/* Keeps a field of `from`, if it has one, among the settings that change the output. */
static void add_setting(struct arena *arena, struct release *release, const struct node *from, const char *key)
{
    if (!from || !node_get(from, key))
        return;
    struct node settings = node_copy_field(arena, release->settings, from, key);
    release->settings = arena_duplicate(arena, &settings, sizeof settings);
}

/* The files, whose paths start from the top of the source, take the place of the chart's values.yaml. */
static void use_values_files(struct evaluation *evaluation, const struct node *spec, struct file_entry *top,
                             struct release *release)
{
    const struct node *paths = node_get(spec, "valuesFiles");
    bool replaced = false;
    for (size_t i = 0; i < node_length(paths) && !evaluation->stopped; i++) {
        const struct node *path = &paths->items[i];
        const char *text = node_is_scalar(path) ? path->text : "";
        struct file_entry *file = entry_file(&evaluation->tree, top, text + strspn(text, "/"));
        if (!file && !variable_find(text) && node_true(node_get(spec, "ignoreMissingValuesFiles")))
            continue;
        if (!file && !variable_find(text))
            report_invalid(evaluation,
                           (struct diagnostic){.position.mark = path->mark,
                                               .key = text,
                                               .fix = "write its path from the top of the source, not from the chart",
                                               .severity = LEVEL_WARNING},
                           "this values file does not exist\n%s", text);
        if (file && !replaced)
            release->values = node_empty(NODE_MAPPING, path->mark);
        replaced |= file != NULL;
        release_add_file(evaluation, release, file, path->mark);
    }
}

/* A source that is only in the repository is still read, as it may be applied by hand. */
static bool is_deployed(struct evaluation *evaluation, const struct object_lookup *lookup, const struct resource *owner,
                        const struct resource *source)
{
    return source && (*source->namespace || !*owner->namespace) &&
           (source->kind == KIND_ARTIFACT_GENERATOR ||
            object_lookup_is_final(evaluation, lookup, source->kind_name, source->namespace, source->name));
}

/* `spec` is that of a HelmChart, or a HelmRelease's spec.chart.spec. In a GitRepository, the chart is a path. */
static void use_chart(struct evaluation *evaluation, const struct object_lookup *lookup, const struct resource *owner,
                      const struct node *spec, struct release *release)
{
    const struct node *reference = node_get(spec, "sourceRef");
    const struct resource *source = flux_source_find(evaluation, lookup, owner, reference);
    const char *kind = node_get_nonempty(reference, "kind");
    struct source_filter filter = {0};
    struct file_entry *folder = NULL;
    release->chart = node_get_nonempty(spec, "chart");
    release->version = node_get_nonempty(spec, "version");
    release->repository = source ? node_nonempty_at(&source->root, "spec.url") : NULL;
    release->source_absent = !is_deployed(evaluation, lookup, owner, source);
    release->in_git = text_compare(kind, "GitRepository") == 0 || text_compare(kind, "Bucket") == 0;
    add_setting(evaluation->arena, release, spec, "valuesFiles");
    if (release->chart && text_compare(kind, "GitRepository") == 0) {
        struct trace *outer = trace_start(evaluation); /* discarded: the release has a record of its own */
        folder = flux_source_folder(evaluation, lookup, owner, reference, release->chart, spec->mark, &filter);
        evaluation->trace = outer;
    }
    if (folder) {
        release_use_local_chart(evaluation, release, folder);
        use_values_files(evaluation, spec, filter.top, release);
        release->uncertain |= flux_report_source_fields(evaluation, lookup, owner, reference);
    } else {
        add_setting(evaluation->arena, release, source ? node_get(&source->root, "spec") : NULL, "ref");
        release->uncertain |= node_length(node_get(spec, "valuesFiles")) > 0;
    }
}

static void find_chart(struct evaluation *evaluation, const struct object_lookup *lookup, const struct resource *owner,
                       const char *fix, struct release *release)
{
    const struct node *reference = node_at(&owner->root, "spec.chartRef");
    const struct resource *source = reference ? flux_source_find(evaluation, lookup, owner, reference) : NULL;
    const struct node *spec = source ? node_get(&source->root, "spec") : NULL;
    release->source_absent = !is_deployed(evaluation, lookup, owner, source);
    if (!reference) {
        use_chart(evaluation, lookup, owner, node_at(&owner->root, "spec.chart.spec"), release);
    } else if (source && source->kind == KIND_HELM_CHART) {
        use_chart(evaluation, lookup, source, spec, release);
        release->uncertain |= flux_report_fields(evaluation, source, fix);
    } else if (source && source->kind == KIND_OCI_REPOSITORY) {
        const char *tag = node_nonempty_at(spec, "ref.tag");
        release->chart = node_get_nonempty(spec, "url");
        release->version = tag ? tag : node_nonempty_at(spec, "ref.semver");
        add_setting(evaluation->arena, release, node_get(spec, "ref"), "digest");
        release->uncertain |= flux_report_fields(evaluation, source, fix);
    } else if (source) {
        struct node inputs = flux_source_inputs(evaluation, lookup, source, node_get_nonempty(reference, "name"));
        inputs = node_set(evaluation->arena, NULL, "source", inputs);
        add_setting(evaluation->arena, release, &inputs, "source");
    } else {
        release->chart = node_get_nonempty(reference, "name");
    }
}

/* If Kustomize renamed the ConfigMap, only a nameReference configuration updates the name here. */
static const struct resource *values_source(struct evaluation *evaluation, const struct object_lookup *lookup,
                                            const struct resource *owner, const struct node *item)
{
    return object_lookup_find(evaluation, lookup, node_get_nonempty(item, "kind"), owner->namespace,
                              node_get_nonempty(item, "name"));
}

static const struct node *value_in(const struct resource *source, const struct node *item)
{
    const char *key = node_get_nonempty(item, "valuesKey");
    return source ? node_get(node_get(&source->root, "data"), key ? key : "values.yaml") : NULL;
}

/* Flux skips an optional item whose object or key is missing. An absent object may still be made by hand. */
static bool is_skipped(const struct resource *source, const struct node *item, struct release *release)
{
    bool skipped = flux_is_optional_config_map(item) && !value_in(source, item);
    release->uncertain |= skipped && (!source || source->uncertain);
    return skipped;
}

/* NULL if it is secret or not in the input. */
static const struct node *values_from(struct evaluation *evaluation, const struct resource *source,
                                      const struct node *item, struct release *release)
{
    const struct node *value = source && source->kind == KIND_CONFIG_MAP ? value_in(source, item) : NULL;
    for (const struct variable_use *use = value ? source->uses : NULL; use; use = use->next) {
        struct variable_use copy = *use;
        copy.next = release->uses;
        release->uses = arena_duplicate(evaluation->arena, &copy, sizeof copy);
    }
    return value && node_is_scalar(value) && !text_starts(value->text, "ENC[") ? value : NULL;
}

/* Flux reads the value as --set does, but as a string if it is in quotes, and as plain text if it is literal. */
static void set_value(struct evaluation *evaluation, struct release *release, const char *path,
                      const struct node *value, bool literal)
{
    const char *start = value->text, *end = start + value->count;
    bool quoted = !literal && ascii_among(*start, "\"'") && end[-1] == *start;
    while (quoted && start < end && ascii_among(*start, "\"'"))
        start++;
    while (quoted && start < end && ascii_among(end[-1], "\"'"))
        end--;
    if (!evaluation_spend(evaluation, value->count, value->mark))
        return;
    struct buffer text = {0};
    for (const char *next = start; next < end; next++) {
        if (literal && (ascii_among(*next, "\\,") || (next == start && *next == '{')))
            buffer_add_byte(&text, '\\');
        buffer_add_byte(&text, *next);
    }
    struct node argument = node_string(buffer_finish(&text, evaluation->arena), value->mark);
    release_set_option(evaluation, release, quoted || literal ? SET_STRING : SET_TYPED, path, &argument, NULL);
}

/* As Flux documents it: valuesFrom in order, then values, then the items that have a targetPath. */
static void gather_values(struct evaluation *evaluation, const struct object_lookup *lookup,
                          const struct resource *owner, struct release *release)
{
    const struct node *items = node_at(&owner->root, "spec.valuesFrom");
    for (size_t i = 0; i < node_length(items); i++) {
        const struct node *item = &items->items[i];
        const struct resource *source = values_source(evaluation, lookup, owner, item);
        if (node_get_nonempty(item, "targetPath") || is_skipped(source, item, release))
            continue;
        const struct node *text = values_from(evaluation, source, item, release);
        if (text)
            release_add_text(evaluation, release, text);
        else
            release_add_documents(evaluation, release, NULL);
    }
    release_add_values(evaluation, release, node_at(&owner->root, "spec.values"));
    for (size_t i = 0; i < node_length(items); i++) {
        const struct node *item = &items->items[i];
        const struct resource *source = values_source(evaluation, lookup, owner, item);
        const char *path = node_get_nonempty(item, "targetPath");
        if (!path || is_skipped(source, item, release))
            continue;
        const struct node unknown = evaluation_placeholder(evaluation, node_get_nonempty(item, "name"), item->mark),
                          *value = values_from(evaluation, source, item, release);
        set_value(evaluation, release, path, value ? value : &unknown, node_true(node_get(item, "literal")));
    }
}

/* Helm has the result of the fields that gwhost does not evaluate. */
static const char *installed_remedy(struct arena *arena, const struct resource *owner, const char *name)
{
    const char *storage = node_nonempty_at(&owner->root, "spec.storageNamespace");
    storage = storage ? storage : namespace_effective(owner->kind_name, owner->namespace);
    return arena_format(arena, "to check the result, run: helm get manifest %s --namespace %s | gwhost-lint",
                        shell_path(arena, name), shell_quote(arena, storage));
}

void helm_release_routes(struct evaluation *evaluation, const struct object_lookup *lookup,
                         const struct resource *helm_release, resource_vector *routes)
{
    const struct node *spec = node_get(&helm_release->root, "spec"), *renderers = node_get(spec, "postRenderers");
    const char *target = node_get_nonempty(spec, "targetNamespace");
    struct release release = {
        .name = flux_release_name(evaluation->arena, helm_release),
        .namespace = target                     ? target
                     : *helm_release->namespace ? helm_release->namespace
                                                : NULL,
        .mark = helm_release->root.mark,
        .annotations = node_at(&helm_release->root, "metadata.annotations"),
        .uses = helm_release->uses,
        .uncertain = helm_release->uncertain,
    };
    struct build build = {.incomplete = true};
    const char *fix = installed_remedy(evaluation->arena, helm_release, release.name);
    release.uncertain |= flux_report_fields(evaluation, helm_release, fix);
    add_setting(evaluation->arena, &release, spec, "postRenderers");
    add_setting(evaluation->arena, &release, spec, "commonMetadata");
    find_chart(evaluation, lookup, helm_release, fix, &release);
    if (strstr(release.name, VARIABLES_WEBHOOK) || (release.chart && strstr(release.chart, VARIABLES_WEBHOOK)))
        *map_slot(evaluation->deferred, "") = evaluation->deferred;
    gather_values(evaluation, lookup, helm_release, &release);
    release_routes(evaluation, &release, &build.resources);
    for (size_t i = 0; build.resources.count > 1 && helm_release->document && i < node_length(renderers); i++) {
        const struct node *patches = node_at(&renderers->items[i], "kustomize.patches");
        for (size_t j = 0; j < node_length(patches); j++)
            patch_apply(evaluation, helm_release->document->source->folder, &build, &patches->items[j]);
    }
    flux_add_common_metadata(evaluation, helm_release, &build);
    flux_report_suspended(evaluation, helm_release, &build);
    for (size_t i = 0; i < build.resources.count; i++) {
        build.resources.items[i].destination = flux_destination(helm_release);
        build.resources.items[i].document = helm_release->document;
        ARENA_PUSH(evaluation->arena, routes, build.resources.items[i]);
    }
}
