/* Finds the listeners that cannot share a port. Each that loses gets its `reason` and `conflict`. */
#ifndef GWHOST_TOPOLOGY_LISTENER_CONFLICTS_H
#define GWHOST_TOPOLOGY_LISTENER_CONFLICTS_H

#include "topology/topology.h"

/* For the listeners of one Gateway and its ListenerSets on one port, in order of precedence. Reorders them. */
void conflicts_resolve(struct listener **listeners, size_t count);

/* The same across the Gateways that Envoy Gateway merges, oldest first, after each was resolved by itself. */
void conflicts_resolve_merged(struct listener *const *listeners, size_t count);

#endif
