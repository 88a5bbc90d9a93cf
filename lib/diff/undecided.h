/* Compares the objects that the two versions could not fully evaluate, and makes undecided rows of each difference. */
#ifndef GWHOST_DIFF_UNDECIDED_H
#define GWHOST_DIFF_UNDECIDED_H

#include "diff/change_cause.h"

struct unknown_diff {
    const struct cluster_side *versions;
    struct causes *causes;
    unknown_vector changed[SIDES]; /* those that the other side does not have with the same digest */
    struct map routes[SIDES];      /* by id, once one is asked for */
    struct map renamed;            /* the old and the new ids of Routes that differ in nothing else */
    struct map moved;              /* see unknown_diff_new_parent */
    struct map reported;           /* the objects that already have a row */
};

/* Compares the unknowns in the summaries of both versions. All results are in the arena of `causes`. */
struct unknown_diff unknowns_compare(const struct cluster_side versions[SIDES], struct causes *causes);

/* The Route with this id on one side, or NULL. */
const struct route *unknown_diff_route(struct unknown_diff *diff, enum side side, const char *id);

/*
 * The unknown of a Route that newly names a parent that is in neither version, and that has this hostname or, without
 * hostnames, this id; or NULL. Both may be NULL.
 */
const struct unknown *unknown_diff_new_parent(const struct unknown_diff *diff, const char *hostname, const char *id);

/* Records that an object has an undecided row, so that it gets no second one. The id is not copied. */
void unknown_diff_mark_reported(struct unknown_diff *diff, const char *id);

/* Appends the rows for each change that has none yet, and frees the maps. The cluster's rows start at `first`. */
void unknown_diff_finish(struct unknown_diff *diff, change_vector *changes, size_t first);

#endif
