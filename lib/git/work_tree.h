/* Describes a work tree and its revision as two overlays. No file is read or written for that. */
#ifndef GWHOST_GIT_WORK_TREE_H
#define GWHOST_GIT_WORK_TREE_H

#include "base/overlay.h"
#include "git/revision.h"
#include "git/run_git.h"

#include <pthread.h>
#include <time.h>

/* All but the overlays' maps is in the arena of `git`. Once the sides are being read, `lock` guards all changes. */
struct revision {
    struct git git;
    pthread_mutex_t lock;
    struct overlay old, new;
    VECTOR(struct work_tree *) work_trees;
    uncompared_vector uncompared;
    bool finished; /* revision_finish has returned those */
};

struct work_tree {
    struct revision *revision;
    const char *top, *name, *commit; /* `name` is the commit as the user gave it */
    string_vector ignored;           /* real paths; a folder comes before what it has */
    bool sparse;

    /* What git/stored_file.c has needed so far. */
    struct git_process blobs, attributes;
    struct map filters; /* by name: non-NULL if the configuration has a program for it */
    struct map missing; /* the objects that a partial clone lacks */
    struct map changed; /* paths from the top, of the files that the index cannot vouch for */
    bool filters_listed, missing_listed, changed_listed;
    struct timespec index_time;
    size_t unread; /* unchanged files outside the sparse checkout whose contents are not to be had */
};

/* Adds a repository, with the submodules that are checked out. False after an error. */
bool work_tree_add(struct revision *revision, const char *top, const char *name, const char *commit);

/* Makes the old side find a real path that the revision lacks on the disk, if something names it. */
void work_tree_share(struct revision *revision, const char *real);

/* Hides what git ignores on both sides. Call it after the other two. */
void work_tree_hide_ignored(const struct work_tree *tree);

/* Adds the error that git could not read `what` of the commit. Returns false. */
bool work_tree_fail(const struct work_tree *tree, const char *what);

/* The command that fetches all that a partial clone lacks of a commit. */
const char *work_tree_fetch_command(const struct work_tree *tree, const char *commit);

void work_tree_free(struct work_tree *tree);

#endif
