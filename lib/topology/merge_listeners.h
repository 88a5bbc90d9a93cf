/* Merges the listeners of a Gateway and its ListenerSets, and decides which are accepted. */
#ifndef GWHOST_TOPOLOGY_MERGE_LISTENERS_H
#define GWHOST_TOPOLOGY_MERGE_LISTENERS_H

#include "topology/topology.h"

/* Sets the reason of each listener and admitted ListenerSet, and the Gateways' ports. Parents must be oldest first. */
void listeners_merge(const struct topology *topology, struct arena *arena);

/* The best answer among a listener's certificateRefs; yes if it has none. */
enum tristate listener_certificates_permitted(const struct listener *listener);

#endif
