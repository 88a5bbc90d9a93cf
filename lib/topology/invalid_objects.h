/* Whether an object that is left out for a mistake matters to the Gateways that are selected. */
#ifndef GWHOST_TOPOLOGY_INVALID_OBJECTS_H
#define GWHOST_TOPOLOGY_INVALID_OBJECTS_H

#include "topology/topology.h"

/* False only if it is certain that the object, once mended, would give no selected Gateway a hostname. */
bool left_out_may_add_names(const struct topology *topology, const struct object *object);

#endif
