/* Whether a Gateway or listener admits a namespace, and whether a controller's status stands in the way. */
#ifndef GWHOST_TOPOLOGY_NAMESPACE_STATUS_CHECKS_H
#define GWHOST_TOPOLOGY_NAMESPACE_STATUS_CHECKS_H

#include "topology/topology.h"

#define NAMESPACE_NAME_LABEL "kubernetes.io/metadata.name"

/* Unknown when a selector needs labels of a Namespace that is not in the input. */
enum tristate namespace_admitted(const struct topology *topology, const struct namespace_rule *rule,
                                 const struct object *owner, const char *namespace);

/* The verdict, unless --status ignore hides it. */
const struct status_condition *status_visible(const struct topology *topology, const struct status_condition *verdict);

/* Whether a current status says Accepted: True, or Accepted: False. */
bool status_accepts(const struct topology *topology, const struct status_condition *verdict);
bool status_refuses(const struct topology *topology, const struct status_condition *verdict);

/* Refused, or not accepted though --status require asks for that. */
bool status_drops(const struct topology *topology, const struct status_condition *verdict);

/* A Gateway's class, if the input has it and its status refuses it. */
const struct gateway_class *status_refused_class(const struct parent *gateway);

#endif
