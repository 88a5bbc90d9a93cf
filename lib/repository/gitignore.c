#include "repository/gitignore.h"

#include "base/glob.h"
#include "base/text.h"

static bool pattern_matches(struct arena *arena, const char *pattern, size_t length, const char *path)
{
    bool folders = pattern[length - 1] == '/';
    length -= folders;
    bool anchored = memchr(pattern, '/', length) != NULL, rooted = length && *pattern == '/';
    char *glob = arena_format(arena, "%s%.*s/**", anchored ? "" : "**/", (int)(length - rooted), pattern + rooted);
    if (glob_matches(glob, path, true))
        return true;
    glob[strlen(glob) - strlen("/**")] = '\0';
    return !folders && glob_matches(glob, path, true);
}

/* `ignored` is the answer of the files further up. */
static bool ignore_text_matches(struct arena *arena, const char *text, const char *path, bool ignored)
{
    struct arena before = *arena;
    for (size_t size = 0; *text; text += size + (text[size] == '\n')) {
        const char *pattern = text;
        size_t length = size = strcspn(text, "\n");
        bytes_trim(&pattern, &length);
        bool negated = length && *pattern == '!';
        if (length > negated && *pattern != '#' && ignored == negated &&
            pattern_matches(arena, pattern + negated, length - negated, path))
            ignored = !negated;
    }
    arena_rewind(arena, &before);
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
                   evaluation_spend(evaluation, text.count / 16, text.mark)
               ? ignore_text_matches(arena, text.text, path, ignored)
               : ignored;
}
