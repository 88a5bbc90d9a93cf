#include "git/snapshot_files.h"

#include "base/path.h"
#include "base/text.h"
#include "git/config_path.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

enum { LINKS_MAX = 40, CHUNK = 1 << 16 };

struct snapshot_entry {
    bool folder;
    const char *target; /* of a link, as committed */
};

static bool fail_to_make(struct snapshot *snapshot, const char *path, int error)
{
    return git_fail(&snapshot->git, error == ENOSPC || error == EDQUOT ? "set TMPDIR to a folder with more room" : NULL,
                    "cannot copy %s to a temporary folder in %s: %s", path, temp_dir_parent(), strerror(error));
}

static bool add_entry(struct snapshot *snapshot, const char *path, struct snapshot_entry entry)
{
    if (strlen(path) >= PATH_MAX)
        return fail_to_make(snapshot, path, ENAMETOOLONG);
    if (map_get(&snapshot->entries, path))
        return fail_to_make(snapshot, path, EEXIST);
    if (!snapshot_add_folder(snapshot, path_parent(snapshot->git.arena, path)))
        return false;
    *map_slot(&snapshot->entries, path) = arena_duplicate(snapshot->git.arena, &entry, sizeof entry);
    return true;
}

bool snapshot_add_folder(struct snapshot *snapshot, const char *path)
{
    const struct snapshot_entry *entry = map_get(&snapshot->entries, path);
    if (!path[1] || (entry && entry->folder))
        return true;
    return add_entry(snapshot, path, (struct snapshot_entry){.folder = true}) &&
           (temp_dir_add_folder(snapshot->git.temp_dir, path) || fail_to_make(snapshot, path, errno));
}

bool snapshot_add_file(struct snapshot *snapshot, const char *path, FILE *source, uint64_t size, bool empty)
{
    if (!add_entry(snapshot, path, (struct snapshot_entry){0}))
        return false;
    int descriptor = temp_dir_add_file(snapshot->git.temp_dir, path), error = 0;
    if (descriptor < 0)
        return fail_to_make(snapshot, path, errno);
    char chunk[CHUNK];
    for (size_t got = 1; size && got && !error; size -= got) {
        got = fread(chunk, 1, size < CHUNK ? (size_t)size : CHUNK, source);
        if (!empty && !temp_dir_write(descriptor, chunk, got))
            error = errno;
    }
    if (close(descriptor) != 0 && !error)
        error = errno;
    return !error || fail_to_make(snapshot, path, error);
}

bool snapshot_add_link(struct snapshot *snapshot, const char *path, const char *target)
{
    ARENA_PUSH(snapshot->git.arena, &snapshot->links, path);
    return add_entry(snapshot, path, (struct snapshot_entry){.target = target});
}

/* The configuration is linked and not copied, since it may hold a token. */
bool snapshot_add_work_tree(struct snapshot *snapshot, const char *work_tree)
{
    const char *marker = path_join(snapshot->git.arena, work_tree, ".git");
    const char *link = path_join(snapshot->git.arena, marker, "config");
    const char *configuration = git_config_path(snapshot->git.arena, work_tree);
    ARENA_PUSH(snapshot->git.arena, &snapshot->work_trees, work_tree);
    return snapshot_add_folder(snapshot, marker) &&
           (!configuration || temp_dir_add_link(snapshot->git.temp_dir, link, configuration) ||
            fail_to_make(snapshot, link, errno));
}

static bool is_in_repository(const struct snapshot *snapshot, const char *path)
{
    for (size_t i = 0; i < snapshot->work_trees.count; i++)
        if (path_is_within(path, snapshot->work_trees.items[i]))
            return true;
    return false;
}

bool snapshot_has(const struct snapshot *snapshot, const char *path)
{
    return is_in_repository(snapshot, path) && map_get(&snapshot->entries, path);
}

const char *snapshot_temp_path(const struct snapshot *snapshot, const char *path)
{
    return arena_format(snapshot->git.arena, "%s%s", snapshot->git.temp_dir->root, path[1] ? path : "");
}

static const char *link_target(const struct snapshot *snapshot, const char *path)
{
    if (is_in_repository(snapshot, path)) {
        const struct snapshot_entry *entry = map_get(&snapshot->entries, path);
        return entry ? entry->target : NULL;
    }
    char target[PATH_MAX];
    ssize_t length = readlink(path, target, sizeof target);
    return length < 0 ? NULL : arena_text(snapshot->git.arena, target, (size_t)length);
}

static const char *follow(const struct snapshot *snapshot, const char *folder, const char *path, unsigned *links)
{
    struct arena *arena = snapshot->git.arena;
    const char *resolved = *path == '/' ? "/" : folder;
    for (size_t length = 0; resolved && *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        const char *name = arena_text(arena, path, length);
        if (text_equal(name, "..")) {
            resolved = path_parent(arena, resolved);
        } else if (length && !text_equal(name, ".")) {
            const char *next = path_join(arena, resolved, name), *target = link_target(snapshot, next);
            resolved = !target ? next : ++*links > LINKS_MAX ? NULL : follow(snapshot, resolved, target, links);
        }
    }
    return resolved;
}

const char *snapshot_resolve(const struct snapshot *snapshot, const char *folder, const char *path)
{
    unsigned links = 0;
    return follow(snapshot, folder, path, &links);
}

/*
 * As committed, an absolute link into the repository would lead to the current files, and a relative link out of it
 * would be broken. So each link gets its final target: the copy if that is in or above a repository, else the real
 * file, which the loader follows or rejects as it does from the work tree. A loop stays a loop.
 */
static bool make_link(struct snapshot *snapshot, const char *path)
{
    const char *target = snapshot_resolve(snapshot, "/", path);
    if (!target || !target[1] || is_in_repository(snapshot, target) || map_get(&snapshot->entries, target))
        target = snapshot_temp_path(snapshot, target ? target : path);
    return temp_dir_add_link(snapshot->git.temp_dir, path, target) || fail_to_make(snapshot, path, errno);
}

/* Creates the cwd and its parents. They get no entries, since the revision did not have them. */
static const char *make_cwd(struct snapshot *snapshot, const char *path)
{
    if (!path[1])
        return path;
    const char *parent = path_parent(snapshot->git.arena, path), *reached = make_cwd(snapshot, parent);
    const struct snapshot_entry *entry = map_get(&snapshot->entries, path);
    if (!reached || !text_equal(reached, parent) || (entry && !entry->folder))
        return reached;
    return entry || temp_dir_add_folder(snapshot->git.temp_dir, path) || fail_to_make(snapshot, path, errno) ? path
                                                                                                             : NULL;
}

const char *snapshot_finish(struct snapshot *snapshot)
{
    const char *cwd = make_cwd(snapshot, snapshot->git.cwd);
    for (size_t i = 0; cwd && i < snapshot->links.count; i++)
        if (!make_link(snapshot, snapshot->links.items[i]))
            return NULL;
    return cwd;
}
