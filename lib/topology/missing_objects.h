/* Warns where the answer depends on a Namespace or a ReferenceGrant that is not in the input. */
#ifndef GWHOST_TOPOLOGY_MISSING_OBJECTS_H
#define GWHOST_TOPOLOGY_MISSING_OBJECTS_H

#include "topology/topology.h"

/* Whether a hostname may be missing from the fleet, because an object was left out or a selector cannot be decided. */
bool hostnames_may_be_missing(const struct fleet *fleet);

/* A Route whose hostnames depend on an unknown variable or are inferred from the values of a chart; or NULL. */
const struct route *find_uncertain_route(const struct fleet *fleet);

/* Adds those warnings, or an error if the limit on attachments was exceeded. */
void missing_objects_report(const struct topology *topology, struct arena *arena, diagnostic_vector *diagnostics);

#endif
