#include "repository/source_filter.h"

#include "base/path.h"
#include "base/text.h"
#include "repository/gitignore.h"
#include "yaml/node_edit.h"

bool source_has_patterns(const struct source_filter *filter)
{
    return filter->top &&
           (node_get_nonempty(filter->spec, "ignore") || node_length(node_get(filter->spec, "sparseCheckout")));
}

/* go-git takes each folder as a plain prefix of paths. */
static bool is_checked_out(const struct node *folders, const char *path)
{
    for (size_t i = 0; i < node_length(folders); i++) {
        const char *prefix = node_is_scalar(&folders->items[i]) ? folders->items[i].text : "";
        if (text_starts(path, prefix + (text_starts(prefix, "./") ? 2 : 0)))
            return true;
    }
    return !node_length(folders);
}

bool source_excludes(struct evaluation *evaluation, const struct source_filter *filter, struct file_entry *folder,
                     const char *name)
{
    const struct file_entry *entry = source_has_patterns(filter) ? entry_find(&evaluation->tree, folder, name) : NULL;
    if (entry && entry->type == ENTRY_FOLDER)
        return false;
    bool ignored = ignore_files_match(evaluation, ".sourceignore", folder, name);
    const char *path = entry ? entry_relative_path(entry, filter->top) : NULL;
    if (!path)
        return ignored;
    const struct node *folders = node_get(filter->spec, "sparseCheckout");
    if (node_get_nonempty(filter->spec, "ignore"))
        ignored = ignore_text_matches(evaluation, node_get(filter->spec, "ignore"), path, ignored);
    return ignored ||
           (evaluation_spend(evaluation, node_length(folders), filter->spec->mark) && !is_checked_out(folders, path));
}

bool source_report_submodule(struct evaluation *evaluation, const struct source_filter *filter,
                             struct file_entry *folder)
{
    const char *path =
        node_true(node_get(filter->spec, "recurseSubmodules")) ? entry_relative_path(folder, filter->top) : NULL;
    if (!path || !folder->listed || folder->children.count)
        return false;
    struct node input = node_string(path, node_key_mark(filter->spec, "recurseSubmodules"));
    report_unrendered(
        evaluation, (struct unknown){.cause = UNKNOWN_REMOTE, .inputs = &input},
        (struct diagnostic){.position.mark = input.mark,
                            .key = ARENA_JOIN(evaluation->arena, "submodule ", path),
                            .fix = ARENA_JOIN(evaluation->arena,
                                              "to check it too, run: git submodule update --init --recursive ",
                                              shell_path(evaluation->arena, folder->path))},
        "a submodule is not fetched\nthe folder %s is empty", path);
    return true;
}
