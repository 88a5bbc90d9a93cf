/* Gateways and ListenerSets: finds them, and joins each ListenerSet to its Gateway. */
#ifndef GWHOST_TOPOLOGY_PARENTS_H
#define GWHOST_TOPOLOGY_PARENTS_H

#include "topology/topology.h"

/* Creates the parents, and decides which of their listeners are accepted. */
void parents_build(struct topology *topology, struct arena *arena);

/* The kind of parent that a reference means, even with a typo or the wrong group. KIND_OTHER for a mesh Service. */
enum kind reference_parent_kind(const struct reference *reference);

/* The parent that a reference names exactly, or NULL. */
struct parent *parent_find(const struct topology *topology, const struct reference *reference);

/* Definitions of one parent, where the inventory keeps several. */
struct parent_definition {
    struct parent *parent;
    struct parent_definition *next;
};

/* The definitions whose paths share the most folders with that of `from`; NULL if the parent has only one. */
const struct parent_definition *parent_definitions(const struct topology *topology, const struct reference *reference,
                                                   const struct object *from);

/* The first listener of that name, or NULL. */
struct listener *parent_listener(const struct parent *parent, const char *name);

/* Whether --gateway and --gateway-class select a parent that is not in the input. */
bool missing_parent_selected(const struct topology *topology, const struct reference *reference);

/* The parent that a reference most likely means, or NULL. With `from`, only one that may be advised to that object. */
const struct parent *parent_suggest(const struct topology *topology, const struct reference *reference,
                                    const struct object *from);

/* The object that such a reference names, if it is in the input but left out. */
const struct object *parent_left_out(const struct topology *topology, const struct reference *reference);

#endif
