/* What the tools call in this folder. */
#ifndef GWHOST_INGRESS_INGRESS_H
#define GWHOST_INGRESS_INGRESS_H

#include "ingress/controller.h"
#include "request/responder.h"

/* Read the cluster with its rules and `ingress`, and for a diff with `compare`. The responder is in the arena. */
struct responder *ingresses_respond(const struct topology *topology, const struct ingress_options *options,
                                    struct arena *arena, diagnostic_vector *diagnostics);

/*
 * A fleet with an extra topology for each cluster, in which a class is a parent with two listeners and an Ingress is a
 * Route. It is in the arena, and only report_build may use it.
 */
struct fleet fleet_with_ingresses(const struct fleet *fleet, const struct ingress_options *options, struct arena *arena,
                                  diagnostic_vector *diagnostics);

/* Notes tuning annotations and, with `charts`, Ingresses in chart values. Warns of an unused --ingress-class. */
void ingresses_report_ignored(const struct fleet *fleet, const struct ingress_options *options, bool charts,
                              struct arena *arena, diagnostic_vector *diagnostics);

#endif
