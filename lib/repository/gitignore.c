#include "repository/gitignore.h"

#include "base/text.h"
#include "repository/glob_budget.h"

enum { LINE_COST = 8 };

/* Braces are ordinary characters in these files. */
static const char *as_glob(struct arena *arena, const char *pattern, size_t length)
{
    char *glob = ARENA_NEW(arena, char, 2 * length + 1), *next = glob;
    for (size_t i = 0; i < length; i++) {
        if (pattern[i] == '{')
            *next++ = '\\';
        else if (pattern[i] == '\\' && i + 1 < length)
            *next++ = pattern[i++];
        *next++ = pattern[i];
    }
    *next = '\0';
    return glob;
}

/* A pattern may match the path or a folder above it. One without a slash is compared with each name. */
static bool pattern_matches(struct evaluation *evaluation, struct arena *scratch, const char *pattern, size_t length,
                            const char *path, struct mark mark)
{
    bool folders = pattern[length - 1] == '/';
    length -= folders;
    bool anchored = memchr(pattern, '/', length) != NULL, rooted = length && *pattern == '/';
    const char *glob = as_glob(scratch, pattern + rooted, length - rooted);
    char *copy = arena_string(scratch, path), *name = copy;
    for (char *slash = NULL; (slash = strchr(name, '/')); name = slash + 1) {
        *slash = '\0';
        if (evaluation_glob(evaluation, glob, anchored ? copy : name, true, mark))
            return true;
        *slash = '/';
    }
    return !folders && evaluation_glob(evaluation, glob, anchored ? copy : name, true, mark);
}

bool ignore_text_matches(struct evaluation *evaluation, const struct node *file, const char *path, bool ignored)
{
    struct arena scratch = {0};
    struct mark mark = file->mark;
    for (const char *text = file->text; *text && !evaluation->stopped; mark.line++, arena_reset(&scratch)) {
        const char *pattern = text;
        size_t length = strcspn(text, "\n");
        text += length + (text[length] == '\n');
        evaluation->spent += LINE_COST + length / 4;
        bytes_trim(&pattern, &length);
        bool negated = length && *pattern == '!';
        if (length > negated && *pattern != '#' && ignored == negated &&
            pattern_matches(evaluation, &scratch, pattern + negated, length - negated, path, mark))
            ignored = !negated;
    }
    arena_free(&scratch);
    return ignored;
}

bool ignore_files_match(struct evaluation *evaluation, const char *name, struct file_entry *folder, const char *path)
{
    struct arena *arena = evaluation->arena;
    for (; folder->parent && (text_starts(path, "./") || text_starts(path, "../")); path = strchr(path, '/') + 1)
        folder = path[1] == '.' ? folder->parent : folder;
    bool last = !folder->parent || folder->top || (folder->given && !entry_top(folder));
    bool ignored =
        !last && ignore_files_match(evaluation, name, folder->parent, arena_format(arena, "%s/%s", folder->name, path));
    struct file_entry *file = entry_file(&evaluation->tree, folder, name);
    struct node text;
    return file && parsed_file_text(&evaluation->cache, parsed_file_of(&evaluation->cache, file), &text) &&
                   evaluation_spend(evaluation, 0, text.mark)
               ? ignore_text_matches(evaluation, &text, path, ignored)
               : ignored;
}
