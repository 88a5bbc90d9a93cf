/* The way into this folder: the Ingresses of one cluster as a responder. */
#ifndef GWHOST_INGRESS_INGRESSES_H
#define GWHOST_INGRESS_INGRESSES_H

#include "ingress/front.h"
#include "request/responder.h"

/* The cluster must have been read with its rules and `ingress`, and for a comparison with `compare`. The responder is
 * in the arena. */
struct responder *ingresses_respond(const struct topology *topology, const struct ingress_options *options,
                                    struct arena *arena, diagnostic_vector *diagnostics);

#endif
