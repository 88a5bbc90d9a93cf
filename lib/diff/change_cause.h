/* Finds which edit between two versions causes a difference. */
#ifndef GWHOST_DIFF_CHANGE_CAUSE_H
#define GWHOST_DIFF_CHANGE_CAUSE_H

#include "diff/compare_replies.h"

/* Holds one copy of each distinct cause. The owner sets the arena and frees the map. */
struct causes {
    struct arena *arena;
    struct map by_key;
};

/* Returns the shared copy, which is in the arena with its strings. It has the position of the first equal cause. */
const struct cause *causes_keep(struct causes *causes, struct cause cause);

/* An undecided row without an example request. */
struct change change_undecided(struct causes *causes, const char *cluster, struct cause cause, const char *uncertainty);

/* What happened to an object or a listener. The kind is CAUSE_NONE if nothing did. */
struct cause object_change_cause(const struct cluster_side versions[SIDES], struct arena *arena, const char *id);

/* Whether its own spec is the same in both versions, whatever changed around it. */
bool object_is_unchanged(const struct cluster_side versions[SIDES], struct arena *arena, const char *id);

/* Why two replies differ in these aspects. Its strings are in the arena. */
struct cause cause_find(const struct cluster_side versions[SIDES], struct arena *arena,
                        const struct reply replies[SIDES], unsigned aspects);

/* Why the Route or listener that answers on one side may also answer on the other, though it seems not to; or NULL. */
const char *other_side_uncertainty(const struct cluster_side versions[SIDES], struct arena *arena,
                                   const struct reply replies[SIDES]);

#endif
