/* How the objects and listeners of one cluster stand, and which of them may take requests unseen. */
#ifndef GWHOST_DIFF_OBJECT_STATE_H
#define GWHOST_DIFF_OBJECT_STATE_H

#include "diff/gateway_digest.h"
#include "request/responder.h"

/* Set the first, and leave the rest zero. */
struct object_states {
    struct gateway_hasher *hasher;
    const char **listener_ids; /* by number */
    struct map routes, listeners, route_hints;
    bool indexed;
};

/* "listener NAME of ID" */
const char *object_states_listener_id(struct object_states *states, const struct listener *listener);

struct object_state object_states_find(struct object_states *states, struct arena *arena, const char *id);

/* Appends the unknowns and the broken Routes. */
void object_states_summarize(struct object_states *states, struct routing_summary *summary);

/* The doubt about a Route that is guessed from the values of a chart; NULL for another. */
const char *inferred_route_uncertainty(struct arena *arena, const struct object *route);

void object_states_free(struct object_states *states);

#endif
