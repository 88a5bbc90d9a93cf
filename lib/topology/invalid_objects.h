/* Whether an object that is left out as invalid matters to the selected Gateways. */
#ifndef GWHOST_TOPOLOGY_INVALID_OBJECTS_H
#define GWHOST_TOPOLOGY_INVALID_OBJECTS_H

#include "topology/topology.h"

/* False only if the object, once fixed, would certainly add no hostname to a selected Gateway. */
bool left_out_may_add_names(const struct topology *topology, const struct object *object);

#endif
