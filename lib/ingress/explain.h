/* Describes and explains how an Ingress controller routed a request. */
#ifndef GWHOST_INGRESS_EXPLAIN_H
#define GWHOST_INGRESS_EXPLAIN_H

#include "ingress/route_request.h"

/* The detail of its answer. */
const char *ingress_result_detail(struct arena *arena, const struct request *request,
                                  const struct ingress_result *result);

/* Appends the steps. Their strings are in the arena. */
void ingress_result_explain(const struct ingress_router *router, struct arena *arena, const struct request *request,
                            const struct ingress_result *result, step_vector *steps);

#endif
