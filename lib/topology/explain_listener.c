#include "topology/explain_listener.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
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

struct diagnostic explain_status(struct arena *arena, const struct object *object, const char *subject,
                                 const struct status_condition *verdict)
{
    if (!verdict)
        return diagnostic_format(arena,
                                 (struct diagnostic){.fix = "wait for the controller, or use --status auto",
                                                     .position = object_position(object, object->mark)},
                                 "no current status marks %s as Accepted, which --status require asks for", subject);
    return diagnostic_format(
        arena,
        (struct diagnostic){.fix =
                                "mend what the controller names; --status ignore shows the result without its verdict",
                            .position = object_position(object, verdict->mark)},
        "the controller marks %s as Accepted: False%s%s%s%s", subject, *verdict->reason ? ", " : "", verdict->reason,
        *verdict->message ? ": " : "", verdict->message);
}

/* Names the controller wherever another would not end the clash in the same way. */
static const char *clash_outcome(struct arena *arena, const struct listener *listener)
{
    const struct controller_quirks *quirks = listener_quirks(listener);
    const struct listener *conflict = listener->conflict;
    const char *outcome = conflict->conflict ? "neither is accepted" : "the earlier one wins";
    if (conflict->parent->gateway != listener->parent->gateway)
        return arena_format(arena, "since %s merges their Gateways, %s", quirks->controller->title, outcome);
    const struct quirk_row *since = quirks->rows[OVERLAP_SINCE];
    if (since && protocol_has_sni(listener->spec->protocol) && protocol_has_sni(conflict->spec->protocol) &&
        !hostname_equal(listener->spec->hostname, conflict->spec->hostname))
        return arena_format(arena, "on %s since %s %s, though earlier releases serve both", quirks->controller->title,
                            since->value, outcome);
    bool own_way = (conflict->parent == listener->parent && !conflict->conflict) ||
                   has_quirk(quirks, OVERLAP_CONFLICTS) || has_quirk(quirks, UDP_CONFLICTS);
    return own_way ? arena_format(arena, "on %s %s", quirks->controller->title, outcome) : outcome;
}

/* What takes every connection on a port with SNI can do so as a TLS listener. */
static const char *protocols_fix(const struct listener_spec *a, const struct listener_spec *b)
{
    enum protocol lower = a->protocol < b->protocol ? a->protocol : b->protocol;
    if ((a->protocol == PROTOCOL_TCP || b->protocol == PROTOCOL_TCP) && protocol_has_sni(lower))
        return "if the TCP listener carries TLS, make it protocol: TLS with mode: Passthrough and a TLSRoute; else "
               "give it another port";
    return "give one of them another port";
}

static struct diagnostic explain_clash(struct arena *arena, const struct listener *listener)
{
    const struct listener *conflict = listener->conflict;
    const struct listener_spec *spec = listener->spec;
    const char *other = listener_describe(arena, conflict, listener_object(listener)),
               *outcome = clash_outcome(arena, listener);
    struct diagnostic explanation = {.related = listener_position(conflict, conflict->spec->mark),
                                     .related_message = other};
    bool by_sni = protocol_has_sni(spec->protocol) && protocol_has_sni(conflict->spec->protocol);
    if ((listener->reason == REASON_PROTOCOL_CONFLICT && !by_sni) || !protocol_has_hostnames(spec->protocol)) {
        explanation.message =
            arena_format(arena, "listener %s (%s) and %s (%s) cannot share port %u, and %s", spec->name,
                         spec->protocol_name, other, conflict->spec->protocol_name, (unsigned)spec->port, outcome);
        explanation.fix = protocols_fix(spec, conflict->spec);
        explanation.position = listener_position(listener, spec->port_mark);
        return explanation;
    }
    const char *claim = spec->protocol == PROTOCOL_HTTP ? "hostname" : "SNI";
    struct hostname shared = spec->hostname;
    hostname_intersect(spec->hostname, conflict->spec->hostname, &shared);
    explanation.message = arena_format(arena, "listener %s and %s both claim %s on port %u, and %s", spec->name, other,
                                       hostname_is_any(shared) ? arena_format(arena, "every %s", claim)
                                                               : arena_format(arena, "the %s %s", claim, shared.text),
                                       (unsigned)spec->port, outcome);
    explanation.fix = hostname_equal(spec->hostname, conflict->spec->hostname)
                          ? "give one of them a distinct hostname or port"
                          : "give them hostnames that do not overlap, or different ports";
    explanation.position = listener_position(listener, spec->hostname_mark);
    return explanation;
}

struct diagnostic explain_grant(struct arena *arena, const struct listener *listener, const struct reference *reference)
{
    const struct object *owner = listener_object(listener);
    struct diagnostic explanation = diagnostic_format(
        arena,
        (struct diagnostic){
            .fix = arena_format(
                arena,
                "add a ReferenceGrant in %s from {group: %s, kind: %s, namespace: %s} to {group: \"%s\", kind: %s}, "
                "or move the %s to %s",
                reference->namespace, kind_group(owner->kind), kind_name(owner->kind), owner->namespace,
                reference->group, reference->kind, reference->kind, owner->namespace),
            .position = listener_position(listener, reference->mark),
            .uncertain = object_namespace_unknown(owner)},
        "listener %s uses %s, and no ReferenceGrant in namespace %s admits a %s from namespace %s",
        listener->spec->name, reference_id(arena, reference), reference->namespace, kind_name(owner->kind),
        owner->namespace);
    if (owner->namespace_assumed)
        explanation.fix = arena_format(arena,
                                       "it names no namespace, so give -n with the one that it is deployed to; unless "
                                       "that is %s, it needs a ReferenceGrant there",
                                       reference->namespace);
    return explanation;
}

static struct diagnostic explain_protocol(struct arena *arena, const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    if (spec->miscased)
        return (struct diagnostic){
            .message = spec->fault->message, .fix = spec->fault->fix, .position = spec->fault->position};
    if (listener_protocol_is_own(listener))
        return diagnostic_format(
            arena, (struct diagnostic){.position = listener_position(listener, spec->protocol_mark)},
            "listener %s has the protocol %s, which gwhost does not follow", spec->name, spec->protocol_name);
    bool grpc = text_equal_folded(spec->protocol_name, "GRPC");
    return diagnostic_format(
        arena,
        (struct diagnostic){.fix =
                                grpc ? "write HTTP or HTTPS, which carry GRPCRoutes"
                                     : "unless it is one of your controller's own, write HTTP, HTTPS, TLS, TCP or UDP",
                            .position = listener_position(listener, spec->protocol_mark)},
        "listener %s has the protocol %s, which is not one of Gateway API's own", spec->name, spec->protocol_name);
}

struct diagnostic explain_listener(struct arena *arena, const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    if (listener->unsupported)
        return listener->unsupported->why;
    switch (listener->reason) {
    case REASON_HOSTNAME_CONFLICT:
    case REASON_PROTOCOL_CONFLICT:
        return explain_clash(arena, listener);
    case REASON_INVALID:
        return (struct diagnostic){
            .message = spec->fault->message, .fix = spec->fault->fix, .position = spec->fault->position};
    case REASON_UNSUPPORTED_PROTOCOL:
        return explain_protocol(arena, listener);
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
        return arena_format(arena, "mend Namespace %s, which is left out", namespace);
    return arena_format(arena, "add Namespace %s, with its labels, to the input", namespace);
}

struct diagnostic explain_namespace(struct arena *arena, const struct topology *topology, const char *subject,
                                    const char *field, const struct namespace_rule *rule, const struct object *owner,
                                    const struct object *from, struct mark mark)
{
    const char *namespace = from->namespace;
    struct diagnostic explanation = {.position = object_position(from, mark),
                                     .related = object_position(owner, rule->mark)};
    explanation.related_message = arena_format(arena, "%s of %s", field, subject);
    const char *selector = rule->selector ? selector_describe(arena, rule->selector) : NULL;
    if (rule->from == FROM_NONE) {
        explanation.message = arena_format(arena, "%s admits no ListenerSets", subject);
        explanation.fix = arena_format(arena, "set spec.%s.namespaces.from to %s on the Gateway", field,
                                       text_equal(namespace, owner->namespace) ? "Same" : "All or Selector");
    } else if (rule->from == FROM_SAME) {
        explanation.message =
            arena_format(arena, "%s admits only its own namespace %s, not %s", subject, owner->namespace, namespace);
        explanation.fix =
            owner->namespace_assumed
                ? arena_format(arena,
                               "%s names no namespace, so give -n if it is not deployed to %s; else set its "
                               "%s.namespaces.from to All or Selector",
                               owner->id, owner->namespace, field)
                : arena_format(arena,
                               "set its %s.namespaces.from to All or Selector, or move this object to namespace %s",
                               field, owner->namespace);
        explanation.uncertain = object_namespace_unknown(owner);
    } else if (!selector) {
        explanation.message =
            arena_format(arena, "%s has from: Selector but no selector, so it admits no namespace", subject);
        explanation.fix = arena_format(arena, "add %s.namespaces.selector", field);
    } else if (namespace_admitted(topology, rule, owner, namespace) == TRISTATE_UNKNOWN) {
        explanation.message =
            arena_format(arena, "%s selects namespaces by %s, and the labels of Namespace %s are unknown", subject,
                         selector, namespace);
        explanation.fix = explain_missing_namespace(arena, topology, namespace);
    } else {
        explanation.message =
            arena_format(arena, "%s admits only namespaces with %s, which Namespace %s does not match", subject,
                         selector, namespace);
        explanation.fix =
            strstr(selector, NAMESPACE_NAME_LABEL)
                ? arena_format(arena, "widen the selector to take in %s, with matchExpressions and operator: In",
                               namespace)
                : arena_format(arena, "label Namespace %s to match, or widen the selector", namespace);
    }
    explanation.uncertain |= object_namespace_unknown(from) && rule->from != FROM_NONE;
    if (from->namespace_assumed && rule->from != FROM_NONE)
        explanation.fix = arena_format(arena, "it names no namespace, so give -n if it is not deployed to %s; else %s",
                                       namespace, explanation.fix);
    return explanation;
}

/* What to change in a reference so that it names `meant`. */
static const char *reference_fix(struct arena *arena, const struct reference *reference, const struct object *meant)
{
    struct buffer changes = {0};
    if (!text_equal(reference->name, meant->name))
        buffer_join(&changes, " and ", arena_format(arena, "name: %s", meant->name));
    bool elsewhere = !text_equal(reference->namespace, meant->namespace);
    if (elsewhere && !meant->namespace_assumed)
        buffer_join(&changes, " and ", arena_format(arena, "namespace: %s", meant->namespace));
    if (!text_equal(reference->kind, kind_name(meant->kind)))
        buffer_join(&changes, " and ", arena_format(arena, "kind: %s", kind_name(meant->kind)));
    if (!text_equal(reference->group, kind_group(meant->kind)))
        buffer_join(&changes, " and ", arena_format(arena, "group: %s", kind_group(meant->kind)));
    const char *change = changes.length ? arena_format(arena, "if you mean that one, write %s in the parentRef",
                                                       buffer_finish(&changes, arena))
                                        : NULL;
    if (!elsewhere || !meant->namespace_assumed)
        return change;
    return arena_format(
        arena, "%s%sthat one names no namespace: if it is deployed to %s, give -n %s, or include what deploys it",
        change ? change : "", change ? "; " : "", reference->namespace, reference->namespace);
}

struct diagnostic explain_missing_parent(struct arena *arena, const struct topology *topology,
                                         const struct object *from, const struct reference *reference)
{
    const char *id = reference_id(arena, reference);
    const struct object *left_out = parent_left_out(topology, reference);
    struct diagnostic explanation = {.position = object_position(from, reference->mark)};
    if (left_out)
        return diagnostic_format(arena,
                                 (struct diagnostic){.fix = left_out->fault->fix,
                                                     .position = left_out->fault->position,
                                                     .related = explanation.position,
                                                     .related_message = "the parentRef"},
                                 "%s is left out, because %s", id, left_out->fault->message);

    enum kind kind = reference_parent_kind(reference);
    bool from_set = kind_has_listeners(from->kind);
    if (kind == KIND_OTHER || !reference_is(reference, kind))
        id = arena_format(arena, "%s in the group \"%s\"", id, reference->group);
    const struct parent *meant = parent_suggest(topology, reference, from_set);
    const char *slash = strrchr(reference->name, '/');
    if (slash) {
        explanation.message = arena_format(arena, "no object can be named \"%s\"", reference->name);
        explanation.fix =
            arena_format(arena, "write name: %s, and give the namespace in the field namespace", slash + 1);
    } else if (meant) {
        const struct object *object = parent_object(meant);
        bool other_group = !text_equal(reference->group, kind_group(object->kind));
        explanation.message = arena_format(arena, "there is no %s, but %s exists%s%s", id, object->id,
                                           other_group ? " in " : "", other_group ? kind_group(object->kind) : "");
        explanation.fix = reference_fix(arena, reference, object);
        if (from->namespace_assumed && !object->namespace_assumed && reference->namespace == from->namespace &&
            !text_equal(from->namespace, object->namespace))
            explanation.fix = arena_format(arena, "%s, or give -n %s if this object is deployed there", explanation.fix,
                                           object->namespace);
        explanation.related = object_position(object, object->mark);
        explanation.related_message = object->id;
        explanation.uncertain = text_equal(object->name, reference->name) && reference_is(reference, object->kind) &&
                                (object_namespace_unknown(object) ||
                                 (object_namespace_unknown(from) && reference->namespace == from->namespace));
    } else if (from_set && kind != KIND_GATEWAY) {
        explanation.message = arena_format(arena, "the parent of a ListenerSet must be a Gateway, and %s is not", id);
        explanation.fix = "name a Gateway in the parentRef";
    } else {
        explanation.message = arena_format(arena, "%s is not in the input", id);
        explanation.fix = reference_is(reference, kind)
                              ? "add its manifest to the input, or correct the parentRef"
                              : arena_format(arena, "write kind: %s and group: %s in the parentRef", kind_name(kind),
                                             kind_group(kind));
    }
    return explanation;
}

struct diagnostic explain_variable(struct arena *arena, const struct object *from, struct mark mark,
                                   const char *question)
{
    return diagnostic_format(arena,
                             (struct diagnostic){.fix = from->origin->inferred ? "pipe in what the chart renders"
                                                                               : "give the value with --var NAME=VALUE",
                                                 .position = object_position(from, mark)},
                             "it depends on a value that is not known whether %s", question);
}

struct diagnostic explain_parent(struct arena *arena, const struct parent *parent)
{
    const struct object *object = parent_object(parent);
    const struct listener_set *set = (const struct listener_set *)parent->owner;
    if (parent->reason == REASON_UNKNOWN_VARIABLE)
        return explain_variable(arena, object, set->parent.mark,
                                arena_format(arena, "%s admits it", reference_id(arena, &set->parent)));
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
    const struct gateway_class *refused = status_refused_class(parent);
    return explain_status(arena, &refused->object, refused->object.id, refused->verdict);
}
