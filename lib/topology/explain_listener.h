/* Explains why a listener or parent is not accepted: cause, line to change and fix. Strings are in the arena. */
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

/* The mistake that makes an object or listener invalid: only its message, position and fix. */
struct diagnostic explain_fault(const struct diagnostic *fault);

/* For UnknownVariable. `question` is what cannot be decided, and follows "whether". */
struct diagnostic explain_variable(struct arena *arena, const struct object *from, struct mark mark,
                                   const char *question);

/* The fix for a Namespace whose labels are unknown. */
const char *explain_missing_namespace(struct arena *arena, const struct topology *topology, const char *namespace);

/* For a rule in `field` of `owner` that does not allow the namespace of `from`. `what` names the rule's holder. */
struct diagnostic explain_namespace(struct arena *arena, const struct topology *topology, const char *what,
                                    const char *field, const struct namespace_rule *rule, const struct object *owner,
                                    const struct object *from, struct mark mark);

/* For a status that rejects `what` in `object`. A NULL condition is one that is missing under --status require. */
struct diagnostic explain_status(struct arena *arena, const struct object *object, const char *what,
                                 const struct status_condition *condition);

/* For a condition of that type that is False. The headline is "the controller " and `verb`. */
struct diagnostic explain_condition(struct arena *arena, const struct object *object, const char *verb,
                                    const char *type, const struct status_condition *condition);

/* The ReferenceGrant to add, which allows only that one object. */
const char *grant_fix(struct arena *arena, const struct object *from, const struct reference *to);

/* For a certificateRef that no ReferenceGrant allows. */
struct diagnostic explain_grant(struct arena *arena, const struct listener *listener,
                                const struct reference *reference);

/* "listener https", with its owner when that is not `seen_from`. */
const char *listener_describe(struct arena *arena, const struct listener *listener, const struct object *seen_from);

#endif
