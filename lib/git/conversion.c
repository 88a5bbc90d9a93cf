#include "git/conversion.h"

#include "base/path.h"
#include "base/text.h"

#include <sys/stat.h>

/* Without a program, git stores a file as it is, whatever its attribute says. Each name is "filter.NAME.KEY". */
static bool is_configured(struct work_tree *tree, const char *filter)
{
    if (!tree->filters_listed) {
        size_t length = 0;
        char *names = git_read(
            &tree->revision->git, tree->top,
            GIT_ARGS("config", "-z", "--name-only", "--get-regexp", "^filter\\..*\\.(clean|smudge|process)$"), &length);
        for (const char *name = names; name && name < names + length; name += strlen(name) + 1) {
            const char *start = name + strlen("filter.");
            *map_slot_bytes(&tree->filters, start, (size_t)(strrchr(name, '.') - start)) = tree;
        }
        tree->filters_listed = true;
    }
    return map_get(&tree->filters, filter);
}

/* Reads "PATH\0ATTRIBUTE\0VALUE\0", and returns the value. NULL if the output ends. */
static const char *next_value(struct arena *arena, FILE *output)
{
    struct buffer value = {0};
    int fields = 0;
    for (int byte = 0; fields < 3 && (byte = fgetc(output)) != EOF; fields += !byte)
        if (fields == 2 && byte)
            buffer_add_byte(&value, (char)byte);
    const char *text = buffer_finish(&value, arena);
    return fields == 3 ? text : NULL;
}

enum conversion conversion_of(struct work_tree *tree, const char *path)
{
    struct git *git = &tree->revision->git;
    struct git_process *process = &tree->attributes;
    if (git->failed)
        return CONVERSION_NONE;
    if (!process->output)
        git_start(git, process, tree->top,
                  GIT_ARGS("check-attr", "-z", "--stdin", "filter", "ident", "working-tree-encoding"));
    const char *filter = git_ask(process, path, '\0') ? next_value(git->arena, process->output) : NULL;
    const char *ident = filter ? next_value(git->arena, process->output) : NULL;
    const char *encoding = ident ? next_value(git->arena, process->output) : NULL;
    if (!encoding) {
        git_finish(git, process);
        git_fail(git, NULL, "git cannot read the attributes of %s in %s: %s", path, tree->top, git->last_error);
        return CONVERSION_NONE;
    }
    if (!text_equal(filter, "unspecified") && is_configured(tree, filter))
        return CONVERSION_FILTER;
    return text_equal(ident, "set") || !list_has("unspecified, unset", encoding) ? CONVERSION_BUILT_IN
                                                                                 : CONVERSION_NONE;
}

bool conversion_text_has_filter(struct work_tree *tree, const struct buffer *text, const char *path)
{
    struct git *git = &tree->revision->git;
    struct git_process process;
    if (!text->length || !bytes_find(text->data, text->length, "filter="))
        return false;
    git_start_with_file(git, &process, tree->top,
                        GIT_ARGS("-c", "core.attributesFile=/dev/stdin", "check-attr", "-z", "filter", "--", path),
                        text, false);
    const char *filter = process.output ? next_value(git->arena, process.output) : NULL;
    git_finish(git, &process);
    return !filter || is_configured(tree, filter);
}

/*
 * git compares the size and times of each file with the index. If a file is about as new as the index, it also runs the
 * filter (racy-git in its technical notes). It is given an undated copy of the index, so that it never does.
 */
static bool list_changed(struct work_tree *tree)
{
    struct git *git = &tree->revision->git;
    const char *index = git_read_line(git, tree->top, GIT_ARGS("rev-parse", "--git-path", "index"));
    struct git_process process;
    struct stat status;
    size_t length = 0;
    index = index && *index != '/' ? path_join(git->arena, tree->top, index) : index;
    if (!index || stat(index, &status) != 0)
        return false;
    git_start_with_file(git, &process, tree->top,
                        GIT_ARGS("diff-index", "-z", "--name-only", "--ignore-submodules", tree->commit, "--"),
                        &stream_record(index, (uint64_t)status.st_size, git->arena)->bytes, true);
    char *paths = git_collect(git, &process, &length);
    for (const char *path = paths; path && path < paths + length; path += strlen(path) + 1)
        *map_slot(&tree->changed, path) = tree;
    tree->index_time = status.st_mtim;
    return paths;
}

/* git may compare only whole seconds. It checks for edits within one whenever it writes the index. */
static bool is_older_than_index(const struct work_tree *tree, const char *path)
{
    struct stat status;
    if (lstat(path_join(tree->revision->git.arena, tree->top, path), &status) != 0)
        return false;
    struct timespec file = status.st_ctim, index = tree->index_time;
    return file.tv_sec < index.tv_sec ||
           (file.tv_sec == index.tv_sec && index.tv_nsec && file.tv_nsec <= index.tv_nsec);
}

bool conversion_is_unchanged(struct work_tree *tree, const char *path, enum conversion conversion, const char *object)
{
    if (!tree->changed_listed && !list_changed(tree))
        tree->index_time = (struct timespec){0};
    tree->changed_listed = true;
    if (!map_get(&tree->changed, path) && is_older_than_index(tree, path))
        return true;
    return conversion == CONVERSION_BUILT_IN &&
           text_compare(git_read_line(&tree->revision->git, tree->top, GIT_ARGS("hash-object", "--", path)), object) ==
               0;
}
