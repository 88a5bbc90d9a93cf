/* Places: absolute paths without links, "." or "..", which need not exist. Results are in the arena. */
#ifndef GWHOST_GIT_ABSOLUTE_PATH_H
#define GWHOST_GIT_ABSOLUTE_PATH_H

#include "base/arena.h"

#include <stdbool.h>

const char *path_join(struct arena *arena, const char *folder, const char *name);

/* The root is its own parent. */
const char *path_parent(struct arena *arena, const char *path);

/* Whether the place is the folder, or lies under it. */
bool path_is_within(const char *path, const char *folder);

/* Whether something is there today, even a link that leads nowhere. */
bool path_exists(const char *path);

/* The nearest place at or above this one that has a ".git" today, as the reader finds it; or NULL. */
const char *path_find_work_tree(struct arena *arena, const char *path);

/* The relative path that leads from a folder to a place. */
const char *path_relative_to(struct arena *arena, const char *folder, const char *path);

#endif
