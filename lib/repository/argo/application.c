/* Argo CD's Application: the type of each source, and what happens to the objects that they give. */
#include "repository/argo/argo.h"

#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "name/url_credentials.h"
#include "repository/argo/fields.h"
#include "repository/argo/source.h"
#include "repository/kustomize/build_steps.h"
#include "repository/kustomize/strategic_merge.h"
#include "repository/local_source.h"
#include "repository/unevaluated_fields.h"
#include "yaml/node_edit.h"

/* The blocks that state the type of a source. */
static const char *const type_blocks[] = {"kustomize", "helm", "directory", "plugin"};

/* Whether Go would see only zero values. The flags that merely modify another field do not count. */
static bool is_zero(const struct node *node)
{
    for (size_t i = 0; i < node_pairs(node); i++) {
        const char *key = node_is_scalar(node_key(node, i)) ? node_key(node, i)->text : "";
        if (!is_zero(node_value(node, i)) &&
            !list_has("commonAnnotationsEnvsubst, forceCommonAnnotations, forceCommonLabels, labelIncludeTemplates, "
                      "labelWithoutSelector",
                      key))
            return false;
    }
    return node->type == NODE_BOOLEAN ? !node_true(node)
                                      : node->type == NODE_MAPPING || node->type == NODE_NULL || !node->count;
}

/* Argo CD drops a block with only zero values before it chooses the type. An empty plugin still asks for a plugin. */
static struct node without_zero_blocks(struct arena *arena, struct node source)
{
    for (size_t i = 0; i < COUNT_OF(type_blocks); i++) {
        const struct node *block = node_get(&source, type_blocks[i]);
        if (block && !text_equal(type_blocks[i], "plugin") && is_zero(block) && !node_get(block, "valuesObject"))
            source = node_without(arena, &source, type_blocks[i]);
    }
    return source;
}

/* Files in the source's folder are merged over it, and can change all but where it is. False if one is unreadable. */
static bool apply_overrides(const struct argo_source *source, struct node *written)
{
    struct evaluation *evaluation = source->evaluation;
    struct arena *arena = evaluation->arena;
    const struct resource *application = source->application;
    const char *names[] = {
        ".argocd-source.yaml",
        arena_format(arena, ".argocd-source-%s.yaml", application->name),
        arena_format(arena, ".argocd-source-%s_%s.yaml", application->namespace, application->name),
    };
    bool known = true;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct node name = node_string(names[i], written->mark);
        if (!entry_file(&evaluation->tree, source->folder, names[i]))
            continue;
        const struct node *documents = kustomization_documents(evaluation, source->folder, &name);
        known &= documents != NULL;
        if (!node_length(documents) || !node_pairs(documents->items))
            continue;
        struct node patch = *documents->items;
        patch = node_without(arena, &patch, "chart");
        patch = node_without(arena, &patch, "path");
        patch = node_without(arena, &patch, "repoURL");
        patch = node_without(arena, &patch, "targetRevision");
        if (evaluation_spend_object(evaluation, &patch, patch.mark))
            *written = merge_values(arena, written, &patch);
    }
    return known;
}

/* With a name that is not known, any file for one Application may be the one for this. */
static bool report_possible_overrides(const struct argo_source *source)
{
    struct evaluation *evaluation = source->evaluation;
    const struct resource *application = source->application;
    struct unknown unknown = {.cause = UNKNOWN_PATH};
    entry_list(&evaluation->tree, source->folder);
    const char *wanted = arena_format(evaluation->arena, ".argocd-source-%s.yaml", application->name);
    for (size_t i = 0; variable_find(wanted) && i < source->folder->children.count; i++)
        if (variables_may_equal(wanted, source->folder->children.items[i]->name))
            unknown_add_entry(evaluation, &unknown, source->folder->children.items[i]);
    if (unknown.files.count)
        report_unrendered(evaluation, unknown,
                          (struct diagnostic){.position.mark = node_key_mark(source->written, "path"),
                                              .key = wanted,
                                              .fix = argo_render_advice(evaluation->arena, application)},
                          "%s is not read\nits name has a variable without a value", wanted);
    return unknown.files.count;
}

/* Many installations wrap Kustomize in a plugin only to pass it a flag, and name it so. */
static bool is_plain_kustomize(struct arena *arena, const char *plugin)
{
    char *rest = plugin && text_starts(plugin, "kustomize") ? arena_string(arena, plugin) : NULL;
    bool plain = rest != NULL;
    for (const char *word; (word = strsep(&rest, "-_"));)
        plain &= !*word || list_has("kustomize, build, with, enable, helm, plugin, cmp", word);
    return plain;
}

struct plugin_inputs {
    const struct argo_source *source;
    struct unknown unknown;
};

static void add_plugin_input(void *context, const struct trace_event *event)
{
    struct plugin_inputs *inputs = context;
    const struct argo_source *source = inputs->source;
    if (event->type == TRACE_BASE && !entry_relative_path(event->base, source->folder))
        unknown_add_entry(source->evaluation, &inputs->unknown, event->base);
}

/* A plugin may read any file of the folder, and of the bases that it builds. */
static bool report_plugin(const struct argo_source *source)
{
    struct evaluation *evaluation = source->evaluation;
    const struct node *plugin = node_get(source->written, "plugin");
    if (!plugin || is_plain_kustomize(evaluation->arena, node_get_nonempty(plugin, "name")))
        return false;
    struct plugin_inputs inputs = {source, {.cause = UNKNOWN_PLUGIN, .inputs = source->written}};
    if (source->folder) {
        unknown_add_entry(evaluation, &inputs.unknown, source->folder);
        trace_walk(evaluation, evaluation->trace, add_plugin_input, &inputs);
    }
    report_unrendered(evaluation, inputs.unknown,
                      (struct diagnostic){.position.mark = plugin[-1].mark,
                                          .key = "plugin",
                                          .fix = argo_render_advice(evaluation->arena, source->application)},
                      "this plugin is not run, so the files are read unchanged");
    return true;
}

/* A block states the type. Without one, a kustomization wins over Chart.yaml. False if Argo CD would refuse it. */
static bool build_folder(const struct argo_source *source, struct mark mark)
{
    const struct node *written = source->written, *stated = NULL;
    bool kustomization = kustomization_of(source->evaluation, source->folder) != NULL, valid = true;
    for (size_t i = 0; i < COUNT_OF(type_blocks); i++) {
        const struct node *key = node_get(written, type_blocks[i]) ? node_find_key(written, type_blocks[i]) : NULL;
        if (key && stated) {
            argo_report_field(
                source, key,
                arena_format(source->evaluation->arena, "Argo CD refuses a source that also has %s", stated->text));
            valid = false;
        }
        stated = stated ? stated : key;
    }
    if (stated && node_is(stated, "kustomize") && !kustomization) {
        argo_report_field(source, stated, "its folder has no kustomization");
        valid = false;
    }
    bool discovered = !stated || node_is(stated, "plugin");
    if (kustomization && (discovered || node_is(stated, "kustomize")))
        argo_build_kustomization(source, mark);
    else if (discovered ? entry_file(&source->evaluation->tree, source->folder, "Chart.yaml") != NULL
                        : node_is(stated, "helm"))
        argo_build_chart(source);
    else
        argo_build_directory(source, mark);
    return valid;
}

/* The fix for a source in another repository. Only Argo CD has its credentials, and applies its settings. */
static const char *clone_advice(const struct argo_source *source, const char *url, const char *path)
{
    struct arena *arena = source->evaluation->arena;
    const char *revision = node_get_nonempty(source->written, "targetRevision");
    if (!url || text_starts(url, "oci://") || variable_find(url) || variable_find(revision) || *url == '-' ||
        (revision && *revision == '-') || !text_equal(url, urls_hide_credentials(arena, url, true)) ||
        node_get(source->written, "kustomize") || node_get(source->written, "plugin") ||
        node_get(source->written, "directory"))
        return argo_render_advice(arena, source->application);
    struct unknown scope = {0};
    argo_scope(arena, source->application, &scope);
    return arena_format(arena, "to check it too, run: git clone %s DIR && git -C DIR checkout %s && gwhost-lint%s%s %s",
                        shell_quote(arena, url), shell_quote(arena, revision ? revision : "HEAD"),
                        scope.namespace ? " -n " : "", scope.namespace ? shell_quote(arena, scope.namespace) : "",
                        shell_path(arena, path_join(arena, "DIR", path)));
}

/* The Applications of a set share the lines of its template, so the record of such a line names none of them. */
static bool report_fields(struct evaluation *evaluation, const struct resource *application,
                          const struct field_table *table, const struct node *node)
{
    struct arena *arena = evaluation->arena;
    bool generated = application->document && application->document->kind == KIND_APPLICATION_SET;
    return report_unevaluated_fields(
        evaluation, table, node, generated ? "this template" : resource_id(arena, application),
        argo_render_advice(arena, generated ? &(struct resource){.name = ""} : application));
}

static void build_source(struct argo_source *source, struct node *written)
{
    struct evaluation *evaluation = source->evaluation;
    const struct resource *application = source->application;
    const char *path = node_get_nonempty(written, "path"), *url = node_get_nonempty(written, "repoURL");
    struct node inputs =
        node_copy_field(evaluation->arena, written, node_at(&application->root, "spec"), "destination");
    if (!node_get(written, "kustomize") && !node_get(written, "directory")) /* a chart there is released under it */
        inputs = node_set(evaluation->arena, &inputs, "name", node_string(application->name, written->mark));
    struct source_path location = {application, url, .path = path, .inputs = &inputs};
    struct mark mark = node_key_mark(written, "path");
    struct file_entry *found = NULL;
    bool known = true;
    source->written = written;
    location.remote_fix = path ? clone_advice(source, url, path) : NULL;
    source->top =
        path && !node_get_nonempty(written, "chart") ? local_source_search(evaluation, location, &found) : NULL;
    if (node_get_nonempty(written, "chart") ||
        (path && node_get(written, "helm") && !variable_find(path) && !strstr(path, "{{") && !source->top)) {
        argo_build_chart(source);
    } else if (path && (source->folder = local_source_folder(evaluation, location, mark))) {
        known = apply_overrides(source, written);
        known &= !report_possible_overrides(source);
        known &= build_folder(source, mark);
    } else {
        return; /* its record, if it deploys anything, has all its fields */
    }
    known &= !report_plugin(source);
    known &= !report_fields(evaluation, application, &argo_source_fields, written);
    if (!known)
        resources_mark_uncertain(&source->build->resources);
}

static bool lists_any(const char *list, const char *words)
{
    const char *word = NULL;
    for (size_t length = 0; list && list_next(&words, &word, &length);) {
        const char *item = NULL, *rest = list;
        for (size_t size = 0; list_next(&rest, &item, &size);)
            if (size == length && !memcmp(item, word, size))
                return true;
    }
    return false;
}

/* The annotation that keeps a successful sync from applying the object, or NULL. Argo CD's own wins over Helm's. */
static const struct node *withholding_hook(const struct resource *resource)
{
    const struct node *annotations = node_at(&resource->root, "metadata.annotations");
    const char *own = node_get_text(annotations, "argocd.argoproj.io/hook"),
               *helm = node_get_text(annotations, "helm.sh/hook");
    if (variable_find(own) || variable_find(helm) || lists_any(own, "PreSync, Sync, PostSync"))
        return NULL;
    if (!lists_any(own, "Skip, SyncFail, PreDelete, PostDelete") &&
        lists_any(helm, "pre-install, pre-upgrade, post-install, post-upgrade, crd-install"))
        return NULL;
    return own ? node_get(annotations, "argocd.argoproj.io/hook") : helm ? node_get(annotations, "helm.sh/hook") : NULL;
}

static void add_synced(struct evaluation *evaluation, const struct resource *resource, struct build *build)
{
    const struct node *hook = withholding_hook(resource);
    if (!hook) {
        ARENA_PUSH(evaluation->arena, &build->resources, *resource);
    } else if (resource_is_gateway_api(resource)) {
        report_rule(evaluation, RULE_FILE_NOT_DEPLOYED,
                    (struct diagnostic){.level = LEVEL_NOTE,
                                        .position.mark = hook->mark,
                                        .key = arena_format(evaluation->arena, "hook of %s", resource->name),
                                        .group = "hook"},
                    "%s %s is not deployed\nwith this annotation, a sync of Argo CD does not apply it",
                    resource->kind_name, resource->name);
    }
}

/* The Namespace that Argo CD creates. It is uncertain, since others may label it too. */
static void add_managed_namespace(struct evaluation *evaluation, const struct node *spec, struct build *build)
{
    struct arena *arena = evaluation->arena;
    const struct node *metadata = node_at(spec, "syncPolicy.managedNamespaceMetadata"),
                      *name = node_at(spec, "destination.namespace");
    const struct node *options = node_at(spec, "syncPolicy.syncOptions");
    bool created = false;
    for (size_t i = 0; i < node_length(options); i++)
        created |=
            node_is_scalar(&options->items[i]) && variables_may_equal(options->items[i].text, "CreateNamespace=true");
    if (!created || !name || !node_pairs(metadata))
        return;
    struct node root = node_empty(NODE_MAPPING, metadata->mark);
    struct resource namespace = {.uncertain = true, .implied = true};
    root = node_set(arena, &root, "apiVersion", node_string("v1", root.mark));
    root = node_set(arena, &root, "kind", node_string("Namespace", root.mark));
    resource_update(&namespace, node_set(arena, &root, "metadata", node_set(arena, metadata, "name", *name)));
    ARENA_PUSH(arena, &build->resources, namespace);
}

static bool report_own_fields(struct evaluation *evaluation, const struct resource *application)
{
    struct arena *arena = evaluation->arena;
    const struct node *options = node_at(&application->root, "spec.syncPolicy.syncOptions");
    bool any = report_fields(evaluation, application, &argo_application_fields, &application->root);
    for (size_t i = 0; i < node_length(options); i++) {
        const struct node *option = &options->items[i];
        if (!node_is_scalar(option) || !strchr(option->text, '='))
            continue;
        const char *end = strchr(option->text, '='), *name = end;
        while (name > option->text && name[-1] != '}') /* a condition of a template may come first */
            name--;
        name = arena_text(arena, name, (size_t)(end - name));
        struct node field = node_set(arena, NULL, name, *option);
        any |= report_fields(evaluation, application, &argo_sync_options, &field);
    }
    return any;
}

/* The records in a nested trace belong to a base, which other Applications may share. */
static void scope_records(struct evaluation *evaluation, const struct resource *application)
{
    for (const struct trace_event *event = evaluation->trace->events; event; event = event->next) {
        struct unknown *unknown = event->type == TRACE_DIAGNOSTIC ? event->diagnostic->unknown : NULL;
        if (unknown)
            argo_scope(evaluation->arena, application, unknown);
    }
}

struct file_entry *argo_build(struct evaluation *evaluation, const struct resource *application, struct build *build)
{
    const struct node *spec = node_at(&application->root, "spec"), *sources = node_get(spec, "sources");
    const struct node *dry = node_at(spec, "sourceHydrator.drySource"); /* the source hydrator renders this one */
    const struct node *first = dry ? dry : node_length(sources) ? sources->items : node_get(spec, "source");
    size_t count = !dry && node_length(sources) ? sources->count : first != NULL;
    struct file_entry *folder = NULL;
    for (size_t i = 0; i < count && !evaluation->stopped; i++) {
        struct build part = {0};
        struct node written = dry ? *dry : without_zero_blocks(evaluation->arena, first[i]);
        struct argo_source source = {evaluation, application, .build = &part};
        build_source(&source, &written);
        folder = source.folder ? source.folder : folder;
        for (size_t j = 0; j < part.resources.count; j++)
            if (part.resources.items[j].kind != KIND_OTHER || part.resources.items[j].secret ||
                part.resources.items[j].only_compared)
                add_synced(evaluation, &part.resources.items[j], build);
    }
    transform_namespace(evaluation, build, node_at(spec, "destination.namespace"), NULL, true);
    add_managed_namespace(evaluation, spec, build);
    if (report_own_fields(evaluation, application))
        resources_mark_uncertain(&build->resources);
    scope_records(evaluation, application);
    const char *destination = argo_destination(evaluation->arena, application);
    for (size_t i = 0; i < build->resources.count; i++)
        build->resources.items[i].destination = destination;
    return folder;
}
