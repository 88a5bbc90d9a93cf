#include "ingress/backend_port.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/other/service.h"

/* ingress-nginx also accepts the targetPort, and uses the first port that fits (controller.go, serviceEndpoints). */
static bool port_fits(const struct ingress_controller *controller, const struct ingress_backend *backend,
                      const struct service_port *port)
{
    if (backend->port_name)
        return text_compare(port->name, backend->port_name) == 0 ||
               (controller->nginx && text_compare(port->target_name, backend->port_name) == 0);
    return backend->port && (port->number == backend->port || (controller->nginx && port->target == backend->port));
}

struct upstream upstream_resolve(const struct ingress_controller *controller, const struct ingress_backend *backend)
{
    const struct object_list *found = backend->resource
                                          ? NULL
                                          : aux_objects_find(&controller->topology->aux_objects, "Service",
                                                             backend->target.namespace, backend->target.name);
    struct upstream upstream = {backend, backend->port, BACKEND_UNKNOWN, found != NULL};
    if (!found) {
        const struct absence *absence = inventory_absence(&controller->topology->inventory, KIND_SERVICE,
                                                          backend->target.namespace, backend->target.name, NULL);
        if (absence && !backend->resource && !absence->uncertainty && !absence->counterpart->origin->undeployed)
            upstream.state = BACKEND_NOT_FOUND;
        return upstream;
    }
    const struct service *service = (const struct service *)found->object;
    for (size_t i = 0; i < service->port_count; i++)
        if (port_fits(controller, backend, &service->ports[i]))
            return (struct upstream){backend, service->ports[i].number, BACKEND_OK, true};
    bool stated = backend->port || (backend->port_name && !variable_find(backend->port_name));
    upstream.state = stated && !service->any_port && !found->next ? BACKEND_PORT_NOT_FOUND : BACKEND_UNKNOWN;
    return upstream;
}

const char *upstream_key(struct arena *arena, const struct ingress_backend *backend)
{
    return arena_format(arena, "%s/%s:%u%s", backend->target.namespace, backend->target.name, (unsigned)backend->port,
                        backend->port_name ? backend->port_name : "");
}
