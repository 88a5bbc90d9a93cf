/* Argo CD's Application. */
#include "repository/argo/argo.h"

#include "base/glob.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/helm/chart_values.h"
#include "repository/kustomize/build.h"
#include "repository/kustomize/build_steps.h"
#include "repository/local_source.h"
#include "yaml/node_edit.h"

/* One source of an Application. */
struct argo_source {
    struct evaluation *evaluation;
    const struct resource *application;
    const struct node *written;
    struct file_entry *folder; /* NULL for a chart from elsewhere */
    struct build *build;
};

/* A values file is relative to the chart; with "/" to the repository; with "$NAME/" to the source with that ref. */
static struct file_entry *values_file(const struct argo_source *source, const char *path)
{
    const struct node *sources = node_at(&source->application->root, "spec.sources"),
                      *base_source = *path == '/' ? source->written : NULL;
    size_t length = *path == '$' ? strcspn(path, "/") : 0;
    for (size_t i = 0; length && i < node_length(sources); i++) {
        const char *name = node_get_nonempty(&sources->items[i], "ref");
        if (name && strlen(name) == length - 1 && text_starts(path + 1, name))
            base_source = &sources->items[i];
    }
    struct file_entry *found = NULL;
    if (base_source)
        local_source_search(
            source->evaluation,
            (struct source_path){source->application, node_get_nonempty(base_source, "repoURL"), .path = path + length},
            &found);
    else if (source->folder)
        found = entry_file(&source->evaluation->tree, source->folder, path);
    return found && found->type == ENTRY_FILE ? found : NULL;
}

static void add_values_file(const struct argo_source *source, struct release *release, const struct node *path)
{
    struct file_entry *file = node_is_scalar(path) ? values_file(source, path->text) : NULL;
    struct node name = node_string(file ? file->name : "", path->mark);
    if (!file) {
        release->uncertain |= !node_true(node_at(source->written, "helm.ignoreMissingValueFiles"));
        return;
    }
    const struct node *documents = kustomization_documents(source->evaluation, file->parent, &name);
    struct node as_helm = documents ? *documents : name;
    for (size_t i = 0; documents && file->contents && i < file->contents->documents.count; i++) {
        const struct parsed_object *parsed = &file->contents->documents.items[i].parsed;
        as_helm = mapping_remerge(source->evaluation->arena, as_helm, parsed->repeats, parsed->repeat_count);
    }
    release_add_documents(source->evaluation, release, documents ? &as_helm : NULL);
}

/* As Argo CD documents it: valueFiles, then valuesObject or else values, then parameters. */
static void build_chart(const struct argo_source *source)
{
    const struct resource *application = source->application;
    struct evaluation *evaluation = source->evaluation;
    const struct node *helm = node_get(source->written, "helm"), *files = node_get(helm, "valueFiles"),
                      *settings = node_get(helm, "parameters");
    const char *name = node_get_nonempty(helm, "releaseName"), *chart = node_get_nonempty(source->written, "chart");
    struct release release = {
        .name = name ? name : application->name,
        .mark = source->written->mark,
        .namespace = node_nonempty_at(&application->root, "spec.destination.namespace"),
        .chart = chart ? chart : node_get_nonempty(source->written, "repoURL"),
        .version = node_get_nonempty(source->written, "targetRevision"),
        .uses = application->uses,
    };
    if (source->folder)
        release_use_local_chart(evaluation, &release, source->folder);
    for (size_t i = 0; i < node_length(files); i++)
        add_values_file(source, &release, &files->items[i]);
    if (node_get(helm, "valuesObject"))
        release_add_values(evaluation, &release, node_get(helm, "valuesObject"));
    else if (node_get(helm, "values"))
        release_add_text(evaluation, &release, node_get(helm, "values"));
    for (size_t i = 0; i < node_length(settings); i++)
        if (node_get_nonempty(&settings->items[i], "name") && node_get_text(&settings->items[i], "value"))
            release_set_value(evaluation, &release, node_get_nonempty(&settings->items[i], "name"),
                              node_get(&settings->items[i], "value"));
    release_routes(evaluation, &release, &source->build->resources);
}

static void build_kustomization(const struct argo_source *source, struct mark mark)
{
    static const char *const fields[] = {"namespace",    "namePrefix",        "nameSuffix",
                                         "commonLabels", "commonAnnotations", "patches"};
    const struct node *settings = node_get(source->written, "kustomize");
    struct node additions = node_empty(NODE_MAPPING, mark);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (node_get(settings, fields[i]) && node_get(settings, fields[i])->count)
            additions = node_copy_field(source->evaluation->arena, &additions, settings, fields[i]);
    additions = kustomize_add_components(source->evaluation, source->folder, &additions, settings);
    kustomize_folder(source->evaluation, source->folder, &additions, mark, source->build);
}

static void build_directory(const struct argo_source *source, struct file_entry *folder, struct mark mark)
{
    struct evaluation *evaluation = source->evaluation;
    const struct node *settings = node_get(source->written, "directory");
    const char *include = node_get_nonempty(settings, "include"), *exclude = node_get_nonempty(settings, "exclude");
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count && evaluation_spend(evaluation, OBJECT_COST / 8, mark); i++) {
        struct file_entry *child = folder->children.items[i],
                          *file = entry_file(&evaluation->tree, folder, child->name);
        const char *path = entry_relative_path(child, source->folder), *ending = strrchr(child->name, '.');
        if (child->type == ENTRY_FOLDER && child->name[0] != '.' && node_true(node_get(settings, "recurse")))
            build_directory(source, child, mark);
        if (!file || !ending || !list_has(".yaml, .yml, .json, .jsonnet", ending))
            continue;
        if ((exclude && glob_matches(exclude, path, false)) || (include && !glob_matches(include, path, false)))
            parsed_file_of(&evaluation->cache, file)->skipped = true;
        else if (text_equal(ending, ".jsonnet"))
            report_unrendered(
                evaluation, unknown_file(evaluation, UNKNOWN_JSONNET, file),
                (struct diagnostic){.position.mark = mark, .key = path, .fix = "to check it too, pipe in its output"},
                "%s is Jsonnet, which is not run", path);
        else
            resources_add_file(evaluation, &source->build->resources, file, mark, READ_BY_KUBECTL);
    }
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

static void build_source(struct argo_source *source)
{
    struct evaluation *evaluation = source->evaluation;
    const struct node *written = source->written, *plugin = node_get(written, "plugin");
    const char *path = node_get_nonempty(written, "path"), *url = node_get_nonempty(written, "repoURL");
    struct source_path location = {source->application, url, .path = path};
    struct mark mark = node_key_mark(written, "path");
    struct file_entry *found = NULL;
    if (node_get_nonempty(written, "chart") || (path && node_get(written, "helm") && !variable_find(path) &&
                                                !local_source_search(evaluation, location, &found))) {
        build_chart(source);
        return;
    }
    source->folder = path ? local_source_folder(evaluation, location, mark) : NULL;
    if (!source->folder)
        return;
    if (node_get(written, "helm") || entry_file(&evaluation->tree, source->folder, "Chart.yaml"))
        build_chart(source);
    else if (kustomization_of(evaluation, source->folder) && !node_get(written, "directory"))
        build_kustomization(source, mark);
    else
        build_directory(source, source->folder, mark);
    if (!plugin || is_plain_kustomize(evaluation->arena, node_get_nonempty(plugin, "name")))
        return;
    report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_PLUGIN, .inputs = plugin},
                      (struct diagnostic){.position.mark = plugin[-1].mark,
                                          .key = "plugin",
                                          .fix = "to check its output, pipe that in"},
                      "this plugin is not run, so the files are read unchanged");
    resources_mark_uncertain(&source->build->resources);
}

/* NULL for the cluster that Argo CD runs in, and for a name with an unfilled template. */
static const char *destination_of(struct arena *arena, const struct node *destination)
{
    const char *name = node_get_nonempty(destination, "name"), *server = node_get_nonempty(destination, "server");
    if (!name && server) {
        server = strstr(server, "://") ? strstr(server, "://") + 3 : server;
        name = text_starts(server, "kubernetes.default") ? NULL : arena_text(arena, server, strcspn(server, "/"));
    }
    return name && !text_equal(name, "in-cluster") && !variable_find(name) ? name : NULL;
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
        created |= node_is(&options->items[i], "CreateNamespace=true");
    if (!created || !name || !node_pairs(metadata))
        return;
    struct node root = node_empty(NODE_MAPPING, metadata->mark);
    struct resource namespace = {.uncertain = true, .implied = true};
    root = node_set(arena, &root, "apiVersion", node_string("v1", root.mark));
    root = node_set(arena, &root, "kind", node_string("Namespace", root.mark));
    resource_update(&namespace, node_set(arena, &root, "metadata", node_set(arena, metadata, "name", *name)));
    ARENA_PUSH(arena, &build->resources, namespace);
}

struct file_entry *argo_build(struct evaluation *evaluation, const struct resource *application, struct build *build)
{
    struct node root = application->root;
    const struct node *spec = node_get(&root, "spec"), *sources = node_get(spec, "sources");
    const struct node *destination = node_get(spec, "destination"), *only = node_get(spec, "source");
    struct file_entry *folder = NULL;
    if (!only) /* the source hydrator renders this one */
        only = node_at(spec, "sourceHydrator.drySource");
    for (size_t i = 0; i < (node_length(sources) ? sources->count : only != NULL) && !evaluation->stopped; i++) {
        struct build part = {0};
        struct argo_source source = {evaluation, application, node_length(sources) ? &sources->items[i] : only,
                                     .build = &part};
        build_source(&source);
        folder = source.folder ? source.folder : folder;
        for (size_t j = 0; j < part.resources.count; j++)
            if (part.resources.items[j].kind != KIND_OTHER)
                ARENA_PUSH(evaluation->arena, &build->resources, part.resources.items[j]);
    }
    transform_namespace(evaluation, build, node_get(destination, "namespace"), NULL, true);
    add_managed_namespace(evaluation, spec, build);
    for (size_t i = 0; i < build->resources.count; i++)
        build->resources.items[i].destination = destination_of(evaluation->arena, destination);
    return folder;
}
