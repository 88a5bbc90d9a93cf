/* Presents Ingresses as Gateways and Routes, for gwhost-intersect, which only lists what attaches where. */
#ifndef GWHOST_INGRESS_AS_GATEWAY_H
#define GWHOST_INGRESS_AS_GATEWAY_H

#include "ingress/controller.h"

/*
 * A fleet with an extra topology for each cluster, in which a class is a parent with two listeners and an Ingress is a
 * Route. It is in the arena, and only report_build may use it.
 */
struct fleet fleet_with_ingresses(const struct fleet *fleet, const struct ingress_options *options, struct arena *arena,
                                  diagnostic_vector *diagnostics);

#endif
