/* The steps of --explain: what won and what lost at each, and why. */
#ifndef GWHOST_REQUEST_EXPLAIN_STEPS_H
#define GWHOST_REQUEST_EXPLAIN_STEPS_H

#include "request/router.h"

enum step_role { STEP_HEADING, STEP_WON, STEP_LOST, STEP_REFUSED };

struct explain_step {
    enum step_role role;
    const char *label;
    const char *reason;       /* or NULL */
    struct position position; /* may have no origin */
};

typedef VECTOR(struct explain_step) step_vector;

/* The strings are not copied. */
void step_add(step_vector *steps, enum step_role role, const char *label, const char *reason, struct position position);
void step_add_heading(step_vector *steps, const char *label);

/* Appends the steps. Their strings are in the arena. */
void routing_trace(struct router *router, struct arena *arena, const struct request *request,
                   const struct routing_result *result, step_vector *steps);

#endif
