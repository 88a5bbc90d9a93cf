#include "topology/explain_route.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/text.h"
#include "topology/attach_routes.h"
#include "topology/parents.h"
#include "topology/variable_dependence.h"

enum {
    NAMES_SHOWN = 5,
    LISTENERS_SEARCHED = 64, /* for a suggestion; as many as one object may have */
};

static struct position route_position(const struct link *link, struct mark mark)
{
    return object_position(&link->route->object, mark);
}

static size_t searched(const struct parent *parent)
{
    return parent->owner->listener_count < LISTENERS_SEARCHED ? parent->owner->listener_count : LISTENERS_SEARCHED;
}

/* Adds to a list that ends in "..." when it grows long. */
static void list_add(struct buffer *list, size_t index, const char *text)
{
    if (index <= NAMES_SHOWN)
        buffer_join(list, ", ", index < NAMES_SHOWN ? text : "...");
}

static const char *names_describe(struct arena *arena, const struct route_hostname *names, size_t count)
{
    struct buffer list = {0};
    for (size_t i = 0; i < count; i++)
        list_add(&list, i, names[i].name.text);
    return buffer_finish(&list, arena);
}

static void point_at(struct arena *arena, struct diagnostic *explanation, const struct listener *listener,
                     struct mark mark)
{
    explanation->related = listener_position(listener, mark);
    explanation->related_message = listener_describe(arena, listener, NULL);
}

/* The listener's own domain under its wildcard, or the reverse: the commonest mistake. */
static bool explain_apex(struct arena *arena, const struct listener *listener, const struct route_hostname *written,
                         struct diagnostic *explanation)
{
    struct hostname own = listener->spec->hostname, name = written->name;
    if (hostname_equal(own, name) || !hostname_equal(hostname_base(own), hostname_base(name)))
        return false;
    bool wild = hostname_is_wildcard(own);
    explanation->message =
        arena_format(arena, "%s does not cover %s", wild ? own.text : name.text, wild ? name.text : own.text);
    if (wild)
        explanation->fix = arena_format(arena, "a wildcard excludes its apex: add a listener with hostname %s%s to %s",
                                        name.text, listener->spec->terminates ? " and a certificate for that name" : "",
                                        listener_object(listener)->id);
    else
        explanation->fix =
            arena_format(arena, "a wildcard excludes its apex: add %s to the Route's hostnames", own.text);
    return true;
}

/* A hostname that is a slip away from one that the listener takes, or NULL. */
static const char *near_hostname(struct arena *arena, struct hostname own, struct hostname name)
{
    if (!hostname_is_wildcard(own))
        return spelling_consider(&(struct spelling){.word = name.text}, own.text) ? own.text : NULL;
    for (struct hostname tail = hostname_parent(name); tail.length; tail = hostname_parent(tail))
        if (spelling_consider(&(struct spelling){.word = tail.text}, hostname_base(own).text))
            return arena_format(arena, "%.*s%s", (int)(tail.text - name.text), name.text, hostname_base(own).text);
    return NULL;
}

static bool explain_slip(struct arena *arena, const struct listener *listener, const struct route_hostname *written,
                         struct diagnostic *explanation)
{
    const char *near = near_hostname(arena, listener->spec->hostname, written->name);
    if (!near)
        return false;
    explanation->message =
        arena_format(arena, "%s does not cover %s", listener->spec->hostname.text, written->name.text);
    explanation->fix =
        arena_format(arena, "did you mean %s? Otherwise add a listener for %s", near, written->name.text);
    return true;
}

typedef bool (*diagnosis)(struct arena *, const struct listener *, const struct route_hostname *, struct diagnostic *);

static bool diagnose(struct arena *arena, const struct link *link, const struct listener *listener, diagnosis test,
                     const struct route_hostname *names, size_t count, struct diagnostic *explanation)
{
    for (size_t i = 0; i < count && i < LISTENERS_SEARCHED; i++) {
        if (test(arena, listener, &names[i], explanation)) {
            explanation->position = route_position(link, names[i].mark);
            point_at(arena, explanation, listener, listener->spec->hostname_mark);
            return true;
        }
    }
    return false;
}

/*
 * A listener that has the hostname but stops the Route at an earlier step says more than those that lack it.
 * One of another protocol does not: plain HTTP is no way to mend a Route that was meant for HTTPS.
 */
static bool explain_blocked(struct arena *arena, const struct link *link, const struct route_hostname *written,
                            struct diagnostic *explanation)
{
    struct suffix_search search = suffix_index_intersecting(&link->parent->index, written->name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        const struct listener *listener = &link->parent->listeners[entry->value];
        enum reason reason = listener_try_intersecting(link, listener);
        bool comparable =
            listener->spec->protocol == link->listener->spec->protocol ||
            (listener->spec->protocol == PROTOCOL_HTTPS && link->listener->spec->protocol == PROTOCOL_HTTP);
        if (!comparable || reason == REASON_ACCEPTED)
            continue;
        *explanation = explain_trial(arena, link, listener, reason);
        explanation->message = arena_format(arena, "listener %s covers %s, but %s", listener->spec->name,
                                            written->name.text, explanation->message);
        return true;
    }
    return false;
}

static bool open_to(const struct link *link, const struct listener *listener)
{
    return !listener->spec->bad_hostname &&
           listener_try_intersecting(link, listener) >= REASON_NO_MATCHING_LISTENER_HOSTNAME;
}

static struct diagnostic explain_hinge(struct arena *arena, const struct link *link, const struct listener *listener,
                                       const struct route_hostname *names, size_t count)
{
    const char *question =
        arena_format(arena, "listener %s, for %s, takes %s from namespace %s", listener->spec->name,
                     listener->spec->hostname.text, names_describe(arena, names, count), link->route->object.namespace);
    struct diagnostic explanation = explain_variable(
        arena, &link->route->object, link->route->hostnames_unset ? link->ref->target.mark : names->mark, question);
    point_at(arena, &explanation, listener, listener->spec->hostname_mark);
    return explanation;
}

struct diagnostic explain_hostnames(struct arena *arena, const struct link *link, const struct route_hostname *names,
                                    size_t count)
{
    static const diagnosis diagnoses[] = {explain_apex, explain_slip};
    const struct parent *parent = link->parent;
    struct diagnostic explanation = {.position = route_position(link, names[0].mark)};
    if (link->depends_on_variable && link_variable_listener(link, names))
        return explain_hinge(arena, link, link_variable_listener(link, names), names, 1);
    for (size_t i = 0; i < count; i++)
        if (explain_blocked(arena, link, &names[i], &explanation))
            return explanation;
    for (size_t test = 0; test < COUNT_OF(diagnoses); test++)
        for (size_t i = 0; i < searched(parent); i++)
            if (open_to(link, &parent->listeners[i]) &&
                diagnose(arena, link, &parent->listeners[i], diagnoses[test], names, count, &explanation))
                return explanation;

    struct buffer offered = {0};
    size_t open = 0;
    for (size_t i = 0; i < searched(parent) && open <= NAMES_SHOWN; i++)
        if (open_to(link, &parent->listeners[i]))
            list_add(&offered, open++, parent->listeners[i].spec->hostname.text);
    const char *wanted = names_describe(arena, names, count), *offers = buffer_finish(&offered, arena);
    explanation.message = open == 1
                              ? arena_format(arena, "%s does not cover %s", offers, wanted)
                              : arena_format(arena, "none of its listeners' hostnames (%s) covers %s", offers, wanted);
    explanation.fix = arena_format(arena, "change the hostname, or add a listener for %s to %s", names[0].name.text,
                                   parent_object(parent)->id);
    point_at(arena, &explanation, link->listener, link->listener->spec->hostname_mark);
    return explanation;
}

static struct diagnostic explain_hostname_trial(struct arena *arena, const struct link *link,
                                                const struct listener *listener)
{
    const struct route *route = link->route;
    struct diagnostic explanation = {.position = route_position(link, route->hostnames[0].mark)};
    if (!diagnose(arena, link, listener, explain_apex, route->hostnames, route->hostname_count, &explanation)) {
        explanation.message = arena_format(arena, "%s does not cover %s", listener->spec->hostname.text,
                                           names_describe(arena, route->hostnames, route->hostname_count));
        point_at(arena, &explanation, listener, listener->spec->hostname_mark);
    }
    return explanation;
}

static struct diagnostic explain_kind(struct arena *arena, const struct link *link, const struct listener *listener)
{
    static const char *const protocols[] = {
        [KIND_HTTP_ROUTE] = "HTTP or HTTPS",
        [KIND_GRPC_ROUTE] = "HTTP or HTTPS",
        [KIND_TLS_ROUTE] = "TLS",
        [KIND_TCP_ROUTE] = "TCP",
        [KIND_UDP_ROUTE] = "UDP",
    };
    const struct listener_spec *spec = listener->spec;
    enum kind kind = link->route->object.kind;
    struct diagnostic explanation = {.position = route_position(link, link->ref->section_mark)};
    if (spec->protocol == PROTOCOL_OTHER)
        return explain_listener(arena, listener);
    if (listener_refuses_kind(listener, kind)) {
        explanation.message = arena_format(arena, "on %s, the TLS listener %s carries no TCPRoute",
                                           listener_quirks(listener)->controller->title, spec->name);
        explanation.fix = "write a TLSRoute, or attach it to a listener with protocol TCP";
        point_at(arena, &explanation, listener, spec->protocol_mark);
    } else if (spec->carried >> kind & 1) {
        explanation.message = arena_format(arena, "listener %s allows %s, not %s", spec->name,
                                           kinds_describe(arena, spec->allowed), kind_name(kind));
        explanation.fix = arena_format(arena, "add kind: %s to its allowedRoutes.kinds", kind_name(kind));
        point_at(arena, &explanation, listener, spec->kinds_mark);
    } else {
        explanation.message = arena_format(arena, "the %s listener %s carries %s, not %s", spec->protocol_name,
                                           spec->name, kinds_describe(arena, spec->carried), kind_name(kind));
        explanation.fix =
            kind == KIND_UDP_ROUTE && has_quirk(listener_quirks(listener), NO_UDP)
                ? arena_format(arena, "%s serves no UDP, so publish that port through a Service of its own",
                               listener_quirks(listener)->controller->title)
                : arena_format(arena, "attach it to a listener with protocol %s", protocols[kind]);
        point_at(arena, &explanation, listener, spec->protocol_mark);
    }
    return explanation;
}

static struct diagnostic explain_not_selected(struct arena *arena, const struct link *link,
                                              const struct listener *listener)
{
    const struct parent_ref *ref = link->ref;
    const struct listener_spec *spec = listener->spec;
    struct diagnostic explanation = {0};
    if (ref->section && !text_equal(ref->section, spec->name)) {
        explanation.message = arena_format(arena, "the parentRef asks for sectionName %s", ref->section);
        explanation.fix = arena_format(arena, "write sectionName: %s", spec->name);
        explanation.position = route_position(link, ref->section_mark);
        point_at(arena, &explanation, listener, spec->mark);
    } else {
        explanation.message = arena_format(arena, "the parentRef asks for port %u, and listener %s is on port %u",
                                           (unsigned)ref->port, spec->name, (unsigned)spec->port);
        explanation.fix = arena_format(arena, "write port: %u, or remove the port", (unsigned)spec->port);
        explanation.position = route_position(link, ref->port_mark);
        point_at(arena, &explanation, listener, spec->port_mark);
    }
    return explanation;
}

/* An explanation whose line to change is in the parent, seen from the Route. */
static struct diagnostic seen_from_route(const struct link *link, struct diagnostic explanation)
{
    if (!explanation.related_message) {
        explanation.related = route_position(link, link->ref->target.mark);
        explanation.related_message = "the parentRef";
    }
    return explanation;
}

struct diagnostic explain_trial(struct arena *arena, const struct link *link, const struct listener *listener,
                                enum reason reason)
{
    const struct object *route = &link->route->object;
    const struct topology *topology = listener->parent->topology;
    if (reason == REASON_NO_MATCHING_PARENT)
        return explain_not_selected(arena, link, listener);
    if (reason == REASON_NO_MATCHING_LISTENER_HOSTNAME)
        return explain_hostname_trial(arena, link, listener);
    if (reason > REASON_NO_MATCHING_LISTENER_HOSTNAME && listener->reason != REASON_ACCEPTED)
        return seen_from_route(link, explain_listener(arena, listener));
    if (reason == REASON_REJECTED_BY_CONTROLLER)
        return explain_status(arena, route, "this parentRef", link->ref->verdict);
    if (!(listener->spec->allowed >> route->kind & 1) || listener_refuses_kind(listener, route->kind))
        return explain_kind(arena, link, listener);
    return explain_namespace(arena, topology, listener_describe(arena, listener, NULL), "allowedRoutes",
                             &listener->spec->namespaces, listener_object(listener), route, link->ref->target.mark);
}

/* A ListenerSet of this Gateway that has the listener; a parentRef to the Gateway does not see it. */
static const struct listener *listener_in_sets(const struct parent *gateway, const char *name)
{
    size_t budget = LISTENERS_SEARCHED;
    for (const struct parent *set = gateway->gateway == gateway ? gateway->next_set : NULL; set && budget;
         set = set->next_set, budget--)
        for (size_t i = 0; i < searched(set); i++)
            if (text_equal(set->listeners[i].spec->name, name))
                return &set->listeners[i];
    return NULL;
}

static struct diagnostic explain_no_listener(struct arena *arena, const struct link *link)
{
    const struct parent_ref *ref = link->ref;
    const struct object *parent = parent_object(link->parent);
    struct spelling spelling = {.word = ref->section};
    struct buffer list = {0};
    const struct listener *named = ref->section ? parent_listener(link->parent, ref->section) : NULL;
    if (named)
        return explain_not_selected(arena, link, named);
    for (size_t i = 0, fitting = 0; i < searched(link->parent); i++) {
        const struct listener *listener = &link->parent->listeners[i];
        if (!(listener->spec->carried >> link->route->object.kind & 1) && listener->spec->protocol != PROTOCOL_OTHER)
            continue;
        if (ref->section)
            spelling_consider(&spelling, listener->spec->name);
        list_add(&list, fitting++,
                 ref->section ? listener->spec->name : arena_format(arena, "%u", (unsigned)listener->spec->port));
    }
    const char *choices = buffer_finish(&list, arena);
    const struct listener *elsewhere = ref->section ? listener_in_sets(link->parent, ref->section) : NULL;
    struct diagnostic explanation = {.position =
                                         route_position(link, ref->section ? ref->section_mark : ref->port_mark),
                                     .related = object_position(parent, parent->mark),
                                     .related_message = parent->id};
    if (ref->section)
        explanation.message = arena_format(arena, "%s has no listener named %s", parent->id, ref->section);
    else if (ref->port)
        explanation.message = arena_format(arena, "%s has no listener on port %u", parent->id, (unsigned)ref->port);
    else
        explanation.message = arena_format(arena, "%s has no listeners", parent->id);
    if (elsewhere) {
        explanation.fix = arena_format(arena, "that listener is in %s: name the ListenerSet in the parentRef",
                                       listener_object(elsewhere)->id);
        point_at(arena, &explanation, elsewhere, elsewhere->spec->mark);
    } else if (spelling.best) {
        explanation.fix = arena_format(arena, "did you mean %s?", spelling.best);
    } else {
        explanation.fix =
            *choices ? arena_format(arena, "write one of: %s", choices)
                     : arena_format(arena, "add a listener for this %s to it", kind_name(link->route->object.kind));
    }
    return explanation;
}

/* Of the listeners that do not allow the Route, the one that comes closest: by kind, then by hostname. */
static const struct listener *closest_refusal(const struct link *link)
{
    const struct listener *best = link->listener;
    int best_score = -1;
    for (size_t i = 0; i < searched(link->parent); i++) {
        const struct listener *listener = &link->parent->listeners[i];
        struct hostname intersection;
        int score = 2 * (listener->spec->carried >> link->route->object.kind & 1) +
                    (!listener->spec->bad_hostname &&
                     hostname_intersect(listener->spec->hostname, link->route->hostnames[0].name, &intersection));
        if (score > best_score && listener_selected(link->ref, listener)) {
            best = listener;
            best_score = score;
        }
    }
    return best;
}

struct diagnostic explain_link(struct arena *arena, const struct topology *topology, const struct link *link)
{
    const struct route *route = link->route;
    struct diagnostic explanation;
    switch (link->reason) {
    case REASON_INVALID:
        return (struct diagnostic){.message = "none of its hostnames is valid",
                                   .fix = "correct them as the warnings say",
                                   .position = route_position(link, route->hostnames_mark)};
    case REASON_PARENT_NOT_FOUND:
        return explain_missing_parent(arena, topology, &route->object, &link->ref->target);
    case REASON_PARENT_NOT_ACCEPTED:
        explanation = seen_from_route(link, explain_parent(arena, link->parent));
        explanation.message =
            arena_format(arena, "%s is not accepted: %s", parent_object(link->parent)->id, explanation.message);
        return explanation;
    case REASON_UNKNOWN_VARIABLE:
        if (link->listener)
            return explain_hinge(arena, link, link->listener, route->hostnames, route->hostname_count);
        return link->parent ? seen_from_route(link, explain_parent(arena, link->parent))
                            : explain_variable(
                                  arena, &route->object, link->ref->target.mark,
                                  arena_format(arena, "%s is in the input", reference_id(arena, &link->ref->target)));
    case REASON_NO_MATCHING_PARENT:
        return explain_no_listener(arena, link);
    case REASON_NOT_ALLOWED_BY_LISTENERS:
        return explain_trial(arena, link, closest_refusal(link), link->reason);
    case REASON_NO_MATCHING_LISTENER_HOSTNAME:
        return explain_hostnames(arena, link, route->hostnames, route->hostname_count);
    default:
        return explain_trial(arena, link, link->listener, link->reason);
    }
}
