/* Where an answer hinges on a variable without a value. Such a variable equals itself, and might equal anything else.
 */
#ifndef GWHOST_TOPOLOGY_VARIABLE_DEPENDENCE_H
#define GWHOST_TOPOLOGY_VARIABLE_DEPENDENCE_H

#include "topology/topology.h"

/* Whether the rule, which does not admit the namespace of `from`, would with some values. */
bool namespace_depends_on_variable(const struct topology *topology, const struct namespace_rule *rule,
                                   const struct object *owner, const struct object *from);

/* Whether a reference that names no parent would name one with some values. */
bool parent_depends_on_variable(const struct topology *topology, const struct object *from,
                                const struct reference *reference);

/* A listener that would take the hostname only with some values, or NULL. `name` is NULL for any of the Route's. */
const struct listener *link_variable_listener(const struct link *link, const struct route_hostname *name);

#endif
