/* Reads the status conditions that a controller wrote, as --status directs. A condition may be NULL. */
#ifndef GWHOST_TOPOLOGY_CONTROLLER_STATUS_H
#define GWHOST_TOPOLOGY_CONTROLLER_STATUS_H

#include "topology/topology.h"

/* The verdict, unless --status ignore hides it. */
const struct status_condition *status_visible(const struct topology *topology, const struct status_condition *verdict);

/* Whether a current status says Accepted: True, or Accepted: False. */
bool status_accepts(const struct topology *topology, const struct status_condition *verdict);
bool status_refuses(const struct topology *topology, const struct status_condition *verdict);

/* Refused, or not accepted though --status require asks for that. */
bool status_excludes(const struct topology *topology, const struct status_condition *verdict);

/* A Gateway's class, if the input has it and its status refuses it. */
const struct gateway_class *status_refused_class(const struct parent *gateway);

#endif
