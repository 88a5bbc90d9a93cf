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

static struct position route_position(const struct attach_attempt *attempt, struct mark mark)
{
    return object_position(&attempt->route->object, mark);
}

/* A diagnostic without a message, at `mark` in the Route, that points to `related` in the listener. */
static struct diagnostic route_and_listener(struct arena *arena, const struct attach_attempt *attempt, struct mark mark,
                                            const struct listener *listener, struct mark related)
{
    return (struct diagnostic){.position = route_position(attempt, mark),
                               .related = listener_position(listener, related),
                               .related_message = listener_describe(arena, listener, NULL)};
}

static size_t listeners_searched(const struct parent *parent)
{
    return parent->owner->listener_count < LISTENERS_SEARCHED ? parent->owner->listener_count : LISTENERS_SEARCHED;
}

static const char *names_describe(struct arena *arena, const struct route_hostname *names, size_t count)
{
    struct buffer list = {0};
    for (size_t i = 0; i < count; i++)
        buffer_join_first(&list, i, NAMES_SHOWN, names[i].name.text);
    return buffer_finish(&list, arena);
}

/* Returns the fix if the two hostnames differ by one particular mistake, else NULL. */
typedef const char *mismatch_test(struct arena *arena, const struct listener *listener, struct hostname name);

/* One is a wildcard and the other is its apex. This is the commonest mistake. */
static const char *apex_fix(struct arena *arena, const struct listener *listener, struct hostname name)
{
    struct hostname own = listener->spec->hostname;
    if (hostname_equal(own, name) || !hostname_equal(hostname_base(own), hostname_base(name)))
        return NULL;
    if (!hostname_is_wildcard(own))
        return arena_format(arena, "a wildcard excludes its apex: add %s to the Route's hostnames", own.text);
    return arena_format(arena, "a wildcard excludes its apex: add a listener with hostname %s%s to %s", name.text,
                        listener->spec->terminates ? " and a certificate for that name" : "",
                        listener_object(listener)->id);
}

/* The name is a typo for one that the listener covers. */
static const char *typo_fix(struct arena *arena, const struct listener *listener, struct hostname name)
{
    struct hostname base = hostname_base(listener->spec->hostname);
    bool wildcard = hostname_is_wildcard(listener->spec->hostname);
    for (struct hostname tail = wildcard ? hostname_parent(name) : name; tail.length; tail = hostname_parent(tail)) {
        if (IS_TYPO_OF(tail.text, base.text))
            return arena_format(arena, "did you mean %.*s%s? Otherwise add a listener for %s",
                                (int)(tail.text - name.text), name.text, base.text, name.text);
        if (!wildcard)
            break;
    }
    return NULL;
}

/* Explains the first of `names` that the test finds a fix for. The result has no message if there is none. */
static struct diagnostic find_mismatch(struct arena *arena, const struct attach_attempt *attempt,
                                       const struct listener *listener, mismatch_test *test,
                                       const struct route_hostname *names, size_t count)
{
    struct hostname own = listener->spec->hostname;
    for (const struct route_hostname *name = names; name < names + count && name - names < LISTENERS_SEARCHED; name++) {
        const char *fix = test(arena, listener, name->name);
        if (!fix)
            continue;
        struct diagnostic why = route_and_listener(arena, attempt, name->mark, listener, listener->spec->hostname_mark);
        bool reversed = test == apex_fix && !hostname_is_wildcard(own);
        why.fix = fix;
        return diagnostic_format(arena, why, "%s does not cover %s", reversed ? name->name.text : own.text,
                                 reversed ? own.text : name->name.text);
    }
    return (struct diagnostic){0};
}

/*
 * A listener that covers the hostname but refuses the Route for another reason explains more than those that do not
 * cover it. One of another protocol does not: plain HTTP is no fix for a Route that was meant for HTTPS.
 */
static const struct listener *covering_listener(const struct attach_attempt *attempt, struct hostname name)
{
    enum protocol wanted = attempt->listener->spec->protocol;
    struct suffix_search search = suffix_index_intersecting(&attempt->parent->index, name);
    for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
        const struct listener *listener = &attempt->parent->listeners[entry->value];
        enum protocol protocol = listener->spec->protocol;
        if ((protocol == wanted || (protocol == PROTOCOL_HTTPS && wanted == PROTOCOL_HTTP)) &&
            listener_try_intersecting(attempt, listener) != REASON_ACCEPTED)
            return listener;
    }
    return NULL;
}

static bool allows_route(const struct attach_attempt *attempt, const struct listener *listener)
{
    return !listener->spec->bad_hostname &&
           listener_try_intersecting(attempt, listener) >= REASON_NO_MATCHING_LISTENER_HOSTNAME;
}

static struct diagnostic explain_variable_listener(struct arena *arena, const struct attach_attempt *attempt,
                                                   const struct listener *listener, const struct route_hostname *names,
                                                   size_t count)
{
    const struct route *route = attempt->route;
    const char *question =
        arena_format(arena, "listener %s (%s) accepts %s from namespace %s", listener->spec->name,
                     listener->spec->hostname.text, names_describe(arena, names, count), route->object.namespace);
    struct diagnostic why = explain_variable(
        arena, &route->object, route->hostnames_unset ? attempt->ref->target.mark : names->mark, question);
    why.related = listener_position(listener, listener->spec->hostname_mark);
    why.related_message = listener_describe(arena, listener, NULL);
    return why;
}

struct diagnostic explain_hostnames(struct arena *arena, const struct attach_attempt *attempt,
                                    const struct route_hostname *names, size_t count)
{
    static mismatch_test *const tests[] = {apex_fix, typo_fix};
    const struct parent *parent = attempt->parent;
    const struct listener *listener = attempt->depends_on_variable ? attempt_variable_listener(attempt, names) : NULL;
    struct diagnostic why = {0};
    if (listener)
        return explain_variable_listener(arena, attempt, listener, names, 1);
    for (size_t i = 0; i < count; i++) {
        if (!(listener = covering_listener(attempt, names[i].name)))
            continue;
        why = explain_at_listener(arena, attempt, listener, listener_try_intersecting(attempt, listener));
        return diagnostic_format(arena, why, "listener %s covers %s, but %s", listener->spec->name, names[i].name.text,
                                 why.message);
    }
    for (size_t test = 0; test < COUNT_OF(tests); test++)
        for (size_t i = 0; !why.message && i < listeners_searched(parent); i++)
            if (allows_route(attempt, &parent->listeners[i]))
                why = find_mismatch(arena, attempt, &parent->listeners[i], tests[test], names, count);
    if (why.message)
        return why;

    struct buffer list = {0};
    size_t allowing = 0;
    for (size_t i = 0; i < listeners_searched(parent) && allowing <= NAMES_SHOWN; i++)
        if (allows_route(attempt, &parent->listeners[i]))
            buffer_join_first(&list, allowing++, NAMES_SHOWN, parent->listeners[i].spec->hostname.text);
    const char *wanted = names_describe(arena, names, count), *available = buffer_finish(&list, arena);
    why = route_and_listener(arena, attempt, names->mark, attempt->listener, attempt->listener->spec->hostname_mark);
    why.fix = arena_format(arena, "change the hostname, or add a listener for %s to %s if that is meant to publish it",
                           names->name.text, parent_object(parent)->id);
    return allowing == 1
               ? diagnostic_format(arena, why, "%s does not cover %s", available, wanted)
               : diagnostic_format(arena, why, "none of its listeners' hostnames (%s) covers %s", available, wanted);
}

static struct diagnostic explain_not_covered(struct arena *arena, const struct attach_attempt *attempt,
                                             const struct listener *listener)
{
    const struct route *route = attempt->route;
    struct diagnostic why = find_mismatch(arena, attempt, listener, apex_fix, route->hostnames, route->hostname_count);
    if (why.message)
        return why;
    why = route_and_listener(arena, attempt, route->hostnames->mark, listener, listener->spec->hostname_mark);
    return diagnostic_format(arena, why, "%s does not cover %s", listener->spec->hostname.text,
                             names_describe(arena, route->hostnames, route->hostname_count));
}

static struct diagnostic explain_kind(struct arena *arena, const struct attach_attempt *attempt,
                                      const struct listener *listener)
{
    static const char *const protocols[] = {
        [KIND_HTTP_ROUTE] = "HTTP or HTTPS",
        [KIND_GRPC_ROUTE] = "HTTP or HTTPS",
        [KIND_TLS_ROUTE] = "TLS",
        [KIND_TCP_ROUTE] = "TCP",
        [KIND_UDP_ROUTE] = "UDP",
    };
    const struct listener_spec *spec = listener->spec;
    const char *controller = listener_quirks(listener)->controller->title;
    enum kind kind = attempt->route->object.kind;
    if (spec->protocol == PROTOCOL_OTHER)
        return explain_listener(arena, listener);
    struct diagnostic why =
        route_and_listener(arena, attempt, attempt->ref->section_mark, listener, spec->protocol_mark);
    if (listener_refuses_kind(listener, kind)) {
        why.fix = "write a TLSRoute, or attach it to a listener with protocol TCP";
        return diagnostic_format(arena, why, "on %s, the TLS listener %s carries no TCPRoute", controller, spec->name);
    }
    if (spec->carried >> kind & 1) {
        why.related.mark = spec->kinds_mark;
        why.fix = arena_format(arena, "add kind: %s to its allowedRoutes.kinds", kind_name(kind));
        return diagnostic_format(arena, why, "listener %s allows %s, not %s", spec->name,
                                 kinds_describe(arena, spec->allowed), kind_name(kind));
    }
    why.fix =
        kind == KIND_UDP_ROUTE && has_quirk(listener_quirks(listener), NO_UDP)
            ? arena_format(arena, "%s serves no UDP, so publish that port through a Service of its own", controller)
            : arena_format(arena, "attach it to a listener with protocol %s", protocols[kind]);
    return diagnostic_format(arena, why, "the %s listener %s carries %s, not %s", spec->protocol_name, spec->name,
                             kinds_describe(arena, spec->carried), kind_name(kind));
}

static struct diagnostic explain_not_selected(struct arena *arena, const struct attach_attempt *attempt,
                                              const struct listener *listener)
{
    const struct parent_ref *ref = attempt->ref;
    const struct listener_spec *spec = listener->spec;
    if (ref->section && !text_equal(ref->section, spec->name)) {
        struct diagnostic why = route_and_listener(arena, attempt, ref->section_mark, listener, spec->mark);
        why.fix = arena_format(arena, "write sectionName: %s", spec->name);
        return diagnostic_format(arena, why, "the parentRef asks for sectionName %s", ref->section);
    }
    struct diagnostic why = route_and_listener(arena, attempt, ref->port_mark, listener, spec->port_mark);
    why.fix = arena_format(arena, "write port: %u", (unsigned)spec->port);
    return diagnostic_format(arena, why, "the parentRef asks for port %u, and listener %s is on port %u",
                             (unsigned)ref->port, spec->name, (unsigned)spec->port);
}

/* For an explanation whose line to change is in the parent: adds the parentRef as the related position. */
static struct diagnostic with_parent_ref(const struct attach_attempt *attempt, struct diagnostic why)
{
    if (!why.related_message) {
        why.related = route_position(attempt, attempt->ref->target.mark);
        why.related_message = "the parentRef";
    }
    return why;
}

struct diagnostic explain_at_listener(struct arena *arena, const struct attach_attempt *attempt,
                                      const struct listener *listener, enum reason reason)
{
    const struct object *route = &attempt->route->object;
    const struct topology *topology = listener->parent->topology;
    if (reason == REASON_NO_MATCHING_PARENT)
        return explain_not_selected(arena, attempt, listener);
    if (reason == REASON_NO_MATCHING_LISTENER_HOSTNAME)
        return explain_not_covered(arena, attempt, listener);
    if (reason > REASON_NO_MATCHING_LISTENER_HOSTNAME && listener->reason != REASON_ACCEPTED)
        return with_parent_ref(attempt, explain_listener(arena, listener));
    if (reason == REASON_REJECTED_BY_CONTROLLER)
        return explain_status(arena, route, "this parentRef", attempt->ref->verdict);
    if (!(listener->spec->allowed >> route->kind & 1) || listener_refuses_kind(listener, route->kind))
        return explain_kind(arena, attempt, listener);
    return explain_namespace(arena, topology, listener_describe(arena, listener, NULL), "allowedRoutes",
                             &listener->spec->namespaces, listener_object(listener), route, attempt->ref->target.mark);
}

/* The listener of that name in a ListenerSet of this Gateway. A parentRef to the Gateway does not reach it. */
static const struct listener *listener_in_sets(const struct parent *gateway, const char *name)
{
    size_t budget = LISTENERS_SEARCHED;
    for (const struct parent *set = gateway->gateway == gateway ? gateway->next_set : NULL; set && budget;
         set = set->next_set, budget--)
        for (size_t i = 0; i < listeners_searched(set); i++)
            if (text_equal(set->listeners[i].spec->name, name))
                return &set->listeners[i];
    return NULL;
}

static struct diagnostic explain_no_listener(struct arena *arena, const struct attach_attempt *attempt)
{
    const struct parent_ref *ref = attempt->ref;
    const struct object *parent = parent_object(attempt->parent);
    struct spelling spelling = {.word = ref->section};
    struct buffer list = {0};
    const struct listener *named = ref->section ? parent_listener(attempt->parent, ref->section) : NULL;
    if (named)
        return explain_not_selected(arena, attempt, named);
    for (size_t i = 0, count = 0; i < listeners_searched(attempt->parent); i++) {
        const struct listener *listener = &attempt->parent->listeners[i];
        if (!(listener->spec->carried >> attempt->route->object.kind & 1) && listener->spec->protocol != PROTOCOL_OTHER)
            continue;
        if (ref->section)
            spelling_consider(&spelling, listener->spec->name);
        buffer_join_first(&list, count++, NAMES_SHOWN,
                          ref->section ? listener->spec->name
                                       : arena_format(arena, "%u", (unsigned)listener->spec->port));
    }
    const char *choices = buffer_finish(&list, arena);
    const struct listener *elsewhere = ref->section ? listener_in_sets(attempt->parent, ref->section) : NULL;
    struct diagnostic why = {.position = route_position(attempt, ref->section ? ref->section_mark : ref->port_mark),
                             .related = object_position(parent, parent->mark),
                             .related_message = parent->id};
    if (elsewhere) {
        why = route_and_listener(arena, attempt, ref->section_mark, elsewhere, elsewhere->spec->mark);
        why.fix = arena_format(arena, "that listener is in %s: name the ListenerSet in the parentRef",
                               listener_object(elsewhere)->id);
    } else {
        why.fix =
            spelling.best ? arena_format(arena, "did you mean %s?", spelling.best)
            : *choices
                ? arena_format(arena, "add that listener, or if another is meant for this Route, write one of: %s",
                               choices)
                : arena_format(arena, "add a listener for this %s to it", kind_name(attempt->route->object.kind));
    }
    return ref->section ? diagnostic_format(arena, why, "%s has no listener named %s", parent->id, ref->section)
           : ref->port ? diagnostic_format(arena, why, "%s has no listener on port %u", parent->id, (unsigned)ref->port)
                       : diagnostic_format(arena, why, "%s has no listeners", parent->id);
}

/* Of the listeners that do not allow the Route, the one that comes closest: by kind, then by hostname. */
static const struct listener *closest_listener(const struct attach_attempt *attempt)
{
    const struct listener *best = attempt->listener;
    int best_score = -1;
    for (size_t i = 0; i < listeners_searched(attempt->parent); i++) {
        const struct listener *listener = &attempt->parent->listeners[i];
        struct hostname intersection;
        int score = 2 * (int)(listener->spec->carried >> attempt->route->object.kind & 1) +
                    (!listener->spec->bad_hostname &&
                     hostname_intersect(listener->spec->hostname, attempt->route->hostnames[0].name, &intersection));
        if (score > best_score && listener_selected(attempt->ref, listener)) {
            best = listener;
            best_score = score;
        }
    }
    return best;
}

struct diagnostic explain_attempt(struct arena *arena, const struct topology *topology,
                                  const struct attach_attempt *attempt)
{
    const struct route *route = attempt->route;
    struct diagnostic why;
    switch (attempt->reason) {
    case REASON_INVALID:
        return (struct diagnostic){.message = "none of its hostnames is valid",
                                   .fix = "correct them as the warnings say",
                                   .position = route_position(attempt, route->hostnames_mark)};
    case REASON_PARENT_NOT_FOUND:
        return explain_missing_parent(arena, topology, &route->object, &attempt->ref->target);
    case REASON_PARENT_NOT_ACCEPTED:
        why = with_parent_ref(attempt, explain_parent(arena, attempt->parent));
        return diagnostic_format(arena, why, "%s is not %s\n%s", parent_object(attempt->parent)->id,
                                 attempt->parent->gateway ? "accepted" : "known to be accepted", why.message);
    case REASON_UNKNOWN_VARIABLE:
        if (attempt->listener)
            return explain_variable_listener(arena, attempt, attempt->listener, route->hostnames,
                                             route->hostname_count);
        if (attempt->parent)
            return with_parent_ref(attempt, explain_parent(arena, attempt->parent));
        return explain_variable(arena, &route->object, attempt->ref->target.mark,
                                arena_format(arena, "%s is in the input", reference_id(arena, &attempt->ref->target)));
    case REASON_NO_MATCHING_PARENT:
        return explain_no_listener(arena, attempt);
    case REASON_NOT_ALLOWED_BY_LISTENERS:
        return explain_at_listener(arena, attempt, closest_listener(attempt), attempt->reason);
    case REASON_NO_MATCHING_LISTENER_HOSTNAME:
        return explain_hostnames(arena, attempt, route->hostnames, route->hostname_count);
    default:
        return explain_at_listener(arena, attempt, attempt->listener, attempt->reason);
    }
}
