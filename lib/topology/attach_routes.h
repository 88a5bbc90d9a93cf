/* Attaches Routes to listeners, and finds the intersected hostnames. */
#ifndef GWHOST_TOPOLOGY_ATTACH_ROUTES_H
#define GWHOST_TOPOLOGY_ATTACH_ROUTES_H

#include "topology/topology.h"

/* Fills the topology's routes, links and attachments, unless it must stop at `too_many`. */
void routes_attach(struct topology *topology, struct arena *arena);

/* How far a parentRef gets at one listener. */
enum reason listener_try(const struct link *link, const struct listener *listener);

/* The same, taking the hostname step as passed. */
enum reason listener_try_intersecting(const struct link *link, const struct listener *listener);

/* How far a parentRef, whose parent is admitted, would get with this hostname alone. */
enum reason link_reach(const struct link *link, struct hostname name);

/* Whether the Route is attached to a listener that is known to intersect one of its hostnames. */
bool route_admitted(const struct topology *topology, const struct route_result *result,
                    const struct listener *listener);

/* Whether some listener took this hostname of the Route, or a name that it covers. */
bool route_hostname_attached(const struct topology *topology, const struct route_result *result,
                             const struct route_hostname *written);

/* Whether a parentRef's sectionName and port select the listener. */
bool listener_selected(const struct parent_ref *ref, const struct listener *listener);

#endif
