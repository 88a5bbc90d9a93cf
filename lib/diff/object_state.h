/* How the objects and listeners of one cluster stand, and which of them may take requests unseen. */
#ifndef GWHOST_DIFF_OBJECT_STATE_H
#define GWHOST_DIFF_OBJECT_STATE_H

#include "diff/gateway_digest.h"
#include "request/responder.h"

/* Set the first, and leave the rest zero. */
struct subjects {
    struct signer *signer;
    const char **listener_names; /* by number */
    struct map routes, listeners, sketches;
    bool indexed;
};

/* "listener NAME of ID" */
const char *subjects_listener(struct subjects *subjects, const struct listener *listener);

struct standing subjects_standing(struct subjects *subjects, struct arena *arena, const char *subject);

void subjects_doubt(struct subjects *subjects, doubt_vector *doubts);

/* The doubt about a Route that is guessed from the values of a chart; NULL for another. */
const char *route_inference(struct arena *arena, const struct object *route);

void subjects_free(struct subjects *subjects);

#endif
