/* Asks both versions of a cluster one request of every class in which they may differ. */
#ifndef GWHOST_DIFF_FIND_DIFFERENCES_H
#define GWHOST_DIFF_FIND_DIFFERENCES_H

#include "diff/compare_replies.h"
#include "diff/host_classes.h"

/* Why two requests share a row: the same matches take them, with the same result. It has no padding. */
struct row_key {
    const void *matches[SIDES];
    const char *frontends[SIDES];
    uint32_t verdicts[SIDES];
    uint32_t kind, aspects, scheme, port;
};

/* The first request that was found with one shape on one hostname. */
struct divergence {
    struct hostname hostname;
    unsigned spans; /* of the classes of that hostname that have it */
    struct row_key key;
    struct request example;
    const char *uncertainty; /* if set, this is no difference, but why some at its hostname and door may be missing */
};

typedef VECTOR(struct divergence) divergence_vector;

/* Appends them, by hostname. What they point to is in the arena or the versions. */
void divergences_find(const struct cluster_version versions[SIDES], struct arena *arena,
                      divergence_vector *divergences);

#endif
