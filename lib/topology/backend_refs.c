#include "topology/backend_refs.h"

#include "base/buffer.h"
#include "base/text.h"
#include "manifest/other/service.h"
#include "topology/controller_status.h"
#include "topology/explain_listener.h"

enum { PORTS_SHOWN = 6, DEFINITIONS_TRIED = 64 };

const char *const backend_state_names[] = {"ok",         "unknown",  "port-not-found", "ref-not-permitted",
                                           "unresolved", "not-found"};

bool backend_is_service(const struct backend *backend)
{
    return reference_is_core(&backend->target) && text_equal(backend->target.kind, "Service");
}

const struct object_list *backend_services(const struct topology *topology, const struct backend *backend)
{
    return topology->aux_objects.services.count && backend_is_service(backend)
               ? aux_objects_find(&topology->aux_objects, "Service", backend->target.namespace, backend->target.name)
               : NULL;
}

const struct status_condition *references_resolved(const struct topology *topology, const struct parent_ref *ref,
                                                   bool value)
{
    const struct status_condition *condition = ref ? status_visible(topology, ref->references) : NULL;
    return condition && condition->accepted == value ? condition : NULL;
}

static enum backend_state check_port(const struct object_list *services, uint16_t port, bool udp)
{
    enum backend_state state = services && port ? BACKEND_PORT_NOT_FOUND : BACKEND_UNKNOWN;
    for (size_t tried = 0; services && port; services = services->next) {
        const struct service *service = (const struct service *)services->object;
        if (tried++ == DEFINITIONS_TRIED)
            return BACKEND_UNKNOWN;
        for (size_t i = 0; i < service->port_count; i++) {
            if (service->ports[i].number != port)
                continue;
            if (service->ports[i].udp == udp && !service->external_name)
                return BACKEND_OK;
            state = BACKEND_UNKNOWN; /* controllers differ on ExternalName, and on the other protocol */
        }
        state = service->any_port ? BACKEND_UNKNOWN : state;
    }
    return state;
}

static bool is_name_byte(char byte)
{
    return ascii_alphanumeric(byte) || byte == '-';
}

/* Controllers write namespace/name, name.namespace.svc or the quoted name. A bare match may be an ordinary word. */
static bool names_backend(const char *message, const struct reference *target)
{
    size_t length = strlen(target->name), before = strlen(target->namespace) + 1;
    for (const char *at = message; length && (at = strstr(at, target->name)); at++) {
        if (at == message || is_name_byte(at[-1]) || is_name_byte(at[length]))
            continue;
        if (at[-1] == '"' ||
            (at[-1] == '/' && (size_t)(at - message) >= before && text_starts(at - before, target->namespace)) ||
            (at[length] == '.' && text_starts(at + length + 1, target->namespace)))
            return true;
    }
    return false;
}

/* The condition covers the whole Route, so it must name the backend, or the Route must refer to nothing else. */
static bool condition_is_about(const struct status_condition *condition, const struct route *route,
                               const struct backend *backend)
{
    bool alone = list_has("BackendNotFound, PortNotFound, RefNotPermitted, InvalidKind", condition->reason),
         ambiguous = false;
    bool about_port =
        strstr(condition->reason, "Port") || strstr(condition->message, "port ") || strstr(condition->message, "Port ");
    for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
        alone &= !rule->filtered;
        for (const struct backend *other = rule->backends; other < rule->backends + rule->backend_count; other++) {
            bool same_name = text_equal(other->target.name, backend->target.name);
            bool same = same_name && text_equal(other->target.namespace, backend->target.namespace);
            alone &= same && other->port == backend->port;
            ambiguous |= same ? other->port != backend->port && about_port
                              : same_name && !strstr(condition->message, backend->target.namespace);
        }
    }
    return alone || (!ambiguous && names_backend(condition->message, &backend->target));
}

enum backend_state backend_check(const struct topology *topology, const struct route *route,
                                 const struct parent_ref *ref, const struct backend *backend)
{
    const struct status_condition *unresolved = references_resolved(topology, ref, false);
    bool resolved = references_resolved(topology, ref, true);
    enum tristate permitted =
        resolved ? TRISTATE_YES : inventory_permits(&topology->inventory, &route->object, &backend->target);
    const struct object_list *services = backend_services(topology, backend);
    if (services && route->object.origin->undeployed && map_get(&topology->aux_objects.replaced, services->object->id))
        services = NULL; /* it may be applied together with either definition */
    /* Istio does not check the port, so ResolvedRefs: True does not prove that it exists. */
    enum backend_state state = permitted == TRISTATE_NO
                                   ? BACKEND_NOT_PERMITTED
                                   : check_port(services, backend->port, route->object.kind == KIND_UDP_ROUTE);
    if (backend_unusable(state))
        return state;
    if (!services && !resolved && backend_is_service(backend) &&
        inventory_absence(&topology->inventory, KIND_SERVICE, backend->target.namespace, backend->target.name,
                          &route->object))
        return BACKEND_NOT_FOUND;
    if (unresolved && condition_is_about(unresolved, route, backend))
        return BACKEND_UNRESOLVED;
    return resolved || (state == BACKEND_OK && permitted == TRISTATE_YES) ? BACKEND_OK : BACKEND_UNKNOWN;
}

static struct diagnostic explain_port(struct arena *arena, const struct service *service, const struct object *route,
                                      const struct backend *backend)
{
    const struct service_port *intended = NULL;
    struct buffer list = {0};
    size_t count = 0;
    for (const struct service_port *port = service->ports; port < service->ports + service->port_count; port++) {
        if (port->udp != (route->kind == KIND_UDP_ROUTE))
            continue;
        intended = !intended && port->target == backend->port ? port : intended;
        buffer_join_first(&list, count++, PORTS_SHOWN, arena_format(arena, "%u", (unsigned)port->number));
    }
    const char *ports = buffer_finish(&list, arena);
    struct diagnostic why = {.position = object_position(route, backend->port_mark),
                             .related = object_position(&service->object, service->ports_mark),
                             .related_message = service->object.id,
                             .uncertain =
                                 object_namespace_unknown(&service->object) != object_namespace_unknown(route)};
    why.fix = intended ? arena_format(arena, "write port: %u", (unsigned)intended->number)
              : !count ? "add the port to the Service"
                       : arena_format(arena, "write %s %s, or add the port to the Service",
                                      count > 1 ? "one of" : "port:", ports);
    return diagnostic_format(arena, why, "%s has no port %u\n%s", service->object.id, (unsigned)backend->port,
                             intended ? "that is its targetPort" : "");
}

struct diagnostic explain_backend(struct arena *arena, const struct topology *topology, const struct route *route,
                                  const struct parent_ref *ref, const struct backend *backend, enum backend_state state)
{
    const struct object *object = &route->object;
    const struct reference *target = &backend->target;
    if (state == BACKEND_PORT_NOT_FOUND)
        return explain_port(arena, (const struct service *)backend_services(topology, backend)->object, object,
                            backend);
    if (state == BACKEND_NOT_FOUND)
        return diagnostic_format(arena, (struct diagnostic){.position = object_position(object, target->mark)},
                                 "only the other version has %s", reference_id(arena, target));
    if (state == BACKEND_UNRESOLVED)
        return explain_condition(arena, object, "cannot resolve its references", "ResolvedRefs", ref->references);
    struct diagnostic why = {.position = object_position(object, target->mark),
                             .fix = grant_fix(arena, object, target),
                             .uncertain = object->namespace_assumed};
    return diagnostic_format(arena, why,
                             "a backendRef needs a ReferenceGrant\nnone in namespace %s lets this %s use %s",
                             target->namespace, kind_name(object->kind), reference_id(arena, target));
}
