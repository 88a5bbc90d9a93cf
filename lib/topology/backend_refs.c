#include "topology/backend_refs.h"

#include "base/buffer.h"
#include "base/text.h"
#include "manifest/other/service.h"
#include "topology/controller_status.h"

enum { PORTS_SHOWN = 6, DEFINITIONS_TRIED = 64 };

const char *const backend_state_names[] = {"ok", "unknown", "port-not-found", "ref-not-permitted", "unresolved"};

bool backend_is_service(const struct backend *backend)
{
    return text_equal(backend->target.kind, "Service") &&
           (!*backend->target.group || text_equal(backend->target.group, "core"));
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
    const struct status_condition *verdict = ref ? status_visible(topology, ref->references) : NULL;
    return verdict && verdict->accepted == value ? verdict : NULL;
}

static enum backend_state check_port(const struct object_list *link, uint16_t port, bool udp)
{
    enum backend_state state = link && port ? BACKEND_PORT_NOT_FOUND : BACKEND_UNKNOWN;
    for (size_t tried = 0; link && port; link = link->next) {
        const struct service *service = (const struct service *)link->object;
        if (tried++ == DEFINITIONS_TRIED)
            return BACKEND_UNKNOWN;
        for (size_t i = 0; i < service->port_count; i++) {
            if (service->ports[i].number != port)
                continue;
            if (service->ports[i].udp == udp && !service->external_name)
                return BACKEND_OK;
            state = BACKEND_UNKNOWN; /* controllers differ on those */
        }
        state = service->any_port ? BACKEND_UNKNOWN : state;
    }
    return state;
}

static bool in_name(char byte)
{
    return ascii_alphanumeric(byte) || byte == '-';
}

/* Controllers write namespace/name, name.namespace.svc or the name in quotes; a bare word may be one of their own. */
static bool names_backend(const char *message, const struct reference *target)
{
    size_t length = strlen(target->name), before = strlen(target->namespace) + 1;
    for (const char *at = message; length && (at = strstr(at, target->name)); at++) {
        if (at == message || in_name(at[-1]) || in_name(at[length]))
            continue;
        if (at[-1] == '"' ||
            (at[-1] == '/' && (size_t)(at - message) >= before && text_starts(at - before, target->namespace)) ||
            (at[length] == '.' && text_starts(at + length + 1, target->namespace)))
            return true;
    }
    return false;
}

/* The condition is of the whole Route, so it must name the backend, or the Route must refer to nothing else. */
static bool is_blamed(const struct status_condition *verdict, const struct route *route, const struct backend *backend)
{
    bool alone = list_has("BackendNotFound, PortNotFound, RefNotPermitted, InvalidKind", verdict->reason),
         ambiguous = false;
    bool of_port =
        strstr(verdict->reason, "Port") || strstr(verdict->message, "port ") || strstr(verdict->message, "Port ");
    for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
        alone &= !rule->filtered;
        for (const struct backend *other = rule->backends; other < rule->backends + rule->backend_count; other++) {
            bool namesake = text_equal(other->target.name, backend->target.name);
            bool same = namesake && text_equal(other->target.namespace, backend->target.namespace);
            alone &= same && other->port == backend->port;
            ambiguous |= same ? other->port != backend->port && of_port
                              : namesake && !strstr(verdict->message, backend->target.namespace);
        }
    }
    return alone || (!ambiguous && names_backend(verdict->message, &backend->target));
}

enum backend_state backend_check(const struct topology *topology, const struct route *route,
                                 const struct parent_ref *ref, const struct backend *backend)
{
    const struct status_condition *unresolved = references_resolved(topology, ref, false);
    bool resolved = references_resolved(topology, ref, true);
    enum tristate permitted =
        resolved ? TRISTATE_YES : inventory_permits(&topology->inventory, &route->object, &backend->target);
    /* Istio does not check the port, so a status that is content does not settle it. */
    enum backend_state state = permitted == TRISTATE_NO ? BACKEND_NOT_PERMITTED
                                                        : check_port(backend_services(topology, backend), backend->port,
                                                                     route->object.kind == KIND_UDP_ROUTE);
    if (backend_unusable(state))
        return state;
    if (unresolved && is_blamed(unresolved, route, backend))
        return BACKEND_UNRESOLVED;
    return resolved || (state == BACKEND_OK && permitted == TRISTATE_YES) ? BACKEND_OK : BACKEND_UNKNOWN;
}

static struct diagnostic explain_port(struct arena *arena, const struct service *service, const struct object *route,
                                      const struct backend *backend)
{
    const struct service_port *meant = NULL;
    struct buffer list = {0};
    size_t fitting = 0;
    for (const struct service_port *port = service->ports; port < service->ports + service->port_count; port++) {
        if (port->udp != (route->kind == KIND_UDP_ROUTE))
            continue;
        meant = !meant && port->target == backend->port ? port : meant;
        if (fitting++ <= PORTS_SHOWN)
            buffer_join(&list, ", ",
                        fitting <= PORTS_SHOWN ? arena_format(arena, "%u", (unsigned)port->number) : "...");
    }
    const char *ports = buffer_finish(&list, arena);
    return diagnostic_format(
        arena,
        (struct diagnostic){.fix = meant      ? arena_format(arena, "write port: %u", (unsigned)meant->number)
                                   : !fitting ? "add the port to the Service"
                                              : arena_format(arena, "write %s %s, or add the port to the Service",
                                                             fitting > 1 ? "one of" : "port:", ports),
                            .position = object_position(route, backend->port_mark),
                            .related = object_position(&service->object, service->ports_mark),
                            .related_message = service->object.id,
                            .uncertain = object_namespace_unknown(&service->object) != object_namespace_unknown(route)},
        "%s has no port %u%s", service->object.id, (unsigned)backend->port, meant ? ": that is its targetPort" : "");
}

struct diagnostic explain_backend(struct arena *arena, const struct topology *topology, const struct route *route,
                                  const struct parent_ref *ref, const struct backend *backend, enum backend_state state)
{
    const struct object *object = &route->object;
    const struct reference *target = &backend->target;
    if (state == BACKEND_PORT_NOT_FOUND)
        return explain_port(arena, (const struct service *)backend_services(topology, backend)->object, object,
                            backend);
    if (state == BACKEND_UNRESOLVED)
        return diagnostic_format(
            arena,
            (struct diagnostic){
                .fix = "mend what the controller names; --status ignore shows the result without its verdict",
                .position = object_position(object, ref->references->mark)},
            "the controller marks its references as ResolvedRefs: False%s%s%s%s", *ref->references->reason ? ", " : "",
            ref->references->reason, *ref->references->message ? ": " : "", ref->references->message);
    const char *grant = arena_format(
        arena,
        "add a ReferenceGrant in %s from {group: %s, kind: %s, namespace: %s} to {group: \"%s\", kind: %s, name: %s}",
        target->namespace, kind_group(object->kind), kind_name(object->kind), object->namespace, target->group,
        target->kind, target->name);
    return diagnostic_format(
        arena,
        (struct diagnostic){.fix =
                                object->namespace_assumed
                                    ? arena_format(arena,
                                                   "it names no namespace, so give -n with the one that it is deployed "
                                                   "to; unless that is %s, it needs a ReferenceGrant there",
                                                   target->namespace)
                                    : grant,
                            .position = object_position(object, target->mark),
                            .uncertain = object->namespace_assumed},
        "no ReferenceGrant in namespace %s lets this %s use %s", target->namespace, kind_name(object->kind),
        reference_id(arena, target));
}
