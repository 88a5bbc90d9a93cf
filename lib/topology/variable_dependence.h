/* Finds results that depend on a variable without a value, which equals itself and might equal anything else. */
#ifndef GWHOST_TOPOLOGY_VARIABLE_DEPENDENCE_H
#define GWHOST_TOPOLOGY_VARIABLE_DEPENDENCE_H

#include "topology/topology.h"

/* Whether a rule that does not allow the namespace of `from` would allow it for some values. */
bool namespace_depends_on_variable(const struct topology *topology, const struct namespace_rule *rule,
                                   const struct object *owner, const struct object *from);

/* Whether a reference that names no parent would name one for some values. */
bool parent_depends_on_variable(const struct topology *topology, const struct object *from,
                                const struct reference *reference);

/* A listener that accepts the hostname only for some values, or NULL. A NULL `name` means any of the Route's. */
const struct listener *attempt_variable_listener(const struct attach_attempt *attempt,
                                                 const struct route_hostname *name);

#endif
