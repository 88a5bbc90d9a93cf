/* Evaluates allowedRoutes.namespaces of a listener, and allowedListeners.namespaces of a Gateway. */
#ifndef GWHOST_TOPOLOGY_ALLOWED_NAMESPACES_H
#define GWHOST_TOPOLOGY_ALLOWED_NAMESPACES_H

#include "topology/topology.h"

#define NAMESPACE_NAME_LABEL "kubernetes.io/metadata.name"

/* Unknown when a selector needs labels of a Namespace that is not in the input. */
enum tristate namespace_admitted(const struct topology *topology, const struct namespace_rule *rule,
                                 const struct object *owner, const char *namespace);

#endif
