/* The entry point of this folder: the Ingresses of one cluster as a responder. */
#ifndef GWHOST_INGRESS_INGRESS_RESPONDER_H
#define GWHOST_INGRESS_INGRESS_RESPONDER_H

#include "ingress/controller.h"
#include "request/responder.h"

/* Read the cluster with its rules and `ingress`, and for a diff with `compare`. The responder is in the arena. */
struct responder *ingresses_respond(const struct topology *topology, const struct ingress_options *options,
                                    struct arena *arena, diagnostic_vector *diagnostics);

#endif
