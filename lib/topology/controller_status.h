/* Reads the status conditions that a controller wrote, as --status directs. A condition may be NULL. */
#ifndef GWHOST_TOPOLOGY_CONTROLLER_STATUS_H
#define GWHOST_TOPOLOGY_CONTROLLER_STATUS_H

#include "topology/topology.h"

/* The condition, or NULL under --status ignore. */
const struct status_condition *status_visible(const struct topology *topology,
                                              const struct status_condition *condition);

/* Whether a current status says Accepted: True, or Accepted: False. */
bool status_accepts(const struct topology *topology, const struct status_condition *condition);
bool status_refuses(const struct topology *topology, const struct status_condition *condition);

/* Whether the status refuses the object, or fails to accept it under --status require. */
bool status_excludes(const struct topology *topology, const struct status_condition *condition);

#endif
