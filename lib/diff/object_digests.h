/* The state of each Gateway API object and listener of one cluster, and the list of what is unknown about them. */
#ifndef GWHOST_DIFF_OBJECT_DIGESTS_H
#define GWHOST_DIFF_OBJECT_DIGESTS_H

#include "diff/gateway_digest.h"
#include "request/responder.h"

/* Set the first field, and leave the rest zero. */
struct object_states {
    struct gateway_hasher *hasher;
    const char **listener_ids; /* by number */
    struct map routes, listeners;
    bool indexed;
};

/* "listener NAME of ID", in the router's arena. */
const char *object_states_listener_id(struct object_states *states, const struct listener *listener);

/* `id` is that of an object or a listener. The result is zeroed if there is none; its strings are in the arena. */
struct object_state object_states_find(struct object_states *states, struct arena *arena, const char *id);

/* Appends the unknowns and the broken Routes. */
void object_states_summarize(struct object_states *states, struct routing_summary *summary);

/* The uncertainty of a Route that is inferred from the values of a chart; NULL for any other. */
const char *inferred_route_uncertainty(struct arena *arena, const struct object *route);

void object_states_free(struct object_states *states);

#endif
