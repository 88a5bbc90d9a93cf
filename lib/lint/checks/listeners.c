/* Listeners that conflict, have an unknown protocol, are unused, or are rejected in the controller's status. */
#include "base/did_you_mean.h"
#include "lint/check_helpers.h"
#include "topology/controller_status.h"
#include "topology/unsupported_listeners.h"

static void report_listener(struct linter *linter, enum rule_id rule, const struct listener *listener, enum level level,
                            const char *suffix)
{
    const struct object *object = listener_object(listener);
    struct diagnostic why = explain_listener(linter->arena, listener);
    struct diagnostic finding = finding_from_reason(rule, object, why, listener->spec->mark);
    finding.severity = level;
    finding.once = listener->unsupported != NULL;
    if (why.position.origin != object->origin && listener->unsupported) { /* a ListenerSet with the Gateway's CAs */
        finding.object = parent_object(listener->parent->gateway);
        finding.position.mark = why.position.mark;
        finding.related_message = NULL;
    }
    linter_report(linter, finding, "%s: %s%s", object->id, why.message, suffix);
}

bool protocol_is_typo(const struct listener_spec *listener)
{
    static const char *const protocols[] = {"HTTP", "HTTPS", "TLS", "TCP", "UDP", "GRPC"};
    struct spelling spelling = {.word = listener->protocol_name};
    for (size_t i = 0; listener->protocol == PROTOCOL_OTHER && i < COUNT_OF(protocols); i++)
        spelling_consider(&spelling, protocols[i]);
    return spelling.best != NULL;
}

/* A name with a domain prefix is how an implementation adds a protocol; some have bare names too. */
static void check_protocol(struct linter *linter, const struct listener *listener)
{
    if (!listener->spec->miscased && !listener_protocol_is_own(listener))
        report_listener(linter, RULE_LISTENER_INVALID, listener,
                        protocol_is_typo(listener->spec) ? LEVEL_ERROR : LEVEL_NOTE, "");
}

static void check_listener(struct linter *linter, const struct listener *listener)
{
    const struct listener *conflict = listener->conflict;
    if (listener->unsupported && listener->unsupported->rule)
        report_listener(linter, listener->unsupported->rule, listener, LEVEL_ERROR,
                        arena_format(linter->arena, " (%s)", reason_name(listener->reason)));
    if (listener->unsupported)
        return;
    /* Two listeners of one object that conflict with each other are one mistake, reported at the later. */
    if (conflict && !(conflict->conflict == listener && conflict->number > listener->number))
        report_listener(linter, RULE_LISTENER_CONFLICT, listener, LEVEL_ERROR,
                        arena_format(linter->arena, " (%s)", reason_name(listener->reason)));
    else if (listener->reason == REASON_UNSUPPORTED_PROTOCOL)
        check_protocol(linter, listener);
    else if (listener->reason == REASON_REJECTED_BY_CONTROLLER &&
             listener->parent->reason != REASON_REJECTED_BY_CONTROLLER)
        report_listener(linter, RULE_STATUS_MISMATCH, listener, LEVEL_WARNING, "; gwhost finds nothing wrong with it");
}

static void check_parent(struct linter *linter, const struct parent *parent)
{
    const struct object *object = parent_object(parent);
    bool refused = parent->reason == REASON_REJECTED_BY_CONTROLLER &&
                   (parent->gateway == parent || status_excludes(linter->topology, parent->owner->verdict));
    if (!refused && parent->reason != REASON_NOT_ALLOWED)
        return;
    struct diagnostic why = explain_parent(linter->arena, parent);
    struct diagnostic finding = finding_from_reason(RULE_STATUS_MISMATCH, object, why, object->mark);
    if (refused) {
        linter_report(linter, finding, "%s is rejected by the controller\n%s; gwhost finds nothing wrong with it",
                      object->id, why.message);
    } else if (status_accepts(linter->topology, parent->owner->verdict)) {
        linter_report(linter, finding, "the controller accepts %s, but gwhost would not\naccording to the input, %s",
                      object->id, why.message);
    } else {
        finding.rule = RULE_LISTENERSET_NOT_ALLOWED;
        linter_report(linter, finding, "%s is not allowed\n%s", object->id, why.message);
    }
}

/* A listener is not reported as unused if a Route that may be meant for it has its own finding. */
static void check_unused(struct linter *linter)
{
    const struct topology *topology = linter->topology;
    if (linter->routes_left_out)
        return;
    struct map has_failing_route = {0};
    for (size_t i = 0; i < topology->attempts.count; i++) {
        const struct parent *meant = attempt_failing_parent(topology, &topology->attempts.items[i]);
        if (meant)
            *map_slot(&has_failing_route, parent_object(meant)->id) = linter;
    }
    for (size_t i = 0; topology->routes.count && !linter->incomplete && i < topology->parents.count; i++) {
        const struct parent *parent = topology->parents.items[i];
        const struct object *object = parent_object(parent);
        for (size_t j = 0; j < parent->owner->listener_count; j++) {
            const struct listener *listener = &parent->listeners[j];
            if (listener->reason == REASON_ACCEPTED && !listener->attached_routes &&
                !linter->solver_needs[listener->number] && !map_get(&has_failing_route, object->id))
                linter_report(
                    linter,
                    (struct diagnostic){
                        RULE_LISTENER_UNUSED, object, .position.mark = listener->spec->mark,
                        .fix = "attach a Route; remove the listener only if nothing outside the input uses it",
                        .group = parent_object(parent->gateway)->id},
                    "%s: no Route in the input attaches to listener %s", object->id, listener->spec->name);
        }
    }
    map_free(&has_failing_route);
}

void lint_listeners(struct linter *linter)
{
    for (size_t i = 0; i < linter->topology->parents.count; i++)
        check_parent(linter, linter->topology->parents.items[i]);
    linter_each_listener(linter, check_listener);
    check_unused(linter);
}
