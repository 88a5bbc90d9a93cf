/* Which listeners of one port cannot stand together. A loser gets its reason and its rival. */
#ifndef GWHOST_TOPOLOGY_LISTENER_CONFLICTS_H
#define GWHOST_TOPOLOGY_LISTENER_CONFLICTS_H

#include "topology/topology.h"

/* The listeners are those of one Gateway and its ListenerSets, in order of precedence. Their order is not kept. */
void conflicts_settle(struct listener **listeners, size_t count);

/* The same across Gateways that Envoy Gateway merges, oldest first, once each has been settled by itself. */
void conflicts_settle_merged(struct listener *const *listeners, size_t count);

#endif
