/* A source of an Argo CD Application that is a Helm chart: its release, and the values that Argo CD gives it. */
#include "repository/argo/source.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/argo/parameters.h"
#include "repository/glob_budget.h"
#include "repository/helm/chart_values.h"
#include "repository/helm/set_value.h"
#include "repository/local_source.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

typedef VECTOR(struct file_entry *) entry_vector;

/* An item of valueFiles, or the path of a file parameter. */
struct values_path {
    const struct node *written;
    const struct node *ref;  /* the source that "$NAME/" names, or NULL */
    const char *path;        /* without that, and with the build environment filled in */
    struct file_entry *base; /* what it is relative to; NULL if that is not in this repository */
    bool pattern, has_variable;
    entry_vector files; /* that it names; with a variable, that it may name */
};

struct file_search {
    struct evaluation *evaluation;
    struct values_path *path;
    uint32_t depth;
};

/* In the order of Argo CD's globs: by name, and a folder's own files before those of its subfolders. */
static void find_files(struct file_search *search, struct file_entry *folder, const char *pattern)
{
    struct evaluation *evaluation = search->evaluation;
    pattern += strspn(pattern, "/");
    size_t length = strcspn(pattern, "/");
    if (!folder || search->depth == NESTING_MAX ||
        !evaluation_spend(evaluation, OBJECT_COST / 8 + length, search->path->written->mark))
        return;
    if (!*pattern || folder->type != ENTRY_FOLDER) {
        if (!*pattern && folder->type == ENTRY_FILE)
            ARENA_PUSH(evaluation->arena, &search->path->files, folder);
        return;
    }
    const char *name = arena_text(evaluation->arena, pattern, length), *rest = pattern + length;
    bool any_depth = text_equal(name, "**"), literal = !strpbrk(name, "*?[{");
    search->depth++;
    if (literal)
        find_files(search, entry_find(&evaluation->tree, folder, name), rest);
    else
        entry_list(&evaluation->tree, folder);
    if (any_depth)
        find_files(search, folder, *rest ? rest : "*");
    for (size_t i = 0; !literal && i < folder->children.count &&
                       evaluation_spend(evaluation, MATCH_COST, search->path->written->mark);
         i++) {
        struct file_entry *child = folder->children.items[i];
        if (any_depth && child->type == ENTRY_FOLDER && !text_equal(child->name, ".git"))
            find_files(search, child, pattern);
        else if (!any_depth && evaluation_glob(evaluation, name, child->name, true, search->path->written->mark))
            find_files(search, entry_find(&evaluation->tree, folder, child->name), rest);
    }
    search->depth--;
}

static const char *variables_as_stars(struct arena *arena, const char *path)
{
    struct buffer pattern = {0};
    for (; *path; path += variable_length(path) ? variable_length(path) : 1)
        if (!variable_length(path))
            buffer_add_byte(&pattern, *path);
        else if (!text_ends(buffer_text(&pattern), "*"))
            buffer_add_byte(&pattern, '*');
    return buffer_finish(&pattern, arena);
}

static const struct node *find_ref(const struct argo_source *source, const char *path)
{
    const struct node *sources = node_at(&source->application->root, "spec.sources");
    for (size_t i = 0; *path == '$' && i < node_length(sources); i++) {
        const char *name = node_get_nonempty(&sources->items[i], "ref");
        if (name && strlen(name) + 1 == strcspn(path, "/") && text_starts(path + 1, name))
            return &sources->items[i];
    }
    return NULL;
}

/* A file may be missing from a repository that is this one, so the folders above it are tried too. */
static struct file_entry *find_ref_top(const struct argo_source *source, const struct values_path *values)
{
    struct file_entry *found = NULL, *top = NULL;
    struct source_path location = {source->application, node_get_nonempty(values->ref, "repoURL")};
    char *path = arena_string(source->evaluation->arena, values->path);
    location.path = path;
    for (size_t tries = 0; tries < NESTING_MAX && !(top = local_source_search(source->evaluation, location, &found)) &&
                           strrchr(path, '/');
         tries++)
        *strrchr(path, '/') = '\0';
    return top;
}

/* A path is relative to the chart; with "/" to the repository; with "$NAME/" to the source with that ref. */
static struct values_path resolve_path(const struct argo_source *source, const struct node *written)
{
    struct evaluation *evaluation = source->evaluation;
    const char *text = node_is_scalar(written) ? written->text : "";
    struct values_path values = {written, find_ref(source, text)};
    text += values.ref ? strcspn(text, "/") : 0;
    values.path = argo_expand_environment(source, node_string(text, written->mark)).text;
    values.has_variable = variable_find(values.path) || strstr(values.path, "{{");
    values.pattern = strpbrk(values.path, "*?[") != NULL;
    values.base = values.ref                   ? find_ref_top(source, &values)
                  : strstr(values.path, "://") ? NULL
                  : *values.path == '/'        ? source->top
                                               : source->folder;
    find_files(&(struct file_search){evaluation, &values}, values.base,
               values.has_variable ? variables_as_stars(evaluation->arena, values.path) : values.path);
    return values;
}

/* The chart's own files are part of the chart, and need no record of their own. */
static void report_unavailable(const struct argo_source *source, const struct release *release,
                               const struct values_path *values)
{
    struct evaluation *evaluation = source->evaluation;
    struct arena *arena = evaluation->arena;
    bool url = strstr(values->path, "://") != NULL;
    if (!values->base && !values->ref && !url)
        return;
    struct node inputs = node_set(arena, values->base ? NULL : values->ref, "valueFile", *values->written);
    struct unknown unknown = {
        .cause = values->base ? UNKNOWN_PATH : UNKNOWN_REMOTE, .release = release->name, .inputs = &inputs};
    for (size_t i = 0; i < values->files.count; i++)
        unknown_add_entry(evaluation, &unknown, values->files.items[i]);
    report_unrendered(evaluation, unknown,
                      (struct diagnostic){.position.mark = values->written->mark,
                                          .key = arena_format(arena, "values of %s", source->application->name),
                                          .fix = argo_render_advice(arena, source->application)},
                      "this values file of release %s is not read\n%s", release->name,
                      url                    ? "it is a URL, which is not fetched"
                      : !values->base        ? "it is in another repository, which is not fetched"
                      : values->has_variable ? "its path has a variable without a value"
                      : values->files.count  ? "it is too large"
                                             : "this work tree has no such file");
}

/* Each file counts once: where it is named in full, or else where a pattern first matches it. */
static void add_values_files(const struct argo_source *source, struct release *release, const struct node *helm)
{
    struct evaluation *evaluation = source->evaluation;
    const struct node *written = node_get(helm, "valueFiles");
    struct values_path *paths = ARENA_NEW(evaluation->arena, struct values_path, node_length(written));
    struct map named = {0}, added = {0};
    for (size_t i = 0; i < node_length(written); i++) {
        paths[i] = resolve_path(source, &written->items[i]);
        if (paths[i].files.count && !paths[i].pattern && !paths[i].has_variable)
            *map_slot(&named, paths[i].files.items[0]->real) = paths;
    }
    for (const struct values_path *values = paths; values < paths + node_length(written); values++) {
        if (!values->base || values->has_variable ||
            (!values->files.count && !node_true(node_get(helm, "ignoreMissingValueFiles")))) {
            report_unavailable(source, release, values);
            release_add_file(evaluation, release, NULL, values->written->mark);
            continue;
        }
        for (size_t i = 0; i < values->files.count; i++) {
            struct file_entry *file = values->files.items[i];
            if (map_get(&added, file->real) || (values->pattern && map_get(&named, file->real)))
                continue;
            *map_slot(&added, file->real) = file;
            release_add_file(evaluation, release, file, values->written->mark);
        }
    }
    map_free(&named);
    map_free(&added);
}

/* Argo CD escapes the commas of a value unless it has the form of a list. */
static struct node as_set_argument(const struct argo_source *source, const struct node *written)
{
    struct node value = argo_expand_environment(source, *written);
    struct buffer text = {0};
    if (*value.text == '{' && text_ends(value.text, "}"))
        return value;
    for (const char *next = value.text; *next; next++) {
        if (*next == ',' && (next == value.text || next[-1] != '\\'))
            buffer_add_byte(&text, '\\');
        buffer_add_byte(&text, *next);
    }
    return node_string(buffer_finish(&text, source->evaluation->arena), value.mark);
}

static void add_parameters(const struct argo_source *source, struct release *release, const struct node *parameters,
                           enum set_option option)
{
    for (size_t i = 0; i < node_length(parameters); i++) {
        const struct node *item = &parameters->items[i];
        struct node value = node_get_text(item, "value") ? *node_get(item, "value") : node_string("", item->mark);
        if (!node_get_nonempty(item, "name") || node_true(node_get(item, "forceString")) != (option == SET_STRING))
            continue;
        value = as_set_argument(source, &value);
        release_set_option(source->evaluation, release, option, node_get_nonempty(item, "name"), &value, NULL);
    }
}

static void add_file_parameters(const struct argo_source *source, struct release *release,
                                const struct node *parameters)
{
    struct evaluation *evaluation = source->evaluation;
    for (size_t i = 0; i < node_length(parameters); i++) {
        const char *name = node_get_nonempty(&parameters->items[i], "name");
        const struct node *path = node_get(&parameters->items[i], "path");
        if (!name || !path)
            continue;
        struct values_path values = resolve_path(source, path);
        struct file_entry *file = values.files.count && !values.has_variable ? values.files.items[0] : NULL;
        struct node text;
        if (file && parsed_file_text(&evaluation->cache, parsed_file_of(&evaluation->cache, file), &text)) {
            release_set_option(evaluation, release, SET_FILE, name, &text, file);
        } else {
            report_unavailable(source, release, &values);
            release_add_file(evaluation, release, NULL, path->mark);
        }
    }
}

/* A repository of charts without a scheme is a registry. */
static void locate_chart(const struct argo_source *source, struct release *release)
{
    const char *url = node_get_nonempty(source->written, "repoURL"),
               *chart = node_get_nonempty(source->written, "chart");
    release->version = node_get_nonempty(source->written, "targetRevision");
    if (source->folder) {
        release_use_local_chart(source->evaluation, release, source->folder);
    } else if (url && text_starts(url, "oci://")) {
        release->chart = !chart || text_ends(url, ARENA_JOIN(source->evaluation->arena, "/", chart)) ? url : chart;
        release->repository = release->chart == url ? NULL : url;
    } else {
        release->in_git = !chart;
        release->chart = chart ? chart : node_get_nonempty(source->written, "path");
        release->repository = chart && url && !strstr(url, "://") && !variable_find(url)
                                  ? ARENA_JOIN(source->evaluation->arena, "oci://", url)
                                  : url;
    }
}

/* What changes the output without being a layer of values. Only a chart from elsewhere has files that are not read. */
static const struct node *other_settings(const struct argo_source *source, const struct node *helm)
{
    static const char *const fields[] = {"apiVersions", "kubeVersion", "valueFiles", "fileParameters"};
    struct arena *arena = source->evaluation->arena;
    struct node settings = node_empty(NODE_MAPPING, source->written->mark);
    for (size_t i = 0; i < (source->folder ? 2 : COUNT_OF(fields)); i++)
        settings = node_copy_field(arena, &settings, helm, fields[i]);
    return settings.count ? arena_duplicate(arena, &settings, sizeof settings) : NULL;
}

/* In Helm's order: valueFiles, then valuesObject or else values, then --set, --set-string and --set-file. */
void argo_build_chart(const struct argo_source *source)
{
    const struct resource *application = source->application;
    struct evaluation *evaluation = source->evaluation;
    const struct node *helm = node_get(source->written, "helm"), *parameters = node_get(helm, "parameters");
    const struct node *object = node_get(helm, "valuesObject"), *values = object ? object : node_get(helm, "values");
    const char *name = node_get_nonempty(helm, "releaseName"), *namespace = node_get_nonempty(helm, "namespace");
    struct release release = {
        .name = name ? name : application->name,
        .mark = source->written->mark,
        .annotations = node_at(&application->root, "metadata.annotations"),
        .namespace = namespace ? namespace : node_nonempty_at(&application->root, "spec.destination.namespace"),
        .uses = application->uses,
        .uncertain = has_unfilled_action(values) || has_unfilled_action(parameters),
        .settings = other_settings(source, helm),
    };
    locate_chart(source, &release);
    add_values_files(source, &release, helm);
    if (object)
        release_add_values(evaluation, &release, object);
    else if (values)
        release_add_text(evaluation, &release, values);
    add_parameters(source, &release, parameters, SET_TYPED);
    add_parameters(source, &release, parameters, SET_STRING);
    add_file_parameters(source, &release, node_get(helm, "fileParameters"));
    release_routes(evaluation, &release, &source->build->resources);
}
