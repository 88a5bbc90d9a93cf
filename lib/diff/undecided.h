/* Compares what the two versions did not evaluate, and makes an undecided row of each difference. */
#ifndef GWHOST_DIFF_UNDECIDED_H
#define GWHOST_DIFF_UNDECIDED_H

#include "diff/change_cause.h"

struct unknown_diff {
    const struct cluster_side *versions;
    struct causes *causes;
    unknown_vector changed[SIDES]; /* those that the other side does not have with the same digest */
    struct map by_hostname[SIDES]; /* one of `changed` that may serve the hostname */
    struct map reported;           /* the objects and files that already have an undecided row */
};

/* Compares the unknowns in the summaries of both versions. All results are in the arena of `causes`. */
struct unknown_diff unknowns_compare(const struct cluster_side versions[SIDES], struct causes *causes);

/* Why a hostname that seems lost, gained or moved may be served by a changed unknown instead; or NULL. */
const char *unknown_diff_uncertainty(struct unknown_diff *diff, const char *hostname, enum change_kind kind);

/* Records that an object has an undecided row, so that it gets no second one. The id is not copied. */
void unknown_diff_mark_reported(struct unknown_diff *diff, const char *id);

/* Appends a row for each changed unknown that has none yet, those of the new side first. Frees the maps. */
void unknown_diff_finish(struct unknown_diff *diff, change_vector *changes);

#endif
