#include "topology/traefik_entry_points.h"

#include "base/text.h"
#include "manifest/other/service.h"

/* With more instances than this, the entry points are treated as unknown, to bound the cost. */
enum { INSTANCES_MAX = 32 };

static bool selects(const struct service *service, const struct traefik *traefik)
{
    bool all = service->selector.count && text_equal(service->object.namespace, traefik->object.namespace);
    for (size_t i = 0; all && i < service->selector.count; i++) {
        const struct pair *label = pairs_find(traefik->labels, service->selector.items[i].key);
        all = label && text_equal(label->value, service->selector.items[i].value);
    }
    return all;
}

/* Prefers an exposed Service, and then the lowest port, so that the order of the input does not matter. */
static void publish(struct entry_point_port *port, const struct service *service)
{
    for (const struct service_port *own = service->ports; own < service->ports + service->port_count; own++) {
        bool targets = own->target_name ? text_compare(own->target_name, port->entry->port_name) == 0
                                        : own->target == port->entry->port;
        if (own->number && targets &&
            (!port->published || service->exposed > port->exposed ||
             (service->exposed == port->exposed && own->number < port->published))) {
            port->published = own->number;
            port->exposed = service->exposed;
        }
    }
}

static int port_order(const void *left, const void *right)
{
    const struct entry_point_port *a = left, *b = right;
    int order = COMPARE(a->entry->port, b->entry->port);
    order = order ? order : COMPARE(a->entry->udp, b->entry->udp);
    order = order ? order : COMPARE(a->entry->tls, b->entry->tls);
    order = order ? order : COMPARE((uint16_t)(a->published - 1), (uint16_t)(b->published - 1));
    return order ? order : strcmp(a->entry->name, b->entry->name);
}

void entry_points_gather(struct entry_points *entry_points, const struct aux_objects *aux_objects, struct arena *arena)
{
    entry_points->incomplete = !aux_objects->traefiks.count || aux_objects->traefiks.count > INSTANCES_MAX;
    for (size_t i = 0; aux_objects->traefiks.count <= INSTANCES_MAX && i < aux_objects->traefiks.count; i++) {
        const struct traefik *traefik = (const struct traefik *)aux_objects->traefiks.items[i];
        size_t first = entry_points->list.count;
        entry_points->incomplete |= traefik->incomplete;
        for (size_t j = 0; j < traefik->entry_count; j++)
            ARENA_PUSH(arena, &entry_points->list,
                       (struct entry_point_port){&traefik->entries[j], &traefik->object, traefik->entries[j].exposed});
        for (size_t j = 0; j < aux_objects->services.count; j++) {
            const struct service *service = (const struct service *)aux_objects->services.items[j];
            for (size_t port = first; port < entry_points->list.count && selects(service, traefik); port++)
                publish(&entry_points->list.items[port], service);
        }
    }
    VECTOR_SORT(&entry_points->list, port_order);
    size_t kept = 0;
    for (size_t i = 0; i < entry_points->list.count; i++)
        if (!kept || entry_points->list.items[kept - 1].entry->port != entry_points->list.items[i].entry->port)
            entry_points->list.items[kept++] = entry_points->list.items[i];
    entry_points->list.count = kept;
}

const struct entry_point_port *entry_points_find(const struct entry_points *entry_points, uint16_t port)
{
    for (size_t i = 0; i < entry_points->list.count; i++)
        if (entry_points->list.items[i].entry->port == port)
            return &entry_points->list.items[i];
    return NULL;
}
