/* The Ingresses of a fleet in the shape of Gateways and Routes, for the tool that only lists what attaches where. */
#ifndef GWHOST_INGRESS_AS_GATEWAY_H
#define GWHOST_INGRESS_AS_GATEWAY_H

#include "ingress/controller.h"

/*
 * A fleet with a further topology for each cluster, in which a class is a parent with two listeners and an Ingress is
 * a Route. It is in the arena, and good for report_build alone.
 */
struct fleet fleet_with_ingresses(const struct fleet *fleet, const struct ingress_options *options, struct arena *arena,
                                  diagnostic_vector *diagnostics);

#endif
