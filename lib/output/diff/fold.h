/* Shortens the rows of a diff for a person: those that say the same become one sentence. */
#ifndef GWHOST_OUTPUT_DIFF_FOLD_H
#define GWHOST_OUTPUT_DIFF_FOLD_H

#include "diff/diff.h"
#include "output/diff/group_by_cause.h"

/*
 * Rows of one group that differ only in scheme, cluster or hostname. In a large group, all that have the same Gateways
 * and fail in the same way.
 */
struct folded_change {
    /*
     * The first of them, with the schemes, clusters and `hostnames` of all; so it has no fingerprint. It is `general`
     * if its answers are only an example, and then a report lists the hostnames after the sentence.
     */
    struct change change;
    size_t count; /* of the rows, if those that differ only in scheme or cluster count as one */
};

typedef VECTOR(struct folded_change) folded_change_vector;

struct folded_group {
    const struct change_group *group;
    folded_change_vector changes;
};

struct folded_report {
    VECTOR(struct folded_group) groups;
    size_t counts[CHANGE_NONE];   /* the sums of `count` */
    size_t restated[CHANGE_NONE]; /* records and certificates that are left out, as a row for the name says as much */
};

/* Both results are in the arena. */
folded_change_vector group_fold(const struct change_group *group, struct arena *arena);
struct folded_report diff_fold(const struct diff *diff, struct arena *arena);

/* Appends words such as "2 lost, 1 DNS record". */
void counts_describe(const size_t counts[CHANGE_NONE], struct buffer *text);

/* A sentence on what `restated` counts, in the arena; NULL if that is nothing. */
const char *restated_describe(const struct folded_report *report, struct arena *arena);

#endif
