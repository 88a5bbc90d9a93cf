/* A source of an Argo CD Application that is a folder of plain manifests. */
#include "repository/argo/source.h"

#include "base/line_reader.h"
#include "base/text.h"
#include "repository/argo/parameters.h"
#include "repository/glob_budget.h"

#define SKIP_MARKER "+argocd:skip-file-rendering"

struct directory_walk {
    const struct argo_source *source;
    struct mark mark;
    const char *include, *exclude; /* or NULL */
    bool recurse, uncertain;
};

static bool has_skip_marker(struct evaluation *evaluation, struct parsed_file *contents, struct mark mark)
{
    struct node text;
    if (parsed_file_text(&evaluation->cache, contents, &text))
        return bytes_find(text.text, text.count, SKIP_MARKER) != NULL;
    struct line_reader reader = {0};
    bool found = false;
    overlay_open(evaluation->tree.overlay, &reader.stream, contents->real);
    for (struct line line; !found && line_next(&reader, &line);)
        found = bytes_find(line.text, line.length, SKIP_MARKER) != NULL;
    evaluation_spend(evaluation, reader.stream.bytes_read / OBJECT_COST, mark);
    line_reader_close(&reader);
    return found;
}

static void add_folder(const struct directory_walk *walk, struct file_entry *folder)
{
    struct evaluation *evaluation = walk->source->evaluation;
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count && evaluation_spend(evaluation, OBJECT_COST / 8, walk->mark); i++) {
        struct file_entry *child = folder->children.items[i],
                          *file = entry_file(&evaluation->tree, folder, child->name);
        const char *path = entry_relative_path(child, walk->source->folder), *ending = strrchr(child->name, '.');
        if (child->type == ENTRY_FOLDER && walk->recurse && !text_equal(child->name, ".git"))
            add_folder(walk, child);
        if (!file || !ending || !list_has(".yaml, .yml, .json, .jsonnet", ending))
            continue;
        struct parsed_file *contents = parsed_file_of(&evaluation->cache, file);
        if ((walk->exclude && evaluation_glob(evaluation, walk->exclude, path, false, walk->mark)) ||
            (walk->include && !evaluation_glob(evaluation, walk->include, path, false, walk->mark)) ||
            has_skip_marker(evaluation, contents, walk->mark))
            contents->skipped = true;
        else if (text_equal(ending, ".jsonnet"))
            argo_report_jsonnet(walk->source, file, path, walk->mark);
        else
            resources_add_file(evaluation, &walk->source->build->resources, file, walk->mark, READ_BY_KUBECTL);
    }
}

/* One star already crosses folders here, so two before a slash still need that slash. */
static const char *read_pattern(struct directory_walk *walk, const struct node *settings, const char *field)
{
    const char *pattern = node_get_nonempty(settings, field);
    if (!has_unfilled_action(node_get(settings, field)))
        return pattern ? argo_single_stars(walk->source->evaluation->arena, pattern) : NULL;
    argo_report_field(walk->source, node_find_key(settings, field), "it depends on a parameter that is not known");
    walk->uncertain = true;
    return NULL;
}

void argo_build_directory(const struct argo_source *source, struct mark mark)
{
    const struct node *settings = node_get(source->written, "directory");
    struct directory_walk walk = {source, mark, .recurse = node_true(node_get(settings, "recurse"))};
    walk.include = read_pattern(&walk, settings, "include");
    walk.exclude = read_pattern(&walk, settings, "exclude");
    add_folder(&walk, source->folder);
    if (walk.uncertain)
        resources_mark_uncertain(&source->build->resources);
}
