/* Gateways and ListenerSets: finds them, and joins each ListenerSet to its Gateway. */
#ifndef GWHOST_TOPOLOGY_PARENTS_H
#define GWHOST_TOPOLOGY_PARENTS_H

#include "topology/topology.h"

void parents_build(struct topology *topology, struct arena *arena);

/* The kind of parent that a reference means, even in the wrong case or group; KIND_OTHER for a mesh Service and the
 * like. */
enum kind reference_parent_kind(const struct reference *reference);

/* The parent that a reference names exactly, or NULL. */
struct parent *parent_find(const struct topology *topology, const struct reference *reference);

/* Definitions of one parent, where the inventory keeps several. */
struct parent_definition {
    struct parent *parent;
    struct parent_definition *next;
};

/* Those whose files have the most folders in common with that of `from`; NULL if the parent is defined only once. */
const struct parent_definition *parent_definitions(const struct topology *topology, const struct reference *reference,
                                                   const struct object *from);

/* The first listener of that name, or NULL. */
struct listener *parent_listener(const struct parent *parent, const char *name);

/* Whether --gateway and --gateway-class let through a reference to a parent that is not in the input. */
bool missing_parent_selected(const struct topology *topology, const struct reference *reference);

/* The parent that such a reference most likely means: the same name elsewhere, or a name that is nearly the same. */
const struct parent *parent_suggest(const struct topology *topology, const struct reference *reference,
                                    bool gateways_only);

/* The object that such a reference names, if it is in the input but left out. */
const struct object *parent_left_out(const struct topology *topology, const struct reference *reference);

#endif
