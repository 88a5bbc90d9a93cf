/* Merges the listeners of a Gateway and its ListenerSets: which clash, and which are accepted. */
#ifndef GWHOST_TOPOLOGY_LISTENERS_H
#define GWHOST_TOPOLOGY_LISTENERS_H

#include "topology/topology.h"

/* Sets the reason of each listener and admitted ListenerSet, and the Gateway's ports. */
void listeners_merge(struct parent *gateway, struct arena *arena);

/* The best answer among a listener's certificateRefs; yes if it has none. */
enum decision listener_certificates_permitted(const struct listener *listener);

#endif
