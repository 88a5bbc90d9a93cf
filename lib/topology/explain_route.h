/* Explains why a Route does not attach. The strings are in the arena. */
#ifndef GWHOST_TOPOLOGY_EXPLAIN_ROUTE_H
#define GWHOST_TOPOLOGY_EXPLAIN_ROUTE_H

#include "topology/explain_listener.h"

/* For an attempt that is not accepted: the most useful explanation of the latest step that it reached. */
struct diagnostic explain_attempt(struct arena *arena, const struct topology *topology,
                                  const struct attach_attempt *attempt);

/* For one listener at which the attempt stopped with `reason`. */
struct diagnostic explain_at_listener(struct arena *arena, const struct attach_attempt *attempt,
                                      const struct listener *listener, enum reason reason);

/* For hostnames of the Route that no listener of the parent accepts. */
struct diagnostic explain_hostnames(struct arena *arena, const struct attach_attempt *attempt,
                                    const struct route_hostname *names, size_t count);

#endif
