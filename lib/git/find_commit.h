/* Finds the repository of a place and the commit of a name, or says how to get them. Results are in git's arena. */
#ifndef GWHOST_GIT_FIND_COMMIT_H
#define GWHOST_GIT_FIND_COMMIT_H

#include "git/run_git.h"

/* False, after an error, for a name that git must not be asked about. */
bool commit_check_name(struct git *git, const char *name);

/* The top of the work tree that has the place; of its superproject, if the working directory is outside a submodule. */
const char *commit_find_work_tree(struct git *git, const char *path);

/* The full identifier. The name must have passed commit_check_name. Both return NULL after an error. */
const char *commit_find(struct git *git, const char *work_tree, const char *name);

#endif
