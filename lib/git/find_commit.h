/* Finds a path's repository and a revision's commit, or reports how to get them. Results are in git's arena. */
#ifndef GWHOST_GIT_FIND_COMMIT_H
#define GWHOST_GIT_FIND_COMMIT_H

#include "git/run_git.h"

/* False, after an error, if the name is not safe to pass to git or can be no commit. */
bool commit_check_name(struct git *git, const char *name);

/* The work tree that contains the path. For a submodule it is the superproject's, unless the cwd is inside. */
const char *commit_find_work_tree(struct git *git, const char *path);

/* The full commit ID. The name must have passed commit_check_name. Both return NULL after an error. */
const char *commit_find(struct git *git, const char *work_tree, const char *name);

/* The same for a plain name or an id, without an error. */
const char *commit_resolve(struct git *git, const char *work_tree, const char *name);

/* Checks that git agrees with git_find_work_tree, and can read the repository. False after an error. */
bool commit_check_work_tree(struct git *git, const char *work_tree);

#endif
