/* Words for why a Route does not attach. */
#ifndef GWHOST_TOPOLOGY_EXPLAIN_ROUTE_H
#define GWHOST_TOPOLOGY_EXPLAIN_ROUTE_H

#include "topology/explain_listener.h"

/* For a link that is not accepted: the reason of the furthest step, put as well as the input allows. */
struct diagnostic explain_link(struct arena *arena, const struct topology *topology, const struct link *link);

/* For one listener at which the link stopped with `reason`. */
struct diagnostic explain_trial(struct arena *arena, const struct link *link, const struct listener *listener,
                                enum reason reason);

/* For hostnames of the link's Route that no listener of its parent takes. */
struct diagnostic explain_hostnames(struct arena *arena, const struct link *link, const struct route_hostname *names,
                                    size_t count);

#endif
