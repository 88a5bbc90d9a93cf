#include "diff/object_digests.h"

#include "topology/backend_refs.h"
#include "topology/explain_route.h"
#include "topology/invalid_objects.h"

const char *object_states_listener_id(struct object_states *states, const struct listener *listener)
{
    struct arena *arena = states->hasher->router->arena;
    if (!states->listener_ids)
        states->listener_ids = ARENA_NEW(arena, const char *, states->hasher->topology->listener_count);
    const char **name = &states->listener_ids[listener->number];
    if (!*name)
        *name = arena_format(arena, "listener %s of %s", listener->spec->name, listener_object(listener)->id);
    return *name;
}

static void build_index(struct object_states *states)
{
    const struct topology *topology = states->hasher->topology;
    map_reserve(&states->routes, topology->routes.count);
    for (size_t i = 0; i < topology->routes.count; i++)
        *map_slot(&states->routes, topology->routes.items[i].route->object.id) = &topology->routes.items[i];
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *parent = topology->parents.items[i];
        for (size_t j = 0; parent->gateway && j < parent->owner->listener_count; j++)
            *map_slot(&states->listeners, object_states_listener_id(states, &parent->listeners[j])) =
                &parent->listeners[j];
    }
    states->indexed = true;
}

const char *inferred_route_uncertainty(struct arena *arena, const struct object *route)
{
    return route->origin->inferred ? arena_format(arena, "%s is only inferred from the values of a chart", route->id)
                                   : NULL;
}

static bool reason_is_unknown(enum reason reason)
{
    return reason == REASON_NAMESPACE_NOT_FOUND || reason == REASON_UNKNOWN_VARIABLE;
}

/* Whether the listener loses a conflict only if its parent is the younger, which the input does not show. */
static bool may_win_conflict(const struct listener *listener)
{
    const struct listener *winner = listener->conflict;
    return winner && !winner->conflict && winner->parent != listener->parent->gateway &&
           object_may_be_older(listener_object(listener), listener_object(winner));
}

/* Whether more input could let the Route attach where it now does not, at a parent that is in the input. */
static bool attempt_is_unknown(const struct attach_attempt *attempt)
{
    return attempt->uncertain_listener || attempt->depends_on_variable || reason_is_unknown(attempt->reason) ||
           (attempt->reason == REASON_LISTENER_NOT_ACCEPTED && attempt->listener &&
            may_win_conflict(attempt->listener)) ||
           (attempt->parent && reason_is_unknown(attempt->parent->reason));
}

/* The id of the parent, or of its Gateway, if that is not in the input; else NULL. */
static const char *missing_parent(struct arena *arena, const struct attach_attempt *attempt)
{
    if (attempt->reason == REASON_PARENT_NOT_FOUND)
        return reference_id(arena, &attempt->ref->target);
    return attempt->parent && !attempt->parent->gateway
               ? reference_id(arena, &((const struct listener_set *)attempt->parent->owner)->parent)
               : NULL;
}

static const char *attempt_uncertainty(struct arena *arena, const struct topology *topology,
                                       const struct attach_attempt *attempt)
{
    const char *parent = missing_parent(arena, attempt);
    const struct object *const *left_out = parent ? map_get(&topology->inventory.left_out, parent) : NULL;
    if (parent)
        return left_out ? object_left_out(arena, *left_out)
                        : arena_format(arena, "%s is not in the input; add it with --with", parent);
    if (attempt->reason != REASON_ACCEPTED)
        return arena_format(arena, "it is not known where %s attaches: %s", attempt->route->object.id,
                            explain_attempt(arena, topology, attempt).message);
    return arena_format(arena, "%s may attach to more listeners of %s, depending on %s that the input does not have",
                        attempt->route->object.id, reference_id(arena, &attempt->ref->target),
                        attempt->uncertain_listener ? "the labels of a Namespace" : "the value of a variable");
}

static struct object_state route_state(struct object_states *states, struct arena *arena,
                                       const struct route_result *result)
{
    const struct topology *topology = states->hasher->topology;
    const struct object *route = &result->route->object;
    struct object_state state = {
        true, {hash_route(states->hasher, result->route)}, .position = object_position(route, route->mark)};
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[result->first_attempt + i];
        const char *parent = missing_parent(arena, attempt);
        if (!state.uncertainty &&
            ((parent && map_get(&topology->inventory.left_out, parent)) || attempt_is_unknown(attempt)))
            state.uncertainty = attempt_uncertainty(arena, topology, attempt);
        if (!state.rejection && attempt->reason != REASON_ACCEPTED && !attempt->implicit)
            state.rejection = explain_attempt(arena, topology, attempt).message;
    }
    return state;
}

/* Why a listener may be accepted although its Secret or its ReferenceGrant is gone; or NULL. */
static const char *certificate_uncertainty(const struct listener *listener)
{
    for (size_t i = 0; listener->reason != REASON_ACCEPTED && i < listener_certificate_count(listener); i++) {
        const struct absence *absence =
            inventory_target_absence(&listener->parent->topology->inventory, listener_object(listener),
                                     &listener->spec->certificates[i], KIND_SECRET);
        if (absence && absence->uncertainty)
            return absence->uncertainty;
    }
    return NULL;
}

struct object_state object_states_find(struct object_states *states, struct arena *arena, const char *id)
{
    const struct topology *topology = states->hasher->topology;
    if (!states->indexed)
        build_index(states);
    const struct route_result *result = map_get(&states->routes, id);
    if (result)
        return route_state(states, arena, result);
    const struct listener *listener = map_get(&states->listeners, id);
    if (listener) {
        const char *rejection = listener->reason == REASON_ACCEPTED ? NULL
                                : listener->parent->admitted        ? explain_listener(arena, listener).message
                                                                    : explain_parent(arena, listener->parent).message;
        bool unknown = reason_is_unknown(listener->reason) || reason_is_unknown(listener->parent->reason);
        struct object_state state = {true, .position = listener_position(listener, listener->spec->mark), rejection,
                                     unknown ? rejection : certificate_uncertainty(listener)};
        hash_listener_parts(states->hasher, listener, state.digest_parts);
        return state;
    }
    const struct parent *parent = map_get(&topology->parents_by_id, id);
    if (parent)
        return (struct object_state){true,
                                     .position = object_position(parent_object(parent), parent_object(parent)->mark)};
    const struct object *const *left_out = map_get(&topology->inventory.left_out, id);
    if (left_out)
        return (struct object_state){true, .position = (*left_out)->fault->position,
                                     .uncertainty = object_left_out(arena, *left_out)};
    return (struct object_state){0};
}

/* Why a parent certainly refuses the Route, or one of its backends cannot be used; else NULL. */
static const char *route_failure(struct arena *arena, const struct topology *topology,
                                 const struct route_result *result)
{
    const struct route *route = result->route;
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[result->first_attempt + i];
        if (attempt->reason != REASON_ACCEPTED && !attempt->implicit && !attempt_is_unknown(attempt) &&
            !missing_parent(arena, attempt))
            return arena_format(arena, "%s is refused: %s", route->object.id,
                                explain_attempt(arena, topology, attempt).message);
    }
    for (const struct rule *rule = route->rules; result->attachment_count && rule < route->rules + route->rule_count;
         rule++) {
        for (size_t i = 0; i < rule->backend_count; i++) {
            enum backend_state state = backend_check(topology, route, NULL, &rule->backends[i]);
            if (backend_unusable(state) && rule->backends[i].weight)
                return arena_format(arena, "%s cannot use a backend: %s", route->object.id,
                                    explain_backend(arena, topology, route, NULL, &rule->backends[i], state).message);
        }
    }
    return NULL;
}

/* Fingerprinted: the digests. */
static void summarize_route(struct gateway_hasher *hasher, const struct route_result *result,
                            struct routing_summary *summary)
{
    struct arena *arena = hasher->router->arena;
    const struct route *route = result->route;
    const struct object *object = &route->object;
    struct unknown unknown = object_unknown(object, (struct digest){0}, NULL);
    if (route->hostname_count && kind_has(object->kind, TRAIT_HOSTNAMES))
        unknown.first_hostname = route->hostnames[0].name.text;
    size_t before = summary->unknowns.count;
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &hasher->topology->attempts.items[result->first_attempt + i];
        unknown.parent = missing_parent(arena, attempt);
        if (!unknown.parent && !attempt_is_unknown(attempt))
            continue;
        struct digest own = hash_route(hasher, route),
                      above = attempt->parent ? hash_parent(hasher, attempt->parent) : own;
        digester_digest(&hasher->digester, own);
        digester_digest(&hasher->digester, above);
        digester_number(&hasher->digester, i << 8 | attempt->reason);
        unknown.digest = digester_finish(&hasher->digester);
        unknown.uncertainty = attempt_uncertainty(arena, hasher->topology, attempt);
        VECTOR_PUSH(&summary->unknowns, unknown);
    }
    unknown.parent = NULL;
    unknown.uncertainty = !result->attachment_count ? NULL
                          : object->has_variable    ? object_variable_uncertainty(arena, object)
                                                    : inferred_route_uncertainty(arena, object);
    if (unknown.uncertainty) {
        unknown.digest = hash_route(hasher, route);
        VECTOR_PUSH(&summary->unknowns, unknown);
        return;
    }
    if (object->origin->inferred && result->attempt_count && summary->unknowns.count == before) { /* it may attach */
        unknown.digest = hash_route(hasher, route);
        unknown.uncertainty = inferred_route_uncertainty(arena, object);
        VECTOR_PUSH(&summary->unknowns, unknown);
    }
    const char *failure = route_failure(arena, hasher->topology, result);
    if (failure)
        VECTOR_PUSH(&summary->broken_routes, (struct diagnostic){.level = LEVEL_WARNING,
                                                                 .position = unknown.position,
                                                                 .message = failure,
                                                                 .object_id = object->id,
                                                                 .caution = true});
}

/* For an object that is left out or has a variable. Fingerprinted: the digest, and so the message of the fault. */
static struct unknown unknown_from_text(struct gateway_hasher *hasher, const struct object *object)
{
    struct arena *arena = hasher->router->arena;
    digester_text(&hasher->digester, object->id);
    digester_text(&hasher->digester, object->origin->canonical);
    if (object->fault)
        digester_text(&hasher->digester, object->fault->message);
    return object_unknown(object, digester_finish(&hasher->digester),
                          object->fault ? object_left_out(arena, object) : object_variable_uncertainty(arena, object));
}

/* Whether an object that is left out is only a copy of a Route or a Gateway that is deployed. */
static bool is_undeployed_copy(struct object_states *states, const struct object *object)
{
    if (!object->origin->undeployed)
        return false;
    if (!states->indexed)
        build_index(states);
    const struct route_result *result = map_get(&states->routes, object->id);
    const struct parent *parent = map_get(&states->hasher->topology->parents_by_id, object->id);
    return (result || parent) &&
           object_replaces_undeployed(result ? &result->route->object : parent_object(parent), object);
}

void object_states_summarize(struct object_states *states, struct routing_summary *summary)
{
    struct gateway_hasher *hasher = states->hasher;
    const struct topology *topology = hasher->topology;
    for (size_t i = 0; i < topology->routes.count; i++)
        summarize_route(hasher, &topology->routes.items[i], summary);
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct object *object = parent_object(topology->parents.items[i]);
        if (object->has_variable && topology->parents.items[i]->selected)
            VECTOR_PUSH(&summary->unknowns, unknown_from_text(hasher, object));
    }
    for (size_t i = 0; i < topology->inventory.invalid.count; i++) {
        const struct object *object = topology->inventory.invalid.items[i];
        if (kind_has(object->kind, TRAIT_ISSUER) || object->kind == KIND_DNS_POLICY ||
            is_undeployed_copy(states, object) ||
            ((kind_is_route(object->kind) || kind_has_listeners(object->kind)) &&
             !left_out_may_add_names(topology, object)))
            continue;
        VECTOR_PUSH(&summary->unknowns, unknown_from_text(hasher, object));
    }
}

void object_states_free(struct object_states *states)
{
    map_free(&states->routes);
    map_free(&states->listeners);
}
