/* The way into this folder: the Ingresses of one cluster as a responder. */
#ifndef GWHOST_INGRESS_INGRESS_RESPONDER_H
#define GWHOST_INGRESS_INGRESS_RESPONDER_H

#include "ingress/controller.h"
#include "request/responder.h"

/* The cluster must have been read with its rules and `ingress`, and for a comparison with `compare`. The responder is
 * in the arena. */
struct responder *ingresses_respond(const struct topology *topology, const struct ingress_options *options,
                                    struct arena *arena, diagnostic_vector *diagnostics);

#endif
