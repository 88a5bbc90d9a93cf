/*
 * A copy of some repositories at a revision. Each file has its absolute path under the temporary folder. Links are
 * created last, so nothing is ever written through one. Paths are absolute, without links, "." or "..".
 */
#ifndef GWHOST_GIT_SNAPSHOT_FILES_H
#define GWHOST_GIT_SNAPSHOT_FILES_H

#include "base/hash_map.h"
#include "git/run_git.h"

struct snapshot {
    struct git git;
    struct map entries;       /* by path */
    string_vector work_trees; /* of the copied repositories; in the arena */
    string_vector links;      /* their paths; in the arena */
};

/*
 * These add an entry and its parent folders, and keep the strings. They return false after an error. A file gets the
 * next `size` bytes of `source`; with `empty`, they are read but not written. The caller must detect and report a short
 * read.
 */
bool snapshot_add_folder(struct snapshot *snapshot, const char *path);
bool snapshot_add_file(struct snapshot *snapshot, const char *path, FILE *source, uint64_t size, bool empty);
bool snapshot_add_link(struct snapshot *snapshot, const char *path, const char *target);

/* Adds what the loader needs of a work tree's current ".git": its presence, and the remotes. */
bool snapshot_add_work_tree(struct snapshot *snapshot, const char *work_tree);

/*
 * Creates the links; nothing may be added afterwards. Returns the directory whose copy should become the cwd: the cwd
 * itself, or its nearest ancestor if the revision has a file or link in the way. NULL after an error.
 */
const char *snapshot_finish(struct snapshot *snapshot);

/* Whether the path existed in one of the repositories at the revision. */
bool snapshot_has(const struct snapshot *snapshot, const char *path);

/* Resolves a path from a folder, following the snapshot's links. In the arena; NULL for a loop of links. */
const char *snapshot_resolve(const struct snapshot *snapshot, const char *folder, const char *path);

/* The path of the copy in the temporary folder, in the arena. */
const char *snapshot_temp_path(const struct snapshot *snapshot, const char *path);

#endif
