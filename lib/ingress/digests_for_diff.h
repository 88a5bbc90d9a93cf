/* What the answers of an Ingress controller depend on, for gwhost-diff. */
#ifndef GWHOST_INGRESS_DIGESTS_FOR_DIFF_H
#define GWHOST_INGRESS_DIGESTS_FOR_DIFF_H

#include "ingress/route_request.h"

/* Appends its host digests and unknowns, and sets a digest for each server, by its number. */
void ingress_router_summarize(struct ingress_router *router, struct routing_summary *summary);

void ingress_router_add_matches(struct ingress_router *router, struct arena *arena, const struct request *request,
                                struct host_matches *host_matches);

struct digest hash_ingress_controller(struct digester *digester, const struct ingress_controller *controller);
struct digest hash_ingress(struct digester *digester, const struct ingress *ingress);

#endif
