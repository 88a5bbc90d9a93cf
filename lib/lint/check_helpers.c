#include "lint/check_helpers.h"

#include "base/did_you_mean.h"
#include "base/text.h"
#include "lint/finding_key.h"

void linter_alert(struct linter *linter, struct alert alert, const char *format, ...)
{
    struct finding finding = {
        .diagnostic = object_diagnostic(alert.object, alert.rule, alert.mark),
        .cluster = linter->topology ? linter->topology->cluster : NULL,
        .once = alert.once,
        .uncertain = alert.uncertain,
    };
    va_list arguments;
    va_start(arguments, format);
    finding.diagnostic.message = arena_format_list(linter->arena, format, arguments);
    va_end(arguments);
    finding.diagnostic.subject = finding_key_at(linter->arena, alert.object, alert.mark);
    finding.diagnostic.severity = alert.level;
    finding.diagnostic.fix = alert.fix;
    finding.diagnostic.group = alert.group;
    finding.diagnostic.related = alert.related;
    finding.diagnostic.related_message = alert.related_message;
    VECTOR_PUSH(linter->findings, finding);
}

struct alert alert_explained(enum rule_id rule, const struct object *object, struct explanation why,
                             struct mark otherwise)
{
    struct alert alert = {rule,
                          object,
                          why.at.mark,
                          why.fix,
                          .related = why.other,
                          .related_message = why.other_message,
                          .uncertain = why.uncertain};
    if (why.at.origin != object->origin) {
        alert.mark = otherwise;
        alert.related = why.at;
        alert.related_message = "the cause";
    }
    return alert;
}

struct alert alert_at_attachment(enum rule_id rule, const struct attachment *attachment, const char *fix)
{
    return (struct alert){rule, &attachment->route->object, attachment_position(attachment).mark, .fix = fix};
}

void alert_relate_listener(struct alert *alert, struct arena *arena, const struct listener *listener, struct mark mark)
{
    alert->related = listener_position(listener, mark);
    alert->related_message = listener_describe(arena, listener, NULL);
}

void alert_relate_object(struct alert *alert, const struct object *object, struct mark mark)
{
    alert->related = object_position(object, mark);
    alert->related_message = object->id;
}

void linter_each_listener(struct linter *linter, void (*check)(struct linter *, const struct listener *))
{
    for (size_t i = 0; i < linter->topology->parents.count; i++) {
        const struct parent *parent = linter->topology->parents.items[i];
        for (size_t j = 0; parent->selected && parent->admitted && j < parent->owner->listener_count; j++)
            check(linter, &parent->listeners[j]);
    }
}

bool linter_concerns(const struct linter *linter, const struct issuance *issuance)
{
    const struct topology_options *options = linter->topology->options;
    if (issuance->parent)
        return issuance->parent->selected && issuance->parent->admitted;
    return issuance->claims->user || (!options->gateways.count && !options->classes.count);
}

bool route_has_backends(const struct route *route)
{
    for (size_t i = 0; i < route->rule_count; i++)
        if (route->rules[i].backend_count)
            return true;
    return false;
}

bool route_settled(const struct topology *topology, const struct route_result *result)
{
    for (size_t i = 0; i < result->link_count; i++) {
        const struct link *link = &topology->links.items[result->first_link + i];
        if (link->undecided || link->depends_on_variable || (link->reason != REASON_ACCEPTED && !link->implicit))
            return false;
    }
    return result->attachment_count && !result->filtered;
}

bool names_alike(const char *a, const char *b)
{
    const char *longer = strlen(a) > strlen(b) ? a : b, *shorter = longer == a ? b : a;
    size_t extra = strlen(longer) - strlen(shorter);
    return (extra && ((text_starts(longer, shorter) && longer[strlen(shorter)] == '-') ||
                      (text_ends(longer, shorter) && longer[extra - 1] == '-'))) ||
           spelling_consider(&(struct spelling){.word = a}, b);
}
