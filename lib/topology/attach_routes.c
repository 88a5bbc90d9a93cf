#include "topology/attach_routes.h"

#include "base/text.h"
#include "topology/allowed_namespaces.h"
#include "topology/controller_status.h"
#include "topology/parents.h"
#include "topology/variable_dependence.h"

#include <stdlib.h>

/* The budget grows with the Routes, since each may attach to all 64 listeners that a Gateway can have. */
enum { ATTACHMENTS_FREE = 1000 * 1000, ATTACHMENTS_PER_ROUTE = 64 };

bool listener_selected(const struct parent_ref *ref, const struct listener *listener)
{
    return (!ref->port || ref->port == listener->spec->port) &&
           (!ref->section || text_equal(ref->section, listener->spec->name));
}

/* Runs the steps before the hostname. If all pass, returns the reason of the hostname step. */
static enum reason steps_before_hostname(const struct attach_attempt *attempt, const struct listener *listener)
{
    const struct object *route = &attempt->route->object;
    const struct topology *topology = listener->parent->topology;
    if (!listener_selected(attempt->ref, listener))
        return REASON_NO_MATCHING_PARENT;
    if (!(listener->spec->allowed >> route->kind & 1) || listener_refuses_kind(listener, route->kind))
        return REASON_NOT_ALLOWED_BY_LISTENERS;
    enum tristate answer =
        namespace_admitted(topology, &listener->spec->namespaces, listener_object(listener), route->namespace);
    if (answer == TRISTATE_NO)
        return REASON_NOT_ALLOWED_BY_LISTENERS;
    if (answer == TRISTATE_UNKNOWN && !status_accepts(topology, attempt->ref->verdict))
        return REASON_NAMESPACE_NOT_FOUND;
    return listener->spec->bad_hostname ? REASON_LISTENER_NOT_ACCEPTED : REASON_NO_MATCHING_LISTENER_HOSTNAME;
}

static enum reason steps_after_hostname(const struct attach_attempt *attempt, const struct listener *listener)
{
    if (listener->reason != REASON_ACCEPTED && listener->reason != REASON_REJECTED_BY_CONTROLLER)
        return REASON_LISTENER_NOT_ACCEPTED;
    return status_excludes(listener->parent->topology, attempt->ref->verdict) ? REASON_REJECTED_BY_CONTROLLER
                                                                              : listener->reason;
}

enum reason listener_try(const struct attach_attempt *attempt, const struct listener *listener)
{
    enum reason reason = steps_before_hostname(attempt, listener);
    struct hostname intersection;
    for (size_t i = 0; reason == REASON_NO_MATCHING_LISTENER_HOSTNAME && i < attempt->route->hostname_count; i++)
        if (hostname_intersect(listener->spec->hostname, attempt->route->hostnames[i].name, &intersection))
            return steps_after_hostname(attempt, listener);
    return reason;
}

enum reason listener_try_intersecting(const struct attach_attempt *attempt, const struct listener *listener)
{
    enum reason reason = steps_before_hostname(attempt, listener);
    return reason == REASON_NO_MATCHING_LISTENER_HOSTNAME ? steps_after_hostname(attempt, listener) : reason;
}

enum reason attempt_try_hostname(const struct attach_attempt *attempt, struct hostname name)
{
    enum reason furthest = REASON_NO_MATCHING_PARENT;
    struct suffix_search search = suffix_index_intersecting(&attempt->parent->index, name);
    for (const struct suffix_entry *entry; furthest != REASON_ACCEPTED && (entry = suffix_search_next(&search));) {
        enum reason reason = listener_try_intersecting(attempt, &attempt->parent->listeners[entry->value]);
        furthest = reason > furthest ? reason : furthest;
    }
    return furthest;
}

bool route_hostname_attached(const struct topology *topology, const struct route_result *result,
                             const struct route_hostname *written)
{
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[result->first_attempt + i];
        if (attempt->reason == REASON_ACCEPTED && attempt_try_hostname(attempt, written->name) == REASON_ACCEPTED)
            return true;
    }
    return false;
}

bool route_admitted(const struct topology *topology, const struct route_result *result, const struct listener *listener)
{
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[result->first_attempt + i];
        if (attempt->parent == listener->parent && listener_try_intersecting(attempt, listener) == REASON_ACCEPTED)
            return true;
    }
    return false;
}

static void keep_furthest(struct attach_attempt *attempt, const struct listener *listener, enum reason reason)
{
    if (reason > attempt->reason ||
        (reason == attempt->reason && (!attempt->listener || listener < attempt->listener))) {
        attempt->reason = reason;
        attempt->listener = listener;
    }
}

static void spend_budget(struct topology *topology, const struct route *route)
{
    if (topology->budget)
        topology->budget--;
    else
        topology->too_many = route;
}

static void add_attachment(struct topology *topology, const struct attach_attempt *attempt,
                           const struct listener *listener, const struct route_hostname *written)
{
    struct attachment attachment = {
        .route = attempt->route, .written = written, .ref = attempt->ref, .listener = listener};
    if (listener->port)
        hostname_intersect(listener->spec->hostname, written->name, &attachment.hostname);
    if (listener->covers_other) {
        const struct listener *chosen = port_choose(listener->port, attachment.hostname);
        attachment.shadowed_by = chosen == listener ? NULL : chosen;
    }
    VECTOR_PUSH(&topology->attachments, attachment);
    spend_budget(topology, attempt->route);
}

/* For a listener that intersects `written`. */
static void try_listener(struct topology *topology, struct attach_attempt *attempt, struct listener *listener,
                         const struct route_hostname *written)
{
    uint32_t route_number = (uint32_t)topology->routes.count + 1;
    enum reason reason = steps_before_hostname(attempt, listener);
    if (reason == REASON_NAMESPACE_NOT_FOUND && !attempt->uncertain_listener)
        attempt->uncertain_listener = listener;
    if (reason != REASON_NO_MATCHING_LISTENER_HOSTNAME)
        return;
    listener->attached_routes += listener->last_route != route_number;
    listener->last_route = route_number;
    reason = steps_after_hostname(attempt, listener);
    keep_furthest(attempt, listener, reason);
    if (reason == REASON_ACCEPTED)
        add_attachment(topology, attempt, listener, written);
}

/* With a sectionName, only that listener needs to be tried. */
static void try_section(struct topology *topology, struct attach_attempt *attempt, struct parent *parent)
{
    struct listener *listener = parent_listener(parent, attempt->ref->section);
    struct hostname intersection;
    for (size_t i = 0; listener && !listener->spec->bad_hostname && i < attempt->route->hostname_count; i++)
        if (hostname_intersect(listener->spec->hostname, attempt->route->hostnames[i].name, &intersection))
            try_listener(topology, attempt, listener, &attempt->route->hostnames[i]);
    if (listener)
        keep_furthest(attempt, listener, steps_before_hostname(attempt, listener));
}

static void try_all_listeners(struct topology *topology, struct attach_attempt *attempt, struct parent *parent)
{
    for (size_t i = 0; i < attempt->route->hostname_count && !topology->too_many; i++) {
        struct suffix_search search = suffix_index_intersecting(&parent->index, attempt->route->hostnames[i].name);
        for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));)
            try_listener(topology, attempt, &parent->listeners[entry->value], &attempt->route->hostnames[i]);
    }
    /* The other listeners are tried only if no hostname matched, to find the step at which the Route stops. */
    enum reason furthest =
        parent->has_bad_hostname ? REASON_LISTENER_NOT_ACCEPTED : REASON_NO_MATCHING_LISTENER_HOSTNAME;
    for (size_t i = 0; attempt->reason < furthest && i < parent->owner->listener_count; i++)
        keep_furthest(attempt, &parent->listeners[i], steps_before_hostname(attempt, &parent->listeners[i]));
}

static void try_parent(struct topology *topology, struct attach_attempt *attempt, struct parent *parent)
{
    attempt->reason = REASON_NO_MATCHING_PARENT;
    (attempt->ref->section ? try_section : try_all_listeners)(topology, attempt, parent);
    if (attempt->reason == REASON_NAMESPACE_NOT_FOUND && !attempt->uncertain_listener)
        attempt->uncertain_listener = attempt->listener;
    const struct listener *variable_listener = attempt_variable_listener(attempt, NULL);
    attempt->depends_on_variable = variable_listener != NULL;
    if (variable_listener && attempt->reason < REASON_LISTENER_NOT_ACCEPTED) {
        attempt->reason = REASON_UNKNOWN_VARIABLE;
        attempt->listener = variable_listener;
        attempt->uncertain_listener = NULL;
    }
}

/* Among equally near definitions, prefers one that accepts the Route, so that it is refused only if all refuse. */
static struct parent *choose_parent(struct topology *topology, const struct route *route, const struct parent_ref *ref)
{
    const struct parent_definition *nearest = parent_definitions(topology, &ref->target, &route->object);
    struct attach_attempt attempt = {.route = route, .ref = ref};
    for (const struct parent_definition *candidate = nearest; candidate && nearest->next; candidate = candidate->next)
        for (size_t i = 0; candidate->parent->admitted && i < candidate->parent->owner->listener_count; i++)
            if (listener_try(&attempt, &candidate->parent->listeners[i]) == REASON_ACCEPTED)
                return candidate->parent;
    return nearest ? nearest->parent : parent_find(topology, &ref->target);
}

static void try_parent_ref(struct topology *topology, struct route_result *result, const struct parent_ref *ref,
                           bool implicit)
{
    struct parent *parent = choose_parent(topology, result->route, ref);
    if (!parent && reference_parent_kind(&ref->target) == KIND_OTHER)
        return;
    if (parent ? !parent->selected : !missing_parent_selected(topology, &ref->target)) {
        result->filtered = true;
        return;
    }
    struct attach_attempt attempt = {.route = result->route, .ref = ref, .parent = parent, .implicit = implicit};
    if (!attempt.route->hostname_count)
        attempt.reason = REASON_INVALID;
    else if (!parent)
        attempt.reason = parent_depends_on_variable(topology, &attempt.route->object, &ref->target)
                             ? REASON_UNKNOWN_VARIABLE
                             : REASON_PARENT_NOT_FOUND;
    else if (!parent->admitted)
        attempt.reason =
            parent->reason == REASON_UNKNOWN_VARIABLE ? REASON_UNKNOWN_VARIABLE : REASON_PARENT_NOT_ACCEPTED;
    else
        try_parent(topology, &attempt, parent);
    VECTOR_PUSH(&topology->attempts, attempt);
    spend_budget(topology, attempt.route);
}

static void try_default_gateway(struct topology *topology, struct route_result *result, const struct object *gateway,
                                struct arena *arena)
{
    const struct route *route = result->route;
    struct parent_ref *ref = ARENA_NEW(arena, struct parent_ref, 1);
    ref->target = (struct reference){GATEWAY_GROUP, "Gateway", gateway->namespace, gateway->name, route->object.mark};
    ref->section_mark = ref->port_mark = route->object.mark;
    parent_ref_apply_status(ref, route->statuses, route->status_count);
    try_parent_ref(topology, result, ref, true);
}

static int same_row_order(const struct attachment *a, const struct attachment *b)
{
    int order = COMPARE(a->listener->number, b->listener->number);
    return order ? order : text_compare(a->hostname.text, b->hostname.text);
}

static int preference_order(const void *left, const void *right)
{
    const struct attachment *a = left, *b = right;
    int order = same_row_order(a, b);
    order = order ? order : COMPARE(hostname_specificity(b->written->name), hostname_specificity(a->written->name));
    order = order ? order : COMPARE(a->written, b->written);
    return order ? order
                 : position_compare((struct position){.mark = a->ref->target.mark},
                                    (struct position){.mark = b->ref->target.mark});
}

/* Two hostnames or two parentRefs of a Route can lead to the same listener and name. */
static size_t drop_duplicates(struct attachment *attachments, size_t count)
{
    array_sort(attachments, count, sizeof *attachments, preference_order);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (same_row_order(&attachments[kept - 1], &attachments[i]) != 0)
            attachments[kept++] = attachments[i];
    return kept;
}

static void attach_route(struct topology *topology, const struct route *route, const object_vector *defaults,
                         struct arena *arena)
{
    struct route_result result = {.route = route,
                                  .first_attempt = (uint32_t)topology->attempts.count,
                                  .first_attachment = (uint32_t)topology->attachments.count};
    for (size_t i = 0; i < route->parent_count && !topology->too_many; i++)
        try_parent_ref(topology, &result, &route->parents[i], false);
    for (size_t i = 0; route->default_gateways && i < defaults->count && !topology->too_many; i++)
        try_default_gateway(topology, &result, defaults->items[i], arena);

    size_t count = topology->attachments.count - result.first_attachment;
    if (count > 1 && !topology->too_many)
        count = drop_duplicates(topology->attachments.items + result.first_attachment, count);
    topology->attachments.count = result.first_attachment + count;
    result.attachment_count = (uint32_t)count;
    result.attempt_count = (uint32_t)topology->attempts.count - result.first_attempt;
    VECTOR_PUSH(&topology->routes, result);
}

static struct listener *writable_listener(const struct listener *listener)
{
    return &listener->parent->listeners[listener - listener->parent->listeners];
}

static void group_by_listener(struct topology *topology, struct arena *arena)
{
    const struct attachment **next = ARENA_NEW(arena, const struct attachment *, topology->attachments.count);
    for (size_t i = 0; i < topology->attachments.count; i++)
        writable_listener(topology->attachments.items[i].listener)->attachment_count++;
    for (size_t i = 0; i < topology->attachments.count; i++) {
        struct listener *listener = writable_listener(topology->attachments.items[i].listener);
        if (!listener->attachments) {
            listener->attachments = next;
            next += listener->attachment_count;
            listener->attachment_count = 0;
        }
        listener->attachments[listener->attachment_count++] = &topology->attachments.items[i];
    }
}

void routes_attach(struct topology *topology, struct arena *arena)
{
    object_vector defaults = {0};
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *parent = topology->parents.items[i];
        if (parent->gateway == parent && parent_gateway(parent)->is_default)
            VECTOR_PUSH(&defaults, parent_object(parent));
    }
    const object_vector *objects = &topology->inventory.objects;
    size_t routes = objects->count - topology->inventory.non_routes.count;
    topology->budget = ATTACHMENTS_FREE + routes * ATTACHMENTS_PER_ROUTE;
    VECTOR_RESERVE(&topology->routes, routes);
    VECTOR_RESERVE(&topology->attempts, routes);
    VECTOR_RESERVE(&topology->attachments, routes);
    for (size_t i = 0; i < objects->count && !topology->too_many; i++)
        if (kind_is_route(objects->items[i]->kind))
            attach_route(topology, (const struct route *)objects->items[i], &defaults, arena);
    group_by_listener(topology, arena);
    free(defaults.items);
}
