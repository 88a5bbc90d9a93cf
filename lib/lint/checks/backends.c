/* backendRefs that do not resolve: a missing Service or port, a missing ReferenceGrant, or an unsupported kind. */
#include "base/did_you_mean.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "lint/check_helpers.h"
#include "manifest/other/service.h"

/* The search for a similar name tries this many Services of a namespace, and ports of each, which limits its cost. */
enum { SERVICES_TRIED = 256, PORTS_TRIED = 64 };

struct service_search {
    struct linter *linter;
    bool indexed;
    struct map by_namespace, by_name; /* lists of the Services that no backendRef names */
    struct map suggestions;           /* by the id and the port of a missing Service, and where the Route is */
};

static int id_order_descending(const void *a, const void *b)
{
    return strcmp((*(const struct object *const *)b)->id, (*(const struct object *const *)a)->id);
}

static void index_unused(struct service_search *search)
{
    const struct topology *topology = search->linter->topology;
    struct arena *arena = search->linter->arena;
    struct map used = {0};
    map_reserve(&used, topology->aux_objects.services.count);
    for (size_t i = 0; i < topology->routes.count; i++) {
        const struct route *route = topology->routes.items[i].route;
        for (size_t rule = 0; rule < route->rule_count; rule++)
            for (size_t j = 0; j < route->rules[rule].backend_count; j++) {
                const struct object_list *attempt = backend_services(topology, &route->rules[rule].backends[j]);
                if (attempt)
                    *map_slot(&used, attempt->object->id) = search;
            }
    }
    object_vector services = {0};
    for (size_t i = 0; i < topology->aux_objects.services.count; i++)
        if (!map_get(&used, topology->aux_objects.services.items[i]->id))
            ARENA_PUSH(arena, &services, topology->aux_objects.services.items[i]);
    VECTOR_SORT(&services, id_order_descending);
    for (size_t i = 0; i < services.count; i++) {
        object_list_add(&search->by_namespace, services.items[i]->namespace, services.items[i], arena);
        object_list_add(&search->by_name, services.items[i]->name, services.items[i], arena);
    }
    map_free(&used);
    search->indexed = true;
}

/* Where a chart may create the Service, only a typo counts as similar. web-1 is not a typo for web-2. */
static bool is_typo(const char *a, const char *b)
{
    return !strpbrk(a, "0123456789") && !strpbrk(b, "0123456789") && IS_TYPO_OF(a, b);
}

static bool has_port(const struct object *object, uint16_t port)
{
    const struct service *service = (const struct service *)object;
    for (size_t i = 0; i < service->port_count && i < PORTS_TRIED; i++)
        if (service->ports[i].number == port)
            return true;
    return false;
}

/* Of several similar Services, one with the backend's port is preferred. */
static const struct object *search_similar(struct service_search *search, const struct object *route,
                                           const struct backend *backend)
{
    const struct reference *target = &backend->target;
    const struct object_list *attempt = map_get(&search->by_namespace, target->namespace);
    const struct object *first = NULL;
    bool hidden = aux_objects_incomplete(&search->linter->topology->aux_objects, target->namespace);
    for (size_t tried = 0; attempt && tried < SERVICES_TRIED; attempt = attempt->next, tried++) {
        if (!(hidden ? is_typo : names_similar)(target->name, attempt->object->name) ||
            object_is_aside(attempt->object, route))
            continue;
        if (has_port(attempt->object, backend->port))
            return attempt->object;
        first = first ? first : attempt->object;
    }
    if (first || hidden)
        return first;
    attempt = map_get(&search->by_name, target->name);
    for (size_t tried = 0; attempt && tried < SERVICES_TRIED; attempt = attempt->next, tried++)
        if (!object_is_aside(attempt->object, route))
            return attempt->object->namespace_assumed ? NULL : attempt->object;
    return NULL;
}

/* A Service that another backendRef uses is never suggested. */
static const struct object *find_similar(struct service_search *search, const struct object *route,
                                         const struct backend *backend)
{
    const struct reference *target = &backend->target;
    struct arena *arena = search->linter->arena;
    if (!search->indexed)
        index_unused(search);
    if (!map_get(&search->by_namespace, target->namespace) && !map_get(&search->by_name, target->name))
        return NULL;
    const char *file = object_file(route);
    void **slot = map_slot(&search->suggestions,
                           arena_format(arena, "%s:%u %d %.*s", reference_id(arena, target), (unsigned)backend->port,
                                        route->origin->undeployed, (int)path_test_folder(file), file));
    if (!*slot)
        *slot = ARENA_MAKE(arena, struct object_list, .object = search_similar(search, route, backend));
    return ((const struct object_list *)*slot)->object;
}

static void check_missing(struct service_search *search, const struct object *route, const struct backend *backend)
{
    const struct reference *target = &backend->target;
    struct linter *linter = search->linter;
    struct arena *arena = linter->arena;
    const struct aux_objects *aux_objects = &linter->topology->aux_objects;
    bool certain = linter->complete && !aux_objects_incomplete(aux_objects, target->namespace);
    if (variable_find(target->name) || variable_find(target->namespace))
        return;
    linter->lacks_services |= certain && !aux_objects->services.count;
    if (!aux_objects->services.count)
        return;
    const struct object *similar = linter->routes_left_out ? NULL : find_similar(search, route, backend);
    bool elsewhere = similar && !text_equal(similar->namespace, target->namespace),
         assumed = route->namespace_assumed && target->namespace == route->namespace;
    if (!certain && (!similar || variable_find(similar->name) || (elsewhere && assumed)))
        return;
    struct diagnostic finding = {RULE_BACKEND_NOT_FOUND,
                                 route,
                                 .position.mark = target->mark,
                                 .fix = "add the Service, or correct the name",
                                 .severity = certain ? LEVEL_ERROR : LEVEL_WARNING,
                                 .uncertain = object_namespace_unknown(route)};
    if (similar) {
        finding_relate_object(&finding, similar, similar->mark);
        finding.fix =
            !elsewhere
                ? arena_format(arena, "if you mean that one, write name: %s", similar->name)
                : arena_format(
                      arena,
                      "if you mean that one, write namespace: %s, and admit the Route with a ReferenceGrant there",
                      similar->namespace);
    }
    linter_report(linter, finding, "%s: %s is not in the input\n%s", route->id, reference_id(arena, target),
                  similar ? arena_format(arena, "there is a similar Service, %s, that no backendRef uses", similar->id)
                          : "");
}

static void report_backend(struct linter *linter, const struct route *route, const struct parent_ref *ref,
                           const struct backend *backend, enum backend_state state, bool certain)
{
    static const enum rule_id rules[] = {[BACKEND_PORT_NOT_FOUND] = RULE_BACKEND_PORT_NOT_FOUND,
                                         [BACKEND_NOT_PERMITTED] = RULE_BACKEND_REF_NOT_PERMITTED,
                                         [BACKEND_UNRESOLVED] = RULE_STATUS_MISMATCH};
    struct diagnostic why = explain_backend(linter->arena, linter->topology, route, ref, backend, state);
    struct diagnostic finding = finding_from_reason(rules[state], &route->object, why, route->object.mark);
    finding.severity = certain && backend->weight ? LEVEL_SILENT : LEVEL_WARNING;
    finding.group =
        certain ? NULL : arena_format(linter->arena, "%s %s", route->object.namespace, backend->target.namespace);
    linter_report(linter, finding, "%s: %s%s", route->object.id, why.message,
                  certain ? "" : ", as far as the input shows");
}

/* The core group has no kind of backend other than Service. */
static void check_kind(struct linter *linter, const struct object *route, const struct reference *target)
{
    bool core = !*target->group || list_has("core, v1", target->group);
    if (core && IS_TYPO_OF(target->kind, "Service"))
        linter_report(linter,
                      (struct diagnostic){RULE_BACKEND_NOT_FOUND, route, .position.mark = target->mark,
                                          .fix = "remove kind and group; the default is a Service"},
                      "%s: there is no kind %s in the group \"%s\"", route->id, target->kind, target->group);
}

static void check_external_name(struct linter *linter, const struct route_result *result, const struct backend *backend)
{
    const struct object_list *attempt = backend_services(linter->topology, backend);
    for (size_t i = 0; attempt && !attempt->next && ((const struct service *)attempt->object)->external_name &&
                       i < result->attempt_count;
         i++) {
        const struct attach_attempt *parent_attempt = &linter->topology->attempts.items[result->first_attempt + i];
        if (!parent_attempt->parent || !has_quirk(parent_attempt->parent->quirks, NO_EXTERNAL_NAME) ||
            references_resolved(linter->topology, parent_attempt->ref, true))
            continue;
        struct diagnostic finding = {
            RULE_CONTROLLER_UNSUPPORTED,
            &result->route->object,
            .position.mark = backend->target.mark,
            .fix = "use a Service with an EndpointSlice of your own, or the controller's own kind of backend",
            .severity = LEVEL_WARNING,
            .once = true};
        finding_relate_object(&finding, attempt->object, attempt->object->mark);
        linter_report(linter, finding,
                      "%s has a backend of type ExternalName\n%s has that type, which %s refuses as a backend",
                      finding.object->id, attempt->object->id, parent_attempt->parent->quirks->controller->title);
    }
}

/* Returns true if it reported a finding that would explain ResolvedRefs: False. `ref` is NULL for a Route of a mesh. */
static bool check_backend(struct service_search *search, const struct route_result *result,
                          const struct parent_ref *ref, const struct backend *backend)
{
    struct linter *linter = search->linter;
    const struct route *route = result->route;
    const struct inventory *inventory = &linter->topology->inventory;
    const struct reference *target = &backend->target;
    size_t before = linter->findings->count;
    enum backend_state state = backend_check(linter->topology, route, ref, backend);
    if (state == BACKEND_OK)
        return false;
    if (state == BACKEND_PORT_NOT_FOUND || (state == BACKEND_NOT_PERMITTED && ref))
        report_backend(linter, route, ref, backend, state, true);
    else if (ref && inventory_permits(inventory, &route->object, target) == TRISTATE_UNKNOWN &&
             !inventory->grants_have_variable && !variable_find(target->namespace) &&
             !variable_find(route->object.namespace) && !route->object.namespace_assumed &&
             !inventory_grant_left_out(inventory, target->namespace) &&
             !aux_objects_incomplete(&linter->topology->aux_objects, target->namespace))
        report_backend(linter, route, ref, backend, BACKEND_NOT_PERMITTED, linter->complete);
    else if (!backend_is_service(backend))
        check_kind(linter, &route->object, target);
    else if (!backend_services(linter->topology, backend))
        check_missing(search, &route->object, backend);
    else
        check_external_name(linter, result, backend);
    return linter->findings->count > before;
}

/* A mesh needs no ReferenceGrant, so only a parentRef to a Gateway counts. One with ResolvedRefs: False is preferred.
 */
static const struct parent_ref *ref_to_check(const struct topology *topology, const struct route_result *result)
{
    const struct parent_ref *chosen = NULL;
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct parent_ref *ref = topology->attempts.items[result->first_attempt + i].ref;
        chosen = !chosen || references_resolved(topology, ref, false) ? ref : chosen;
    }
    return chosen;
}

void lint_backends(struct linter *linter)
{
    const struct topology *topology = linter->topology;
    struct service_search search = {.linter = linter};
    for (size_t i = 0; i < topology->routes.count; i++) {
        const struct route *route = topology->routes.items[i].route;
        const struct parent_ref *ref = ref_to_check(topology, &topology->routes.items[i]);
        bool reported = false;
        for (size_t rule = 0; rule < route->rule_count; rule++)
            for (size_t j = 0; j < route->rules[rule].backend_count; j++)
                reported |= check_backend(&search, &topology->routes.items[i], ref, &route->rules[rule].backends[j]);
        if (!reported && references_resolved(topology, ref, false))
            report_backend(linter, route, ref, &(struct backend){.weight = 1}, BACKEND_UNRESOLVED, true);
    }
    map_free(&search.by_namespace);
    map_free(&search.by_name);
    map_free(&search.suggestions);
}
