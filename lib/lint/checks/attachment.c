/* Routes and ListenerSets that do not reach their parent, and hostnames that reach no listener. */
#include "base/text.h"
#include "base/variable_syntax.h"
#include "lint/check_helpers.h"
#include "topology/attach_routes.h"
#include "topology/controller_status.h"
#include "topology/explain_route.h"
#include "topology/parents.h"

/* A part that is not evaluated and may make the parent, or NULL. One that states its name comes first. */
static const struct diagnostic *find_parent_maker(const struct topology *topology, const struct reference *reference)
{
    const diagnostic_vector *parts = &topology->unknowns.parts;
    const struct diagnostic *found = NULL;
    for (size_t i = 0; reference_is(reference, KIND_GATEWAY) && i < parts->count; i++) {
        const struct unknown *part = parts->items[i].unknown;
        if (!part->gateway.possible ||
            (part->gateway.namespace && !variables_may_equal(part->gateway.namespace, reference->namespace)))
            continue;
        if (part->gateway.name && variables_may_equal(part->gateway.name, reference->name))
            return &parts->items[i];
        found = found || part->gateway.name ? found : &parts->items[i];
    }
    return found;
}

static void check_missing_parent(struct linter *linter, const struct object *from, const struct reference *reference)
{
    const struct object *left_out = parent_left_out(linter->topology, reference);
    if (left_out && !left_out->origin->context)
        return; /* it has a finding of its own */
    struct diagnostic why = explain_missing_parent(linter->arena, linter->topology, from, reference);
    struct diagnostic finding = finding_from_reason(RULE_PARENT_NOT_FOUND, from, why, reference->mark);
    const struct diagnostic *maker = left_out ? NULL : find_parent_maker(linter->topology, reference);
    if (why.uncertain) {
        finding.group = why.message;
    } else if (maker &&
               (maker->unknown->gateway.name || !why.related_message)) { /* or else a similar name is likelier */
        struct position place = position_resolve(maker->position);
        why.message = arena_format(linter->arena, "%s is not in the input", reference_id(linter->arena, reference));
        finding.group = why.message;
        finding.related = maker->position;
        finding.related_message = "what may make it";
        finding.fix = arena_format(linter->arena, "%s:%lu may make it; to check against it, pipe in what that renders",
                                   place.origin->file, (unsigned long)place.mark.line);
    } else if (linter->complete) {
        finding.severity = LEVEL_ERROR;
    } else if (why.related_message || strchr(reference->name, '/') || !kind_has_listeners(kind_find(reference->kind)) ||
               !reference_is(reference, kind_find(reference->kind))) {
        finding.severity = LEVEL_WARNING;
    } else if (linter->incomplete) {
        return;
    } else {
        finding.group = why.message;
        finding.fix = "to check against it, give its manifest with --with";
    }
    linter_report(linter, finding, "%s: %s", from->id, why.message);
}

/* Whether the attempt fails because of something that has its own finding, or may not fail at all. */
static bool reported_elsewhere(const struct linter *linter, const struct attach_attempt *attempt)
{
    bool reported = attempt->parent && !parent_object(attempt->parent)->origin->context;
    switch (attempt->reason) {
    case REASON_INVALID:
    case REASON_UNKNOWN_VARIABLE:
    case REASON_NAMESPACE_NOT_FOUND:
        return true;
    case REASON_PARENT_NOT_ACCEPTED:
        return reported || (attempt->parent && attempt->parent->reason != REASON_NOT_ALLOWED && !linter->complete);
    case REASON_NOT_ALLOWED_BY_LISTENERS:
        return reported && (protocol_is_typo(attempt->listener->spec) ||
                            (attempt->listener->spec->bad_kinds && !attempt->listener->spec->allowed));
    case REASON_NO_MATCHING_LISTENER_HOSTNAME:
        return attempt->route->hostname_dropped || attempt->uncertain_listener;
    case REASON_LISTENER_NOT_ACCEPTED:
        return reported;
    case REASON_REJECTED_BY_CONTROLLER:
        return reported && attempt->listener->reason != REASON_ACCEPTED;
    default:
        return false;
    }
}

/* Whether the Route attaches, or may attach, through some parentRef. One without an attempt names a mesh Service. */
static bool may_attach_otherwise(const struct topology *topology, const struct route_result *result, bool complete)
{
    size_t written = 0;
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[result->first_attempt + i];
        bool unknown = !attempt->parent || attempt->uncertain_listener || attempt->depends_on_variable ||
                       (!attempt->parent->admitted && attempt->parent->reason != REASON_NOT_ALLOWED);
        if (attempt->reason == REASON_ACCEPTED || (unknown && !complete))
            return true;
        written += !attempt->implicit;
    }
    return written < result->route->parent_count || (result->route->default_gateways && !complete);
}

/* A wrong sectionName can be reported even if the parent is left out as invalid. */
static void check_left_out_section(struct linter *linter, const struct attach_attempt *attempt, bool alternative)
{
    const struct object *parent = parent_left_out(linter->topology, &attempt->ref->target),
                        *route = &attempt->route->object;
    const char *section = attempt->ref->section;
    if (!parent || !parent->sections || !section || variable_find(section) || list_has(parent->sections, section))
        return;
    struct diagnostic finding = {RULE_ROUTE_NOT_ATTACHED, route, .position.mark = attempt->ref->section_mark,
                                 .fix = arena_format(linter->arena, "its listeners are %s", parent->sections),
                                 .severity = alternative ? LEVEL_WARNING : LEVEL_ERROR};
    finding_relate_object(&finding, parent, parent->mark);
    linter_report(linter, finding, "%s attaches to no listener\n%s has no listener named %s (%s at %s)", route->id,
                  parent->id, section, reason_name(REASON_NO_MATCHING_PARENT), parent->id);
}

static void check_attempt(struct linter *linter, const struct route_result *result,
                          const struct attach_attempt *attempt, bool alternative)
{
    const struct object *route = &attempt->route->object;
    if (attempt->reason == REASON_PARENT_NOT_FOUND) {
        check_missing_parent(linter, route, &attempt->ref->target);
        check_left_out_section(linter, attempt, result->attempt_count > 1);
        return;
    }
    if (attempt->reason == REASON_ACCEPTED || reported_elsewhere(linter, attempt) ||
        (attempt->implicit && result->attachment_count))
        return;
    const char *parent = parent_object(attempt->parent)->id;
    struct diagnostic why = explain_attempt(linter->arena, linter->topology, attempt);
    struct diagnostic finding = finding_from_reason(RULE_STATUS_MISMATCH, route, why, attempt->ref->target.mark);
    if (attempt->reason == REASON_REJECTED_BY_CONTROLLER) {
        linter_report(linter, finding, "%s is rejected by the controller\nit would attach to %s, but %s", route->id,
                      parent, why.message);
    } else if (status_accepts(linter->topology, attempt->ref->verdict)) {
        linter_report(linter, finding,
                      "the controller accepts %s, but gwhost would not\naccording to the input, %s (%s at %s)",
                      route->id, why.message, reason_name(attempt->reason), parent);
    } else {
        finding.rule = RULE_ROUTE_NOT_ATTACHED;
        finding.uncertain |= parent_object(attempt->parent)->origin->uncertain;
        bool own_protocol =
            attempt->listener && attempt->listener->spec->protocol == PROTOCOL_OTHER; /* it may carry the Route */
        finding.severity = alternative || own_protocol ? LEVEL_WARNING : LEVEL_ERROR;
        linter_report(linter, finding, "%s attaches to no listener%s\n%s (%s at %s)", route->id,
                      result->attempt_count > 1 ? " through this parentRef" : "", why.message,
                      reason_name(attempt->reason), parent);
    }
}

static void check_hostname(struct linter *linter, const struct route_result *result,
                           const struct route_hostname *written)
{
    const struct attach_attempt *attempts = &linter->topology->attempts.items[result->first_attempt], *accepted = NULL;
    if (route_hostname_attached(linter->topology, result, written))
        return;
    for (size_t i = result->attempt_count; i-- > 0;) {
        /* A listener that is not accepted may be the one for this name, and has a finding of its own. */
        if (attempts[i].parent->has_bad_hostname ||
            attempt_try_hostname(&attempts[i], written->name) >= REASON_LISTENER_NOT_ACCEPTED)
            return;
        if (attempts[i].reason == REASON_ACCEPTED)
            accepted = &attempts[i];
    }
    const struct object *route = &result->route->object;
    struct diagnostic why = explain_hostnames(linter->arena, accepted, written, 1);
    struct diagnostic finding = finding_from_reason(RULE_HOSTNAME_NOT_ATTACHED, route, why, written->mark);
    finding.position.mark = written->mark;
    linter_report(linter, finding, "%s is attached, but not for %s\n%s", route->id, written->name.text, why.message);
}

static void check_shadowed(struct linter *linter, const struct route_result *result,
                           const struct attachment *attachment)
{
    const struct listener *winner = attachment->shadowed_by;
    if (route_admitted(linter->topology, result, winner))
        return;
    const char *name = listener_describe(linter->arena, winner, listener_object(attachment->listener));
    struct diagnostic finding = finding_at_attachment(RULE_HOSTNAME_SHADOWED, attachment,
                                                      arena_format(linter->arena, "attach the Route to %s", name));
    finding_relate_listener(&finding, linter->arena, winner, winner->spec->hostname_mark);
    finding.once = true;
    linter_report(linter, finding,
                  "%s gets no requests for %s\nit is attached to %s, but they go to the more specific %s, which does "
                  "not have this Route",
                  attachment->route->object.id, attachment->hostname.text,
                  listener_describe(linter->arena, attachment->listener, NULL), name);
}

static void check_route(struct linter *linter, const struct route_result *result)
{
    const struct topology *topology = linter->topology;
    const struct route *route = result->route;
    if (!route->parent_count && !route->default_gateways)
        linter_report(linter,
                      (struct diagnostic){RULE_ROUTE_NOT_ATTACHED, &route->object, .position.mark = route->object.mark,
                                          .fix = "if it is meant to be served, name its parent in spec.parentRefs",
                                          .severity = LEVEL_WARNING},
                      "%s attaches to no listener\nit has no parentRefs", route->object.id);
    bool alternative = may_attach_otherwise(topology, result, linter->complete);
    for (size_t i = 0; i < result->attempt_count; i++)
        check_attempt(linter, result, &topology->attempts.items[result->first_attempt + i], alternative);
    if (route->hostname_count > 1 && result->attempt_count >= route->parent_count &&
        route_fully_attached(topology, result))
        for (size_t i = 0; i < route->hostname_count; i++)
            check_hostname(linter, result, &route->hostnames[i]);
    for (size_t i = 0; i < result->attachment_count; i++) {
        const struct attachment *attachment = &topology->attachments.items[result->first_attachment + i];
        if (attachment->shadowed_by)
            check_shadowed(linter, result, attachment);
    }
}

void lint_attachment(struct linter *linter)
{
    const struct topology *topology = linter->topology;
    for (size_t i = 0; i < topology->routes.count; i++)
        check_route(linter, &topology->routes.items[i]);
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *set = topology->parents.items[i];
        if (set->reason != REASON_UNKNOWN_VARIABLE && (!set->gateway || (set->gateway->assumed && !set->assumed)))
            check_missing_parent(linter, parent_object(set), &((const struct listener_set *)set->owner)->parent);
    }
}
