/* Which of the edits between two versions is behind a difference. */
#ifndef GWHOST_DIFF_CHANGE_CAUSE_H
#define GWHOST_DIFF_CHANGE_CAUSE_H

#include "diff/compare_replies.h"

/* Keeps one of each cause. Set the arena, and free the map. */
struct causes {
    struct arena *arena;
    struct map by_key;
};

/* The strings are copied. */
const struct cause *causes_keep(struct causes *causes, struct cause cause);

/* A row that has only a cause and a doubt. */
struct change change_undecided(struct causes *causes, const char *cluster, struct cause cause, const char *uncertainty);

/* What became of a subject: it is new, removed or changed. The kind is CAUSE_NONE if it says the same on both sides. */
struct cause object_change_cause(const struct cluster_version versions[SIDES], struct arena *arena, const char *id);

bool object_is_unchanged(const struct cluster_version versions[SIDES], struct arena *arena, const char *id);

/* Its strings are in the arena. */
struct cause cause_find(const struct cluster_version versions[SIDES], struct arena *arena,
                        const struct reply replies[SIDES], unsigned aspects);

/* Why what one side does with a request may be done by the other too, though it does not seem to be; or NULL. */
const char *other_side_uncertainty(const struct cluster_version versions[SIDES], struct arena *arena,
                                   const struct reply replies[SIDES]);

#endif
