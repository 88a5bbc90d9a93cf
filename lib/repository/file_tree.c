#include "repository/file_tree.h"

#include "base/path.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

static const char *joined(struct arena *arena, const char *folder, const char *name)
{
    char *path = arena_bytes(arena, strlen(folder) + strlen(name) + 2), *end = stpcpy(path, folder);
    if (end > path && end[-1] != '/')
        *end++ = '/';
    stpcpy(end, name);
    return path;
}

static struct entry *add(struct entries *entries, struct entry *parent, const char *name, const char *real)
{
    void **slot = map_slot(&entries->by_path, real);
    if (!*slot) {
        struct entry *entry = *slot = ARENA_NEW(entries->arena, struct entry, 1);
        *entry = (struct entry){real + strlen(real) - strlen(name),
                                parent ? joined(entries->arena, parent->path, name) : real, real, parent,
                                .type = ENTRY_FOLDER};
    }
    return *slot;
}

static struct entry *add_child(struct entries *entries, struct entry *folder, const char *name)
{
    return add(entries, folder, name, joined(entries->arena, folder->real, name));
}

static bool look_at(struct entry *entry)
{
    struct stat status;
    bool exists = lstat(entry->real, &status) == 0;
    entry->type = !exists                   ? ENTRY_OTHER
                  : S_ISLNK(status.st_mode) ? ENTRY_LINK
                  : S_ISDIR(status.st_mode) ? ENTRY_FOLDER
                  : S_ISREG(status.st_mode) ? ENTRY_FILE
                                            : ENTRY_OTHER;
    return exists;
}

/* `name` need not end at `length`. */
static struct entry *child(struct entries *entries, struct entry *folder, const char *name, size_t length)
{
    char real[PATH_MAX];
    if (folder->type != ENTRY_FOLDER || strlen(folder->real) + length + 2 > sizeof real)
        return NULL;
    char *start = stpcpy(stpcpy(real, folder->real), text_ends(folder->real, "/") ? "" : "/");
    memcpy(start, name, length);
    start[length] = '\0';
    struct entry *entry = map_get(&entries->by_path, real);
    if (!entry && !folder->listed)
        look_at(entry = add_child(entries, folder, start));
    return entry && entry->type != ENTRY_OTHER ? entry : NULL;
}

/* `real` is absolute and has no links. */
static struct entry *descend(struct entries *entries, const char *real)
{
    struct entry *entry = add(entries, NULL, "", "/");
    for (size_t length = 0; entry && *(real += length) && *++real;)
        entry = child(entries, entry, real, length = strcspn(real, "/"));
    return entry;
}

static struct entry *resolve(struct entries *entries, const char *path)
{
    char real[PATH_MAX];
    return realpath(path, real) ? descend(entries, real) : NULL;
}

struct entry *entries_open(struct entries *entries, const char *path)
{
    struct entry *folder = resolve(entries, path);
    if (!folder)
        return NULL;
    for (struct entry *above = folder; above && !above->given; above = above->parent) {
        above->top = look_at(&(struct entry){.real = joined(entries->arena, above->real, ".git")});
        if (*path != '/') { /* so that a base beside the directory is shown by a relative path too */
            const char *inner = path_relative(entries->arena, joined(entries->arena, above->real, "?"));
            above->path = arena_text(entries->arena, inner, strlen(inner) - 1);
        }
    }
    folder->path = path;
    folder->given = true;
    entries->working = resolve(entries, ".");
    return folder;
}

static int name_order(const void *a, const void *b)
{
    return strcmp((*(struct entry *const *)a)->name, (*(struct entry *const *)b)->name);
}

void entry_list(struct entries *entries, struct entry *folder)
{
    DIR *stream = folder->listed || folder->type != ENTRY_FOLDER ? NULL : opendir(folder->real);
    if (!stream && !folder->listed)
        folder->error = errno;
    for (const struct dirent *found; stream && (found = readdir(stream));) {
        if (text_equal(found->d_name, ".") || text_equal(found->d_name, ".."))
            continue;
        struct entry *entry = add_child(entries, folder, found->d_name);
        if (found->d_type == DT_REG || found->d_type == DT_DIR)
            entry->type = found->d_type == DT_REG ? ENTRY_FILE : ENTRY_FOLDER;
        else
            look_at(entry);
        ARENA_PUSH(entries->arena, &folder->children, entry);
    }
    if (stream)
        closedir(stream);
    folder->listed = true;
    VECTOR_SORT(&folder->children, name_order);
}

struct entry *entry_top(struct entry *entry)
{
    while (entry && !entry->top)
        entry = entry->parent;
    return entry;
}

const char *entry_below(const struct entry *entry, const struct entry *folder)
{
    for (const struct entry *above = entry; above; above = above->parent)
        if (above == folder)
            return entry->real + strlen(folder->real) + (entry != folder && !text_ends(folder->real, "/"));
    return NULL;
}

static bool allowed(const struct entries *entries, const struct entry *entry, struct entry *from)
{
    const struct entry *top = entry_top(from);
    if (top)
        return entry_below(entry, top) && !strstr(entry->real + strlen(top->real) - 1, "/.git/");
    bool folder = entry->type == ENTRY_FOLDER;
    for (const struct entry *above = entry; above; above = above->parent)
        if (above == from || above->given || (above == entries->working && above->parent))
            return true;
    return folder && (look_at(&(struct entry){.real = joined(entries->arena, entry->real, "kustomization.yaml")}) ||
                      look_at(&(struct entry){.real = joined(entries->arena, entry->real, "kustomization.yml")}));
}

enum reach entry_follow(struct entries *entries, struct entry *folder, const char *path, struct entry **found)
{
    struct entry *entry = folder;
    const struct entry *top = entry_top(folder);
    size_t missing = 0; /* Kustomize drops "name/.." before it looks at the disk */
    *found = NULL;
    if (*path == '/')
        return REACH_OUTSIDE;
    for (size_t length = 0; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        if (length == 2 && text_starts(path, "..")) {
            if (!missing && (!entry->parent || entry == top))
                return REACH_OUTSIDE;
            entry = missing ? entry : entry->parent;
            missing -= missing > 0;
        } else if (length > 1 || (length && *path != '.')) {
            struct entry *next = missing ? NULL : child(entries, entry, path, length);
            if (next && next->type == ENTRY_LINK) {
                next = next->target = next->target ? next->target : resolve(entries, next->real);
                if (next && !allowed(entries, next, folder))
                    return REACH_OUTSIDE;
            }
            entry = next ? next : entry;
            missing += !next;
        }
    }
    if (missing)
        return REACH_MISSING;
    *found = allowed(entries, entry, folder) ? entry : NULL;
    return *found ? REACH_FOUND : REACH_OUTSIDE;
}

struct entry *entry_file(struct entries *entries, struct entry *folder, const char *path)
{
    struct entry *found = NULL;
    return entry_follow(entries, folder, path, &found) == REACH_FOUND && found->type == ENTRY_FILE ? found : NULL;
}

struct entry *entry_folder(struct entries *entries, struct entry *folder, const char *path)
{
    struct entry *found = NULL;
    return entry_follow(entries, folder, path, &found) == REACH_FOUND && found->type == ENTRY_FOLDER ? found : NULL;
}

struct entry *entries_add_artifact(struct entries *entries)
{
    struct entry *artifact = add(entries, NULL, "", arena_format(entries->arena, "artifact-%zu", ++entries->artifacts));
    artifact->top = artifact->listed = true;
    return artifact;
}

void entry_copy(struct entries *entries, struct entry *artifact, const char *path, struct entry *file)
{
    struct entry *entry = artifact;
    for (size_t length = 0; *path && entry->type == ENTRY_FOLDER; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        if (strspn(path, ".") >= length && length <= 2)
            continue;
        struct entry *next = add_child(entries, entry, arena_text(entries->arena, path, length));
        if (!next->listed)
            ARENA_PUSH(entries->arena, &entry->children, next);
        next->listed = true;
        entry = next;
    }
    if (entry != artifact && !entry->children.count) {
        entry->type = ENTRY_FILE;
        entry->source = file->source;
    }
}
