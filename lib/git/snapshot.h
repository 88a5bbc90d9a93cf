/*
 * The file system as it would be if some repositories were at a revision. Each place in them has a twin, at the same
 * path under the temporary folder. Links are only noted until the end, so nothing is ever written through one.
 */
#ifndef GWHOST_GIT_SNAPSHOT_H
#define GWHOST_GIT_SNAPSHOT_H

#include "base/hash_map.h"
#include "git/run_git.h"

struct snapshot {
    struct git git;
    struct map entries;       /* by place */
    string_vector work_trees; /* of the repositories that are laid out; in the arena */
    string_vector links;      /* their places; in the arena */
};

/*
 * These make the twin of a place, and the folders above it, and keep the strings. They return false after an error.
 * A file is made from the next `size` bytes of `source`; if `empty`, they are read but not written. If they do not all
 * come, it is the caller who must notice and tell.
 */
bool snapshot_add_folder(struct snapshot *snapshot, const char *path);
bool snapshot_add_file(struct snapshot *snapshot, const char *path, FILE *source, uint64_t size, bool empty);
bool snapshot_add_link(struct snapshot *snapshot, const char *path, const char *target);

/* Gives a folder what the reader asks of its ".git" today: that it is there, and the remotes. */
bool snapshot_add_work_tree(struct snapshot *snapshot, const char *work_tree);

/*
 * Makes the links, after which nothing may be added. Returns the place whose twin is to be the working directory:
 * that directory, or the nearest above it if a file or link was in its way. NULL after an error.
 */
const char *snapshot_finish(struct snapshot *snapshot);

/* Whether one of the repositories had something at the place. */
bool snapshot_has(const struct snapshot *snapshot, const char *path);

/* The place that a path leads to from a folder, in the arena; NULL if its links form a loop. */
const char *snapshot_resolve(const struct snapshot *snapshot, const char *folder, const char *path);

/* The path of a place's twin, in the arena. */
const char *snapshot_temp_path(const struct snapshot *snapshot, const char *path);

#endif
