/* Attaches Routes to listeners, and finds the intersected hostnames. */
#ifndef GWHOST_TOPOLOGY_ATTACH_ROUTES_H
#define GWHOST_TOPOLOGY_ATTACH_ROUTES_H

#include "topology/topology.h"

/* Fills the topology's routes, attempts and attachments. Stops early if it sets `too_many`. */
void routes_attach(struct topology *topology, struct arena *arena);

/* The step at which a parentRef stops at this listener, or REASON_ACCEPTED. */
enum reason listener_try(const struct attach_attempt *attempt, const struct listener *listener);

/* The same, assuming that the hostnames intersect. */
enum reason listener_try_intersecting(const struct attach_attempt *attempt, const struct listener *listener);

/* The latest step that a parentRef would reach with only this hostname. Its parent must be admitted. */
enum reason attempt_try_hostname(const struct attach_attempt *attempt, struct hostname name);

/* Whether the Route is attached to the listener, which must intersect one of its hostnames. */
bool route_admitted(const struct topology *topology, const struct route_result *result,
                    const struct listener *listener);

/* Whether this hostname of the Route, or a name that it covers, is attached to some listener. */
bool route_hostname_attached(const struct topology *topology, const struct route_result *result,
                             const struct route_hostname *written);

/* Whether a parentRef's sectionName and port select the listener. */
bool listener_selected(const struct parent_ref *ref, const struct listener *listener);

#endif
