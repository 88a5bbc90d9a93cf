/* Words for why something is not accepted: the cause, the line to change, and what to write. */
#ifndef GWHOST_TOPOLOGY_EXPLAIN_LISTENER_H
#define GWHOST_TOPOLOGY_EXPLAIN_LISTENER_H

#include "base/diagnostic.h"
#include "topology/topology.h"

/* For a listener that is not accepted. */
struct diagnostic explain_listener(struct arena *arena, const struct listener *listener);

/* For a Gateway or ListenerSet that is not accepted. */
struct diagnostic explain_parent(struct arena *arena, const struct parent *parent);

/* For a reference from `from` to a parent that is not in the input. */
struct diagnostic explain_missing_parent(struct arena *arena, const struct topology *topology,
                                         const struct object *from, const struct reference *reference);

/* For something that stops with UnknownVariable, because it is not known whether `question`. */
struct diagnostic explain_variable(struct arena *arena, const struct object *from, struct mark mark,
                                   const char *question);

/* What to do about a Namespace whose labels are unknown. */
const char *explain_missing_namespace(struct arena *arena, const struct topology *topology, const char *namespace);

/* For a rule of `owner` that does not admit the namespace of `from`. `subject` names what holds the rule in `field`. */
struct diagnostic explain_namespace(struct arena *arena, const struct topology *topology, const char *subject,
                                    const char *field, const struct namespace_rule *rule, const struct object *owner,
                                    const struct object *from, struct mark mark);

/* For a status that refuses `object`, or fails to accept it under --status require. */
struct diagnostic explain_status(struct arena *arena, const struct object *object, const char *subject,
                                 const struct status_condition *verdict);

/* For a certificateRef that no ReferenceGrant admits. */
struct diagnostic explain_grant(struct arena *arena, const struct listener *listener,
                                const struct reference *reference);

/* "listener https", with its owner when that is not `seen_from`. */
const char *listener_describe(struct arena *arena, const struct listener *listener, const struct object *seen_from);

#endif
