/* Sends both versions of a cluster one request of every class in which they may differ, and compares the replies. */
#ifndef GWHOST_DIFF_FIND_DIFFERENCES_H
#define GWHOST_DIFF_FIND_DIFFERENCES_H

#include "diff/compare_replies.h"
#include "diff/host_classes.h"
#include "diff/ingress_successors.h"

/* Equal for requests that the same matches win with the same result. It has no padding, so it can be a map's key. */
struct row_key {
    const void *matches[SIDES];
    const char *frontends[SIDES];
    uint32_t verdicts[SIDES];
    uint32_t kind, aspects, scheme;
    uint16_t port;
    uint16_t handover; /* 1 if it only says which of several Gateways takes over from an Ingress controller */
    const struct object *unmodelled; /* if set, the row is for this object on the path */
};

/* The first request found with one key on one hostname. */
struct divergence {
    struct hostname hostname;
    unsigned spans; /* enum span: the classes of that hostname that have this key */
    struct row_key key;
    struct request example;
    const char *uncertainty; /* if set, this is no difference: it says why the search was incomplete here */
};

typedef VECTOR(struct divergence) divergence_vector;

/* Appends them, sorted by hostname. They point into the arena and the versions. */
void divergences_find(const struct cluster_side versions[SIDES], struct successors *successors, struct arena *arena,
                      divergence_vector *divergences);

#endif
