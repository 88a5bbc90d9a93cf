/* Listeners by port, so that a request is not tested against those of other ports. */
#ifndef GWHOST_REQUEST_PORT_INDEX_H
#define GWHOST_REQUEST_PORT_INDEX_H

#include "topology/topology.h"

/* Splits a sorted index whose values index `listeners`. The caller frees the map; the rest is in the arena. */
void port_index_build(struct map *by_port, const struct suffix_index *all, const struct listener *const *listeners,
                      struct arena *arena);

/* The listeners that have this port as their own or as their public one. Never NULL. */
const struct suffix_index *port_index_find(const struct map *by_port, uint16_t port);

#endif
