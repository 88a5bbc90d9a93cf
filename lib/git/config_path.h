/* Finds the configuration of a work tree's repository without running git (gitrepository-layout(5)). */
#ifndef GWHOST_GIT_CONFIG_PATH_H
#define GWHOST_GIT_CONFIG_PATH_H

#include "base/arena.h"

/*
 * The path of the file "config", in the arena, for the absolute path of a work tree. The ".git" of a linked worktree or
 * a submodule is a file, which is followed only to a repository. NULL if that leads to no regular file of at most 1
 * MiB.
 */
const char *git_config_path(struct arena *arena, const char *work_tree);

#endif
