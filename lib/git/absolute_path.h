/* Places: absolute paths without links, "." or "..", which need not exist. Results are in the arena. */
#ifndef GWHOST_GIT_ABSOLUTE_PATH_H
#define GWHOST_GIT_ABSOLUTE_PATH_H

#include "base/arena.h"

#include <stdbool.h>

const char *place_join(struct arena *arena, const char *folder, const char *name);

/* The root is its own parent. */
const char *place_parent(struct arena *arena, const char *place);

/* Whether the place is the folder, or lies under it. */
bool place_within(const char *place, const char *folder);

/* Whether something is there today, even a link that leads nowhere. */
bool place_exists(const char *place);

/* The nearest place at or above this one that has a ".git" today, as the reader finds it; or NULL. */
const char *place_top(struct arena *arena, const char *place);

/* The relative path that leads from a folder to a place. */
const char *place_from(struct arena *arena, const char *folder, const char *place);

#endif
