#include "topology/merge_listeners.h"

#include "base/text.h"
#include "manifest/other/traefik_envoy_settings.h"
#include "topology/controller_status.h"
#include "topology/listener_conflicts.h"
#include "topology/traefik_entry_points.h"
#include "topology/unsupported_listeners.h"

#include <stdlib.h>

typedef VECTOR(struct listener *) listener_vector;
typedef VECTOR(struct parent *) parent_vector;

struct port_group {
    uint16_t number;
    listener_vector listeners; /* in order of precedence */
};

/* The ports of one Gateway, or of several that are merged. */
struct port_groups {
    struct map by_number;
    VECTOR(struct port_group *) list;
    const struct entry_points *entry_points;
};

enum tristate listener_certificates_permitted(const struct listener *listener)
{
    const struct listener_spec *spec = listener->spec;
    size_t count = listener_certificate_count(listener);
    enum tristate best = count ? TRISTATE_NO : TRISTATE_YES;
    for (size_t i = 0; i < count; i++) {
        enum tristate permitted = inventory_permits(&listener->parent->topology->inventory, listener_object(listener),
                                                    &spec->certificates[i]);
        best = permitted > best ? permitted : best;
    }
    return best;
}

static void finish_listener(struct listener *listener, struct arena *arena)
{
    const struct parent *parent = listener->parent;
    if (listener->reason == REASON_ACCEPTED && listener->spec->terminates)
        listener_check_tls(listener, arena);
    if (listener->reason != REASON_ACCEPTED)
        return;
    if (listener_certificates_permitted(listener) == TRISTATE_NO)
        listener->reason = REASON_REF_NOT_PERMITTED;
    else if (parent->reason != REASON_ACCEPTED || status_refuses(parent->topology, listener->spec->verdict))
        listener->reason = REASON_REJECTED_BY_CONTROLLER;
}

static bool belongs_to_port(const struct listener *listener, bool secure)
{
    enum protocol protocol = listener->spec->protocol;
    return listener->reason == REASON_ACCEPTED && protocol_has_hostnames(protocol) &&
           secure == (protocol != PROTOCOL_HTTP);
}

/* The search first returns the names that this one covers, including itself. */
static bool covers_other(const struct suffix_index *index, struct hostname name)
{
    struct suffix_search search = suffix_index_intersecting(index, name);
    suffix_search_next(&search);
    const struct suffix_entry *second = suffix_search_next(&search);
    return second && hostname_covers(name, suffix_entry_name(second));
}

/* False if no listener of the group belongs to it. */
static bool build_port(struct port *port, const listener_vector *group, bool secure, struct arena *arena)
{
    size_t count = 0;
    for (size_t i = 0; i < group->count; i++)
        count += belongs_to_port(group->items[i], secure);
    if (!count)
        return false;
    *port = (struct port){.secure = secure,
                          .listeners = ARENA_NEW(arena, struct listener *, count),
                          .index.entries = ARENA_NEW(arena, struct suffix_entry, count)};
    for (size_t i = 0; i < group->count; i++) {
        struct listener *listener = group->items[i];
        if (!belongs_to_port(listener, secure))
            continue;
        listener->port = port;
        port->number = listener->spec->port;
        port->gateway = port->gateway ? port->gateway : listener->parent->gateway;
        port->listeners[port->index.count] = listener;
        port->index.entries[port->index.count] = suffix_entry_of(listener->spec->hostname, port->index.count);
        port->index.count++;
    }
    suffix_index_sort(&port->index);
    suffix_index_hash(&port->index, arena);
    for (size_t i = 0; i < count; i++) {
        struct hostname name = port->listeners[i]->spec->hostname;
        port->listeners[i]->covers_other = hostname_is_wildcard(name) && covers_other(&port->index, name);
    }
    return true;
}

static void resolve_port(const struct port_group *group, struct arena *arena)
{
    struct listener **listeners = group->listeners.items;
    size_t count = group->listeners.count;
    bool known = group->number != 0; /* ports that are variables may or may not be equal */
    for (size_t start = 0, end = 0; known && start < count; start = end) {
        while (end < count && listeners[end]->parent->gateway == listeners[start]->parent->gateway)
            end++;
        conflicts_resolve(listeners + start, end - start);
    }
    if (known && listeners[0]->parent->gateway != listeners[count - 1]->parent->gateway)
        conflicts_resolve_merged(listeners, count);
    for (size_t i = 0; i < count; i++)
        finish_listener(listeners[i], arena);
}

static int group_order(const void *a, const void *b)
{
    return COMPARE((*(struct port_group *const *)a)->number, (*(struct port_group *const *)b)->number);
}

static void finish_set(struct parent *set)
{
    bool any = false, any_rejected = false;
    for (size_t i = 0; i < set->owner->listener_count; i++) {
        any |= set->listeners[i].reason == REASON_ACCEPTED;
        any_rejected |= set->listeners[i].reason == REASON_REJECTED_BY_CONTROLLER;
    }
    if (!any && (set->reason == REASON_ACCEPTED || !any_rejected))
        set->reason = REASON_LISTENERS_NOT_VALID;
}

static void add_listener(struct port_groups *groups, struct listener *listener, struct arena *arena)
{
    const struct listener_spec *spec = listener->spec;
    listener->reason = spec->protocol == PROTOCOL_OTHER || spec->miscased ? REASON_UNSUPPORTED_PROTOCOL
                       : spec->fault                                      ? REASON_INVALID
                                                                          : REASON_ACCEPTED;
    if (listener->reason == REASON_ACCEPTED && !quirks_is_spec(listener_quirks(listener)))
        listener_check_port(listener, groups->entry_points, arena);
    if (listener->reason != REASON_ACCEPTED)
        return;
    if (has_quirk(listener_quirks(listener), ENTRY_POINTS))
        listener->public_port = entry_points_publish(groups->entry_points, spec->port);
    void **slot = map_place(&groups->by_number, &spec->port, sizeof spec->port);
    if (!*slot) {
        *slot = arena_duplicate(arena, &(struct port_group){.number = spec->port}, sizeof(struct port_group));
        VECTOR_PUSH(&groups->list, *slot);
    }
    VECTOR_PUSH(&((struct port_group *)*slot)->listeners, listener);
}

static void add_listeners(struct port_groups *groups, struct parent *parent, struct arena *arena)
{
    for (size_t i = 0; parent->admitted && i < parent->owner->listener_count; i++)
        add_listener(groups, &parent->listeners[i], arena);
}

/* For Gateways that share one proxy, and so its ports. */
static void merge_proxy(struct parent *const *gateways, size_t count, const struct entry_points *entry_points,
                        struct arena *arena)
{
    struct port_groups groups = {.entry_points = entry_points};
    for (size_t i = 0; i < count; i++) {
        add_listeners(&groups, gateways[i], arena);
        for (struct parent *set = gateways[i]->next_set; set; set = set->next_set)
            add_listeners(&groups, set, arena);
    }

    VECTOR_SORT(&groups.list, group_order);
    struct port *ports = ARENA_NEW(arena, struct port, 2 * groups.list.count);
    size_t port_count = 0;
    for (size_t i = 0; i < groups.list.count; i++) {
        resolve_port(groups.list.items[i], arena);
        port_count += build_port(&ports[port_count], &groups.list.items[i]->listeners, false, arena);
        port_count += build_port(&ports[port_count], &groups.list.items[i]->listeners, true, arena);
        free(groups.list.items[i]->listeners.items);
    }
    for (size_t i = 0; i < count; i++) {
        gateways[i]->ports = ports;
        gateways[i]->port_count = port_count;
        for (struct parent *set = gateways[i]->next_set; set; set = set->next_set)
            if (set->admitted)
                finish_set(set);
    }
    free(groups.list.items);
    map_free(&groups.by_number);
}

/* Folders that each define the same Gateway are separate deployments, so nothing is merged then. */
static bool is_merged(const struct parent *gateway)
{
    const struct topology *topology = gateway->topology;
    const struct reference *parameters = gateway->gateway_class ? &gateway->gateway_class->parameters : NULL;
    if (!has_quirk(gateway->quirks, MERGES_GATEWAYS) || !parameters || !parameters->name ||
        topology->inventory.overridden.count)
        return false;
    const struct object_list *proxy =
        aux_objects_find(&topology->aux_objects, "EnvoyProxy", parameters->namespace, parameters->name);
    bool merged = proxy && text_equal(parameters->kind, "EnvoyProxy");
    for (; merged && proxy; proxy = proxy->next)
        merged = ((const struct envoy_proxy *)proxy->object)->merge_mark.line != 0;
    return merged;
}

void listeners_merge(const struct topology *topology, struct arena *arena)
{
    struct map by_class = {0};
    struct entry_points entry_points = {0};
    entry_points_gather(&entry_points, &topology->aux_objects, arena);
    for (size_t i = 0; i < topology->parents.count; i++) {
        struct parent *parent = topology->parents.items[i];
        if (parent->gateway != parent)
            continue;
        if (!is_merged(parent)) {
            merge_proxy(&parent, 1, &entry_points, arena);
            continue;
        }
        parent_vector **merged = (parent_vector **)map_slot(&by_class, parent_gateway(parent)->class_name);
        *merged = *merged ? *merged : ARENA_NEW(arena, parent_vector, 1);
        ARENA_PUSH(arena, *merged, parent);
    }
    for (size_t i = 0; i < by_class.capacity; i++) {
        const parent_vector *merged = by_class.entries[i].value;
        if (merged)
            merge_proxy(merged->items, merged->count, &entry_points, arena);
    }
    map_free(&by_class);
}
