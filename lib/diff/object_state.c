#include "diff/object_state.h"

#include "base/text.h"
#include "manifest/other/route_hint.h"
#include "topology/backend_refs.h"
#include "topology/explain_route.h"
#include "topology/invalid_objects.h"

const char *subjects_listener(struct subjects *subjects, const struct listener *listener)
{
    struct arena *arena = subjects->signer->router->arena;
    if (!subjects->listener_names)
        subjects->listener_names = ARENA_NEW(arena, const char *, subjects->signer->topology->listener_count);
    const char **name = &subjects->listener_names[listener->number];
    if (!*name)
        *name = arena_format(arena, "listener %s of %s", listener->spec->name, listener_object(listener)->id);
    return *name;
}

static void index_subjects(struct subjects *subjects)
{
    enum { AHEAD = 8 };
    const struct topology *topology = subjects->signer->topology;
    map_reserve(&subjects->routes, topology->routes.count);
    for (size_t i = 0; i < topology->routes.count; i++) {
        if (i + AHEAD < topology->routes.count)
            map_prefetch(&subjects->routes, topology->routes.items[i + AHEAD].route->object.id);
        *map_slot(&subjects->routes, topology->routes.items[i].route->object.id) = &topology->routes.items[i];
    }
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *parent = topology->parents.items[i];
        for (size_t j = 0; parent->gateway && j < parent->owner->listener_count; j++)
            *map_slot(&subjects->listeners, subjects_listener(subjects, &parent->listeners[j])) = &parent->listeners[j];
    }
    for (size_t i = 0; i < topology->companions.sketches.count; i++)
        if (!((const struct sketch *)topology->companions.sketches.items[i])->ingress)
            *map_slot(&subjects->sketches, topology->companions.sketches.items[i]->id) =
                &topology->companions.sketches.items[i];
    subjects->indexed = true;
}

const char *route_inference(struct arena *arena, const struct object *route)
{
    return route->origin->inferred ? arena_format(arena, "%s is only inferred from the values of a chart", route->id)
                                   : NULL;
}

static bool reason_is_unknown(enum reason reason)
{
    return reason == REASON_NAMESPACE_NOT_FOUND || reason == REASON_UNKNOWN_VARIABLE;
}

/* Whether more input could let the Route attach where it now does not, at a parent that is in the input. */
static bool link_is_open(const struct link *link)
{
    return link->undecided || link->hinges || reason_is_unknown(link->reason) ||
           (link->parent && reason_is_unknown(link->parent->reason));
}

/* The id of the parent, or of its Gateway, if that is not in the input; else NULL. */
static const char *missing_parent(struct arena *arena, const struct link *link)
{
    if (link->reason == REASON_PARENT_NOT_FOUND)
        return reference_id(arena, &link->ref->target);
    return link->parent && !link->parent->gateway
               ? reference_id(arena, &((const struct listener_set *)link->parent->owner)->parent)
               : NULL;
}

static const char *open_link_words(struct arena *arena, const struct topology *topology, const struct link *link)
{
    if (link->reason != REASON_ACCEPTED)
        return arena_format(arena, "it is not known where %s attaches: %s", link->route->object.id,
                            explain_link(arena, topology, link).cause);
    return arena_format(arena, "%s may attach to more listeners of %s, by %s that the input does not have",
                        link->route->object.id, reference_id(arena, &link->ref->target),
                        link->undecided ? "the labels of a Namespace" : "the value of a variable");
}

static struct standing route_standing(struct subjects *subjects, struct arena *arena, const struct route_result *result)
{
    const struct topology *topology = subjects->signer->topology;
    const struct object *route = &result->route->object;
    struct standing standing = {
        true, {sign_route(subjects->signer, result->route)}, .position = object_position(route, route->mark)};
    for (size_t i = 0; i < result->link_count; i++) {
        const struct link *link = &topology->links.items[result->first_link + i];
        const char *parent = missing_parent(arena, link);
        const struct object *const *left_out = parent ? map_get(&topology->inventory.left_out, parent) : NULL;
        if (!standing.doubt && (left_out || link_is_open(link)))
            standing.doubt = left_out ? object_left_out(arena, *left_out) : open_link_words(arena, topology, link);
        if (!standing.refusal && link->reason != REASON_ACCEPTED && !link->implicit)
            standing.refusal = explain_link(arena, topology, link).cause;
    }
    return standing;
}

struct standing subjects_standing(struct subjects *subjects, struct arena *arena, const char *subject)
{
    const struct topology *topology = subjects->signer->topology;
    if (!subjects->indexed)
        index_subjects(subjects);
    const struct route_result *result = map_get(&subjects->routes, subject);
    if (result)
        return route_standing(subjects, arena, result);
    const struct listener *listener = map_get(&subjects->listeners, subject);
    if (listener) {
        const char *refusal = listener->reason == REASON_ACCEPTED ? NULL
                              : listener->parent->admitted        ? explain_listener(arena, listener).cause
                                                                  : explain_parent(arena, listener->parent).cause;
        bool open = reason_is_unknown(listener->reason) || reason_is_unknown(listener->parent->reason);
        struct standing standing = {true, .position = listener_position(listener, listener->spec->mark), refusal,
                                    open ? refusal : NULL};
        sign_listener_facets(subjects->signer, listener, standing.facets);
        return standing;
    }
    const struct object *const *sketch = map_get(&subjects->sketches, subject);
    if (sketch)
        return (struct standing){
            true, {sign_sketch(subjects->signer, *sketch)}, .position = object_position(*sketch, (*sketch)->mark)};
    const struct parent *parent = map_get(&topology->parents_by_id, subject);
    if (parent)
        return (struct standing){true, .position = object_position(parent_object(parent), parent_object(parent)->mark)};
    const struct object *const *left_out = map_get(&topology->inventory.left_out, subject);
    if (left_out)
        return (struct standing){true, .position = (*left_out)->fault->position,
                                 .doubt = object_left_out(arena, *left_out)};
    return (struct standing){0};
}

/* Why a parent certainly refuses the Route, or one of its backends cannot be used; else NULL. */
static const char *route_failure(struct arena *arena, const struct topology *topology,
                                 const struct route_result *result)
{
    const struct route *route = result->route;
    for (size_t i = 0; i < result->link_count; i++) {
        const struct link *link = &topology->links.items[result->first_link + i];
        if (link->reason != REASON_ACCEPTED && !link->implicit && !link_is_open(link) && !missing_parent(arena, link))
            return arena_format(arena, "%s is refused: %s", route->object.id,
                                explain_link(arena, topology, link).cause);
    }
    for (const struct rule *rule = route->rules; result->attachment_count && rule < route->rules + route->rule_count;
         rule++) {
        for (size_t i = 0; i < rule->backend_count; i++) {
            enum backend_state state = backend_judge(topology, route, NULL, &rule->backends[i]);
            if (backend_unusable(state) && rule->backends[i].weight)
                return arena_format(arena, "%s cannot use a backend: %s", route->object.id,
                                    explain_backend(arena, topology, route, NULL, &rule->backends[i], state).cause);
        }
    }
    return NULL;
}

static void doubt_route(struct subjects *subjects, const struct route_result *result, doubt_vector *doubts)
{
    struct signer *signer = subjects->signer;
    struct arena *arena = signer->router->arena;
    const struct route *route = result->route;
    struct doubt doubt = {.object = &route->object,
                          .hostname = route->hostname_count && kind_has_hostnames(route->object.kind)
                                          ? route->hostnames[0].name.text
                                          : NULL};
    for (size_t i = 0; i < result->link_count; i++) {
        const struct link *link = &signer->topology->links.items[result->first_link + i];
        doubt.parent = missing_parent(arena, link);
        if (!doubt.parent && !link_is_open(link))
            continue;
        struct digest own = sign_route(signer, route), above = link->parent ? sign_parent(signer, link->parent) : own;
        digester_digest(&signer->digester, own);
        digester_digest(&signer->digester, above);
        digester_number(&signer->digester, i << 8 | link->reason);
        doubt.digest = digester_finish(&signer->digester);
        doubt.why = doubt.parent ? arena_format(arena, "%s is on neither side", doubt.parent)
                                 : open_link_words(arena, signer->topology, link);
        VECTOR_PUSH(doubts, doubt);
    }
    doubt.parent = NULL;
    doubt.why = !result->attachment_count ? NULL
                : route->object.variable
                    ? arena_format(arena, "%s has a variable without a value; give it with --var", route->object.id)
                    : route_inference(arena, &route->object);
    doubt.futile = !doubt.why;
    doubt.why = doubt.why ? doubt.why : route_failure(arena, signer->topology, result);
    if (!doubt.why)
        return;
    doubt.digest = sign_route(signer, route);
    doubt.digest.words[1] += doubt.futile;
    VECTOR_PUSH(doubts, doubt);
}

static void doubt_sketch(struct signer *signer, const struct sketch *sketch, doubt_vector *doubts)
{
    const char *why = "that may make Routes or listeners, which are not evaluated";
    VECTOR_PUSH(doubts, (struct doubt){sign_sketch(signer, &sketch->object), &sketch->object,
                                       sketch->hostnames.count ? sketch->hostnames.items[0] : NULL, .why = why,
                                       sketch->hostnames});
}

void subjects_doubt(struct subjects *subjects, doubt_vector *doubts)
{
    struct signer *signer = subjects->signer;
    const struct topology *topology = signer->topology;
    struct arena *arena = signer->router->arena;
    for (size_t i = 0; i < topology->routes.count; i++)
        doubt_route(subjects, &topology->routes.items[i], doubts);
    for (size_t i = 0; i < topology->companions.sketches.count; i++)
        if (!((const struct sketch *)topology->companions.sketches.items[i])->ingress)
            doubt_sketch(signer, (const struct sketch *)topology->companions.sketches.items[i], doubts);
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct object *object = parent_object(topology->parents.items[i]);
        if (!object->variable || !topology->parents.items[i]->selected)
            continue;
        digester_text(&signer->digester, object->id);
        digester_text(&signer->digester, object->origin->canonical);
        VECTOR_PUSH(doubts,
                    (struct doubt){digester_finish(&signer->digester), object,
                                   .why = arena_format(arena, "%s has a variable without a value; give it with --var",
                                                       object->id)});
    }
    for (size_t i = 0; i < topology->inventory.rejects.count; i++) {
        const struct object *object = topology->inventory.rejects.items[i];
        if (kind_is_issuer(object->kind) || object->kind == KIND_DNS_POLICY ||
            ((kind_is_route(object->kind) || kind_has_listeners(object->kind)) &&
             !left_out_may_add_names(topology, object)))
            continue;
        digester_text(&signer->digester, object->id);
        digester_text(&signer->digester, object->origin->canonical);
        digester_text(&signer->digester, object->fault->message);
        VECTOR_PUSH(doubts,
                    (struct doubt){digester_finish(&signer->digester), object, .why = object_left_out(arena, object)});
    }
}

void subjects_free(struct subjects *subjects)
{
    map_free(&subjects->routes);
    map_free(&subjects->listeners);
    map_free(&subjects->sketches);
}
