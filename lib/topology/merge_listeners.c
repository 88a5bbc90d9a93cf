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

/* False if none of the listeners, which all have one port number, belongs to it. */
static bool build_port(struct port *port, struct listener *const *listeners, size_t total, bool secure,
                       struct arena *arena)
{
    size_t count = 0;
    for (size_t i = 0; i < total; i++)
        count += belongs_to_port(listeners[i], secure);
    if (!count)
        return false;
    *port = (struct port){.secure = secure,
                          .listeners = ARENA_NEW(arena, struct listener *, count),
                          .index.entries = ARENA_NEW(arena, struct suffix_entry, count)};
    for (size_t i = 0; i < total; i++) {
        struct listener *listener = listeners[i];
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

static void resolve_port(struct listener **listeners, size_t count, struct arena *arena)
{
    bool known = listeners[0]->spec->port != 0; /* ports that are variables may or may not be equal */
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

static int port_order(const void *left, const void *right)
{
    const struct listener *a = *(struct listener *const *)left, *b = *(struct listener *const *)right;
    return a->spec->port != b->spec->port ? COMPARE(a->spec->port, b->spec->port)
                                          : COMPARE(a->precedence, b->precedence);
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

/* Adds the listener to `usable` unless it is invalid, or its controller refuses its protocol or port. */
static void add_listener(listener_vector *usable, struct listener *listener, const struct entry_points *entry_points,
                         struct arena *arena)
{
    const struct listener_spec *spec = listener->spec;
    listener->reason = spec->protocol == PROTOCOL_OTHER || spec->miscased ? REASON_UNSUPPORTED_PROTOCOL
                       : spec->fault                                      ? REASON_INVALID
                                                                          : REASON_ACCEPTED;
    if (listener->reason == REASON_ACCEPTED)
        listener_check_port(listener, entry_points, arena);
    if (listener->reason != REASON_ACCEPTED)
        return;
    const struct entry_point_port *entry_point =
        has_quirk(listener_quirks(listener), ENTRY_POINTS) ? entry_points_find(entry_points, spec->port) : NULL;
    if (entry_point && entry_point->published)
        listener->public_port = entry_point->published;
    listener->precedence = (uint32_t)usable->count;
    VECTOR_PUSH(usable, listener);
}

/* For Gateways that share one proxy, and so its ports. */
static void merge_proxy(struct parent *const *gateways, size_t count, const struct entry_points *entry_points,
                        struct arena *arena)
{
    listener_vector usable = {0};
    for (size_t i = 0; i < count; i++)
        for (struct parent *parent = gateways[i]; parent; parent = parent->next_set)
            for (size_t j = 0; parent->admitted && j < parent->owner->listener_count; j++)
                add_listener(&usable, &parent->listeners[j], entry_points, arena);
    VECTOR_SORT(&usable, port_order);

    size_t numbers = 0, port_count = 0;
    for (size_t i = 0; i < usable.count; i++)
        numbers += !i || usable.items[i]->spec->port != usable.items[i - 1]->spec->port;
    struct port *ports = ARENA_NEW(arena, struct port, 2 * numbers);
    for (size_t start = 0, end = 0; start < usable.count; start = end) {
        while (end < usable.count && usable.items[end]->spec->port == usable.items[start]->spec->port)
            end++;
        resolve_port(usable.items + start, end - start, arena);
        port_count += build_port(&ports[port_count], usable.items + start, end - start, false, arena);
        port_count += build_port(&ports[port_count], usable.items + start, end - start, true, arena);
    }
    for (size_t i = 0; i < count; i++) {
        gateways[i]->ports = ports;
        gateways[i]->port_count = port_count;
        for (struct parent *set = gateways[i]->next_set; set; set = set->next_set)
            if (set->admitted)
                finish_set(set);
    }
    free(usable.items);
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
        parent_vector *merged = MAP_GET_OR_ADD(&by_class, parent_gateway(parent)->class_name, arena, parent_vector);
        ARENA_PUSH(arena, merged, parent);
    }
    for (size_t i = 0; i < by_class.capacity; i++) {
        const parent_vector *merged = by_class.entries[i].value;
        if (merged)
            merge_proxy(merged->items, merged->count, &entry_points, arena);
    }
    map_free(&by_class);
}
