/* Words for a landing: its backends, its redirect, or the cause of its refusal. */
#ifndef GWHOST_REQUEST_DESCRIBE_RESULT_H
#define GWHOST_REQUEST_DESCRIBE_RESULT_H

#include "request/router.h"

typedef VECTOR(const struct backend *) backend_vector;

/* Replaces the contents with the chosen rule's backends; without a rule, with those of all the Route's rules. */
void routing_backends(const struct routing_result *result, backend_vector *backends);

/* The Location of a redirect, or NULL. */
const char *routing_location(struct arena *arena, const struct request *request, const struct routing_result *result);

/* One line, for any verdict but invalid. */
const char *routing_detail(struct router *router, struct arena *arena, const struct request *request,
                           const struct routing_result *result);

#endif
