#include "lint/check_helpers.h"

#include "base/did_you_mean.h"
#include "base/text.h"
#include "lint/finding_key.h"
#include "topology/answer_uncertainty.h"
#include "topology/parents.h"

void linter_report(struct linter *linter, struct diagnostic finding, const char *format, ...)
{
    finding = object_diagnostic(finding.object, finding);
    finding.key = finding_key_at(linter->arena, finding.object, finding.position.mark);
    finding.cluster = linter->topology ? linter->topology->cluster : NULL;
    va_list arguments;
    va_start(arguments, format);
    VECTOR_PUSH(linter->findings, diagnostic_vformat(linter->arena, finding, format, arguments));
    va_end(arguments);
}

struct diagnostic finding_from_reason(enum rule_id rule, const struct object *object, struct diagnostic why,
                                      struct mark otherwise)
{
    why.rule = rule;
    why.object = object;
    if (why.position.origin != object->origin) {
        why.related = why.position;
        why.related_message = "the cause";
        why.position.mark = otherwise;
    }
    return why;
}

struct diagnostic finding_at_attachment(enum rule_id rule, const struct attachment *attachment, const char *fix)
{
    return (struct diagnostic){rule, &attachment->route->object, .position.mark = attachment_position(attachment).mark,
                               .fix = fix};
}

void finding_relate_listener(struct diagnostic *finding, struct arena *arena, const struct listener *listener,
                             struct mark mark)
{
    finding->related = listener_position(listener, mark);
    finding->related_message = listener_describe(arena, listener, NULL);
}

void finding_relate_object(struct diagnostic *finding, const struct object *object, struct mark mark)
{
    finding->related = object_position(object, mark);
    finding->related_message = object->id;
}

static void mark_uncertain(struct linter *linter, const struct listener *listener, size_t first)
{
    const char *why = first < linter->findings->count ? listener_settings_uncertainty(linter->arena, listener) : NULL;
    for (size_t i = first; why && i < linter->findings->count; i++) {
        struct diagnostic *finding = &linter->findings->items[i];
        *finding = diagnostic_format(linter->arena, *finding, "%s; uncertain: %s", finding->message, why);
        finding->uncertain = true;
    }
}

static void visit_listeners(struct linter *linter, void (*check)(struct linter *, const struct listener *),
                            bool routing)
{
    for (size_t i = 0; i < linter->topology->parents.count; i++) {
        const struct parent *parent = linter->topology->parents.items[i];
        for (size_t j = 0; parent->selected && parent->admitted && j < parent->owner->listener_count; j++) {
            size_t first = linter->findings->count;
            check(linter, &parent->listeners[j]);
            if (routing)
                mark_uncertain(linter, &parent->listeners[j], first);
        }
    }
}

void linter_each_listener(struct linter *linter, void (*check)(struct linter *, const struct listener *))
{
    visit_listeners(linter, check, false);
}

void linter_each_listener_routing(struct linter *linter, void (*check)(struct linter *, const struct listener *))
{
    visit_listeners(linter, check, true);
}

bool issuance_is_selected(const struct linter *linter, const struct issuance *issuance)
{
    const struct topology_options *options = linter->topology->options;
    if (issuance->parent)
        return issuance->parent->selected && issuance->parent->admitted;
    return issuance->users->user || (!options->gateways.count && !options->classes.count);
}

bool route_has_backends(const struct route *route)
{
    for (size_t i = 0; i < route->rule_count; i++)
        if (route->rules[i].backend_count)
            return true;
    return false;
}

bool route_fully_attached(const struct topology *topology, const struct route_result *result)
{
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[result->first_attempt + i];
        if (attempt->uncertain_listener || attempt->depends_on_variable ||
            (attempt->reason != REASON_ACCEPTED && !attempt->implicit))
            return false;
    }
    return result->attachment_count && !result->filtered;
}

const struct parent *attempt_failing_parent(const struct topology *topology, const struct attach_attempt *attempt)
{
    if (attempt->reason == REASON_ACCEPTED && !attempt->uncertain_listener && !attempt->depends_on_variable &&
        !attempt->route->hostname_dropped)
        return NULL;
    return attempt->parent ? attempt->parent : parent_suggest(topology, &attempt->ref->target, NULL);
}

bool names_similar(const char *a, const char *b)
{
    const char *longer = strlen(a) > strlen(b) ? a : b, *shorter = longer == a ? b : a;
    size_t extra = strlen(longer) - strlen(shorter);
    return (extra && ((text_starts(longer, shorter) && longer[strlen(shorter)] == '-') ||
                      (text_ends(longer, shorter) && longer[extra - 1] == '-'))) ||
           IS_TYPO_OF(a, b);
}
