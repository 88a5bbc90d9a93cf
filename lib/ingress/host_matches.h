/* What the answers of a front can depend on, for a comparison. */
#ifndef GWHOST_INGRESS_HOST_MATCHES_H
#define GWHOST_INGRESS_HOST_MATCHES_H

#include "ingress/route_request.h"

/* Appends its offers and doubts, and sets a digest for each server, by its number. */
void proxy_survey(struct proxy *proxy, struct digest *digests, offer_vector *offers, doubt_vector *doubts);

void proxy_prospect(struct proxy *proxy, const struct digest *digests, struct arena *arena,
                    const struct request *request, struct prospect *prospect);

struct digest sign_front(struct digester *digester, const struct front *front);
struct digest sign_ingress(struct digester *digester, const struct ingress *ingress);

#endif
