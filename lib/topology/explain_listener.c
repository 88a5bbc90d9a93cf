#include "topology/explain_listener.h"

#include "base/buffer.h"
#include "base/text.h"
#include "topology/allowed_namespaces.h"
#include "topology/controller_status.h"
#include "topology/parents.h"
#include "topology/unsupported_listeners.h"

const char *listener_describe(struct arena *arena, const struct listener *listener, const struct object *seen_from)
{
    if (listener_object(listener) == seen_from)
        return arena_format(arena, "listener %s", listener->spec->name);
    return arena_format(arena, "listener %s of %s", listener->spec->name, listener_object(listener)->id);
}

struct diagnostic explain_condition(struct arena *arena, const struct object *object, const char *verb,
                                    const char *type, const struct status_condition *condition)
{
    struct diagnostic why = {
        .position = object_position(object, condition->mark),
        .fix = "fix what the controller reports; --status ignore shows the result without its status"};
    return diagnostic_format(arena, why, "the controller %s\nthe status is %s: False%s%s%s%s", verb, type,
                             *condition->reason ? ", " : "", condition->reason, *condition->message ? ": " : "",
                             condition->message);
}

struct diagnostic explain_status(struct arena *arena, const struct object *object, const char *what,
                                 const struct status_condition *condition)
{
    if (condition)
        return explain_condition(arena, object, ARENA_JOIN(arena, "rejects ", what), "Accepted", condition);
    struct diagnostic why = {.position = object_position(object, object->mark),
                             .fix = "wait for the controller, or use --status auto"};
    return diagnostic_format(arena, why, "no current status marks %s as Accepted\n--status require asks for that",
                             what);
}

/* Names the controller wherever another one would resolve the conflict differently. */
static const char *conflict_outcome(struct arena *arena, const struct listener *listener, bool both_sni)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener *other = listener->conflict;
    const char *title = quirks->controller->title,
               *outcome = other->conflict ? "neither is accepted" : "the earlier one wins";
    if (other->parent->gateway != listener->parent->gateway)
        return arena_format(arena, "since %s merges their Gateways, %s", title, outcome);
    const struct quirk_row *since = quirks->rows[OVERLAP_SINCE];
    if (since && both_sni && !hostname_equal(listener->spec->hostname, other->spec->hostname))
        return arena_format(arena, "on %s since %s %s, though earlier releases serve both", title, since->value,
                            outcome);
    bool differs = (other->parent == listener->parent && !other->conflict) || has_quirk(quirks, OVERLAP_CONFLICTS) ||
                   has_quirk(quirks, UDP_CONFLICTS);
    return differs ? arena_format(arena, "on %s %s", title, outcome) : outcome;
}

/* A TCP listener that carries TLS can share a port with SNI listeners if it becomes a TLS listener. */
static const char *protocol_conflict_fix(enum protocol a, enum protocol b)
{
    if ((a == PROTOCOL_TCP && protocol_has_sni(b)) || (b == PROTOCOL_TCP && protocol_has_sni(a)))
        return "if the TCP listener carries TLS, make it protocol: TLS with mode: Passthrough and a TLSRoute; else "
               "give it another port";
    return "give one of them another port";
}

static struct diagnostic explain_conflict(struct arena *arena, const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec, *other = listener->conflict->spec;
    bool both_sni = protocol_has_sni(spec->protocol) && protocol_has_sni(other->protocol);
    struct diagnostic why = {.related = listener_position(listener->conflict, other->mark),
                             .related_message =
                                 listener_describe(arena, listener->conflict, listener_object(listener))};
    const char *cause;
    if ((listener->reason == REASON_PROTOCOL_CONFLICT && !both_sni) || !protocol_has_hostnames(spec->protocol)) {
        cause = spec->protocol == other->protocol
                    ? arena_format(arena, "two %s listeners cannot share", spec->protocol_name)
                    : arena_format(arena, "%s and %s cannot share", spec->protocol_name, other->protocol_name);
        why.position = listener_position(listener, spec->port_mark);
        why.fix = protocol_conflict_fix(spec->protocol, other->protocol);
    } else {
        const char *key = spec->protocol == PROTOCOL_HTTP ? "hostname" : "SNI";
        struct hostname shared = spec->hostname;
        hostname_intersect(spec->hostname, other->hostname, &shared);
        cause = hostname_is_any(shared) ? arena_format(arena, "both claim every %s on", key)
                                        : arena_format(arena, "both claim the %s %s on", key, shared.text);
        why.position = listener_position(listener, spec->hostname_mark);
        why.fix = hostname_equal(spec->hostname, other->hostname)
                      ? "give one of them a distinct hostname or port"
                      : "give them hostnames that do not overlap, or different ports";
    }
    return diagnostic_format(arena, why, "listener %s conflicts with %s\n%s port %u, and %s", spec->name,
                             why.related_message, cause, (unsigned)spec->port,
                             conflict_outcome(arena, listener, both_sni));
}

const char *grant_fix(struct arena *arena, const struct object *from, const struct reference *to)
{
    if (from->namespace_assumed)
        return arena_format(
            arena,
            "it has no metadata.namespace, so give -n with the namespace that it is deployed to; unless "
            "that is %s, it needs a ReferenceGrant there",
            to->namespace);
    return arena_format(
        arena,
        "add a ReferenceGrant in %s from {group: %s, kind: %s, namespace: %s} to {group: \"%s\", kind: %s, name: %s}",
        to->namespace, kind_group(from->kind), kind_name(from->kind), from->namespace, to->group, to->kind, to->name);
}

struct diagnostic explain_grant(struct arena *arena, const struct listener *listener, const struct reference *reference)
{
    const struct object *owner = listener_object(listener);
    struct diagnostic why = {.position = listener_position(listener, reference->mark),
                             .fix = grant_fix(arena, owner, reference),
                             .uncertain = object_namespace_unknown(owner)};
    if (!owner->namespace_assumed)
        why.fix = arena_format(arena, "%s, or move the %s to %s", why.fix, reference->kind, owner->namespace);
    return diagnostic_format(
        arena, why, "listener %s lacks a ReferenceGrant\nnone in namespace %s lets a %s from namespace %s use %s",
        listener->spec->name, reference->namespace, kind_name(owner->kind), owner->namespace,
        reference_id(arena, reference));
}

struct diagnostic explain_fault(const struct diagnostic *fault)
{
    return (struct diagnostic){.position = fault->position, .message = fault->message, .fix = fault->fix};
}

static struct diagnostic explain_protocol(struct arena *arena, const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    struct diagnostic why = {.position = listener_position(listener, spec->protocol_mark)};
    bool own = listener_protocol_is_own(listener);
    if (!own)
        why.fix = text_equal_folded(spec->protocol_name, "GRPC")
                      ? "write HTTP or HTTPS, which carry GRPCRoutes"
                      : "unless your controller defines it, write HTTP, HTTPS, TLS, TCP or UDP";
    return diagnostic_format(arena, why, "listener %s has the protocol %s, which %s", spec->name, spec->protocol_name,
                             own ? "gwhost does not evaluate" : "Gateway API does not define");
}

struct diagnostic explain_listener(struct arena *arena, const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    if (listener->unsupported)
        return *listener->unsupported;
    switch (listener->reason) {
    case REASON_HOSTNAME_CONFLICT:
    case REASON_PROTOCOL_CONFLICT:
        return explain_conflict(arena, listener);
    case REASON_INVALID:
        return explain_fault(spec->fault);
    case REASON_UNSUPPORTED_PROTOCOL:
        return spec->miscased ? explain_fault(spec->fault) : explain_protocol(arena, listener);
    case REASON_REF_NOT_PERMITTED:
        return explain_grant(arena, listener, spec->certificates);
    default:
        if (!status_refuses(listener->parent->topology, spec->verdict))
            return explain_parent(arena, listener->parent);
        return explain_status(arena, listener_object(listener), listener_describe(arena, listener, NULL),
                              spec->verdict);
    }
}

const char *explain_missing_namespace(struct arena *arena, const struct topology *topology, const char *namespace)
{
    if (inventory_left_out(&topology->inventory, KIND_NAMESPACE, NULL, namespace))
        return arena_format(arena, "fix Namespace %s, which is left out", namespace);
    return arena_format(arena, "add Namespace %s, with its labels, to the input", namespace);
}

/* `fix` is right only if the object, which has no namespace of its own, is deployed to the one that was assumed. */
static const char *unless_deployed_elsewhere(struct arena *arena, const char *who, const char *assumed, const char *fix)
{
    return arena_format(arena, "%s has no metadata.namespace, so give -n if it is not deployed to %s; else %s", who,
                        assumed, fix);
}

/* Never All, which would let every namespace of the cluster publish through the Gateway. */
static const char *allow_by_name(struct arena *arena, const char *field, const char *namespaces)
{
    return arena_format(arena, "set %s.namespaces.from to Selector, and select " NAMESPACE_NAME_LABEL " in (%s)", field,
                        namespaces);
}

struct diagnostic explain_namespace(struct arena *arena, const struct topology *topology, const char *what,
                                    const char *field, const struct namespace_rule *rule, const struct object *owner,
                                    const struct object *from, struct mark mark)
{
    const char *namespace = from->namespace,
               *selector = rule->selector ? selector_describe(arena, rule->selector) : NULL;
    struct diagnostic why = {.position = object_position(from, mark),
                             .related = object_position(owner, rule->mark),
                             .related_message = arena_format(arena, "%s of %s", field, what)};
    if (rule->from == FROM_NONE) {
        why.fix = arena_format(arena, "if the Gateway is meant to take it, %s",
                               text_equal(namespace, owner->namespace)
                                   ? arena_format(arena, "set %s.namespaces.from to Same", field)
                                   : allow_by_name(arena, field, namespace));
        return diagnostic_format(arena, why, "%s allows no ListenerSets", what);
    }
    const char *cause, *if_meant = arena_format(arena, "if it is meant to publish namespace %s, ", namespace);
    if (rule->from == FROM_SAME) {
        cause = arena_format(arena, "allows only its own namespace %s, not %s", owner->namespace, namespace);
        why.fix = ARENA_JOIN(arena, if_meant,
                             allow_by_name(arena, field, ARENA_JOIN(arena, owner->namespace, ", ", namespace)));
        if (owner->namespace_assumed)
            why.fix = unless_deployed_elsewhere(arena, owner->id, owner->namespace, why.fix);
    } else if (!selector) {
        cause = "has from: Selector but no selector, so it allows no namespace";
        why.fix =
            arena_format(arena, "add %s.namespaces.selector, with the labels of the namespaces to publish", field);
    } else if (namespace_admitted(topology, rule, owner, namespace) == TRISTATE_UNKNOWN) {
        cause = arena_format(arena, "selects namespaces by %s, and the labels of Namespace %s are unknown", selector,
                             namespace);
        why.fix = explain_missing_namespace(arena, topology, namespace);
    } else {
        cause = arena_format(arena, "allows only namespaces with %s, which Namespace %s does not match", selector,
                             namespace);
        why.fix =
            strstr(selector, NAMESPACE_NAME_LABEL)
                ? ARENA_JOIN(arena, if_meant, "add that name to the selector, with matchExpressions and operator: In")
                : ARENA_JOIN(arena, if_meant, "label Namespace ", namespace, " to match");
        const struct object *labelled = inventory_find(&topology->inventory, KIND_NAMESPACE, NULL, namespace);
        if (labelled && object_is_aside(labelled, from)) {
            why.related = object_position(labelled, labelled->mark);
            why.related_message = labelled->id;
        }
    }
    why.uncertain = object_namespace_unknown(from) || (rule->from == FROM_SAME && object_namespace_unknown(owner));
    if (from->namespace_assumed)
        why.fix = unless_deployed_elsewhere(arena, "it", namespace, why.fix);
    return diagnostic_format(arena, why, "%s %s", what, cause);
}

/* What to change in a reference so that it names `intended`. */
static const char *reference_fix(struct arena *arena, const struct reference *reference, const struct object *intended)
{
    struct buffer changes = {0};
    if (!text_equal(reference->name, intended->name))
        buffer_join(&changes, " and ", arena_format(arena, "name: %s", intended->name));
    bool elsewhere = !text_equal(reference->namespace, intended->namespace);
    if (elsewhere && !intended->namespace_assumed)
        buffer_join(&changes, " and ", arena_format(arena, "namespace: %s", intended->namespace));
    if (!text_equal(reference->kind, kind_name(intended->kind)))
        buffer_join(&changes, " and ", arena_format(arena, "kind: %s", kind_name(intended->kind)));
    if (!text_equal(reference->group, kind_group(intended->kind)))
        buffer_join(&changes, " and ", arena_format(arena, "group: %s", kind_group(intended->kind)));
    const char *fields = changes.length ? buffer_finish(&changes, arena) : NULL;
    const char *change = fields ? arena_format(arena, "if you mean that one, write %s in the parentRef", fields) : NULL;
    if (!elsewhere || !intended->namespace_assumed)
        return change;
    return arena_format(
        arena,
        "%s%sthat one has no metadata.namespace: if it is deployed to %s, give -n %s, or include what deploys it",
        change ? change : "", change ? "; " : "", reference->namespace, reference->namespace);
}

/* For a reference, shown as `id`, that names no parent but nearly names `similar`. */
static struct diagnostic explain_similar_parent(struct arena *arena, const struct object *from,
                                                const struct reference *reference, const char *id,
                                                const struct object *similar)
{
    bool inherits_namespace = reference->namespace == from->namespace;
    bool other_group = !text_equal(reference->group, kind_group(similar->kind));
    struct diagnostic why = {.position = object_position(from, reference->mark),
                             .fix = reference_fix(arena, reference, similar),
                             .related = object_position(similar, similar->mark),
                             .related_message = similar->id};
    if (from->namespace_assumed && !similar->namespace_assumed && inherits_namespace &&
        !text_equal(from->namespace, similar->namespace))
        why.fix =
            arena_format(arena, "%s, or give -n %s if this object is deployed there", why.fix, similar->namespace);
    why.uncertain = text_equal(similar->name, reference->name) && reference_is(reference, similar->kind) &&
                    (object_namespace_unknown(similar) || (object_namespace_unknown(from) && inherits_namespace));
    return diagnostic_format(arena, why, "there is no %s\nthe closest match is %s%s%s", id, similar->id,
                             other_group ? " in " : "", other_group ? kind_group(similar->kind) : "");
}

struct diagnostic explain_missing_parent(struct arena *arena, const struct topology *topology,
                                         const struct object *from, const struct reference *reference)
{
    const char *id = reference_id(arena, reference), *slash = strrchr(reference->name, '/');
    const struct object *left_out = parent_left_out(topology, reference);
    struct diagnostic why = {.position = object_position(from, reference->mark)};
    if (left_out) {
        why = (struct diagnostic){.position = left_out->fault->position,
                                  .fix = left_out->fault->fix,
                                  .related = why.position,
                                  .related_message = "the parentRef"};
        return diagnostic_format(arena, why, "%s is left out\n%s", id, left_out->fault->message);
    }
    if (slash) {
        why.fix = arena_format(arena, "write name: %s, and give the namespace in its own field", slash + 1);
        return diagnostic_format(arena, why, "no object can be named \"%s\"", reference->name);
    }
    enum kind kind = reference_parent_kind(reference);
    bool from_set = kind_has_listeners(from->kind);
    if (kind == KIND_OTHER || !reference_is(reference, kind))
        id = arena_format(arena, "%s in the group \"%s\"", id, reference->group);
    const struct parent *similar = parent_suggest(topology, reference, from);
    if (similar)
        return explain_similar_parent(arena, from, reference, id, parent_object(similar));
    if (from_set && kind != KIND_GATEWAY) {
        why.fix = "name a Gateway in the parentRef";
        return diagnostic_format(arena, why, "the parent of a ListenerSet must be a Gateway\n%s is not", id);
    }
    why.fix = reference_is(reference, kind) ? "add its manifest to the input, or correct the parentRef"
                                            : arena_format(arena, "write kind: %s and group: %s in the parentRef",
                                                           kind_name(kind), kind_group(kind));
    return diagnostic_format(arena, why, "%s is not in the input", id);
}

struct diagnostic explain_variable(struct arena *arena, const struct object *from, struct mark mark,
                                   const char *question)
{
    const char *fix =
        from->origin->inferred ? "pipe in what the chart renders" : "give the value with --var NAME=VALUE";
    return diagnostic_format(arena, (struct diagnostic){.position = object_position(from, mark), .fix = fix},
                             "an unknown value decides whether %s", question);
}

struct diagnostic explain_parent(struct arena *arena, const struct parent *parent)
{
    const struct object *object = parent_object(parent);
    const struct listener_set *set = (const struct listener_set *)parent->owner;
    if (parent->reason == REASON_UNKNOWN_VARIABLE)
        return explain_variable(arena, object, set->parent.mark,
                                arena_format(arena, "%s allows it", reference_id(arena, &set->parent)));
    if (parent->reason == REASON_PARENT_NOT_FOUND)
        return explain_missing_parent(arena, parent->topology, object, &set->parent);
    if (!parent->admitted)
        return explain_namespace(arena, parent->topology, parent_object(parent->gateway)->id, "allowedListeners",
                                 &parent_gateway(parent)->allowed_listeners, parent_object(parent->gateway), object,
                                 set->parent.mark);
    if (status_excludes(parent->topology, parent->owner->verdict))
        return explain_status(arena, object, object->id, parent->owner->verdict);
    if (parent->reason == REASON_LISTENERS_NOT_VALID)
        return (struct diagnostic){.message = "none of its listeners is accepted",
                                   .position = object_position(object, object->mark)};
    if (parent->gateway != parent)
        return explain_parent(arena, parent->gateway);
    const struct gateway_class *class = parent->gateway_class;
    if (!class)
        return diagnostic_format(arena, (struct diagnostic){.position = object_position(object, object->mark)},
                                 "only the other version has GatewayClass/%s", parent_gateway(parent)->class_name);
    return explain_status(arena, &class->object, class->object.id, class->verdict);
}
