/* Which Route and which Gateway take over a hostname from an Ingress, even where they do not answer its requests. */
#ifndef GWHOST_DIFF_INGRESS_SUCCESSORS_H
#define GWHOST_DIFF_INGRESS_SUCCESSORS_H

#include "diff/cluster_side.h"

/* What the new version has for one hostname. Each field may be NULL. */
struct successor {
    const char *gateway;        /* the id of one at which a Route with a backend is attached for this very name */
    const struct object *route; /* without such a Gateway: a Route that names it, and is not attached for it */
    const char *uncertainty;    /* why something that is not evaluated may serve it */
};

/* Set the first two fields, and leave the rest zero. The index is built on first use. */
struct successors {
    const struct cluster_side *versions;
    struct arena *arena;
    struct map by_hostname;
    struct map by_label; /* the ids of the Gateways for HTTP and TLS, by the audience that they name, else by name */
    size_t gateway_count;
    bool indexed;
};

/* The strings are in the arena or in the versions. */
struct successor successor_find(struct successors *successors, struct hostname name);

/*
 * Whether the input leaves no doubt that a Gateway replaces an IngressClass: it is the only Gateway, or the only one
 * with the name of the class or its audience, as "envoy-internal" is for "internal-nginx". Both are given by id.
 */
bool gateway_replaces_class(struct successors *successors, const char *gateway, const char *ingress_class);

void successors_free(struct successors *successors);

#endif
