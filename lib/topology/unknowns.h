/* Warns where the answer depends on a Namespace or a ReferenceGrant that is not in the input. */
#ifndef GWHOST_TOPOLOGY_UNKNOWNS_H
#define GWHOST_TOPOLOGY_UNKNOWNS_H

#include "topology/topology.h"

void unknowns_report(const struct topology *topology, struct arena *arena, diagnostic_vector *diagnostics);

#endif
