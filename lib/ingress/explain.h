/* The words for what a front did with a request. */
#ifndef GWHOST_INGRESS_EXPLAIN_H
#define GWHOST_INGRESS_EXPLAIN_H

#include "ingress/route_request.h"

/* The detail of its answer. */
const char *record_detail(struct arena *arena, const struct request *request, const struct service_record *record);

/* Appends the steps. Their strings are in the arena. */
void record_trace(const struct proxy *proxy, struct arena *arena, const struct request *request,
                  const struct service_record *record, step_vector *steps);

#endif
