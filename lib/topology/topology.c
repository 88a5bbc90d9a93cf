#include "topology/topology.h"

#include "base/text.h"
#include "topology/attach.h"
#include "topology/parents.h"
#include "topology/unknowns.h"

#include <stdlib.h>

void fleet_build(struct fleet *fleet, const object_vector *objects, const string_vector *names,
                 const struct topology_options *options, struct arena *arena, diagnostic_vector *diagnostics)
{
    fleet->named = names->count > 0;
    fleet->count = fleet->named ? names->count : 1;
    fleet->clusters = ARENA_NEW(arena, struct topology, fleet->count);
    for (size_t i = 0; i < fleet->count; i++) {
        struct topology *topology = &fleet->clusters[i];
        topology->cluster = fleet->named ? names->items[i] : NULL;
        topology->options = options;
        inventory_build(&topology->inventory, objects, (uint16_t)(fleet->named ? i + 1 : 0), arena, diagnostics);
        parents_build(topology, arena);
        routes_attach(topology, arena);
        unknowns_report(topology, arena, diagnostics);
    }
}

void fleet_free(struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        struct topology *topology = &fleet->clusters[i];
        inventory_free(&topology->inventory);
        map_free(&topology->parents_by_id);
        free(topology->parents.items);
        free(topology->routes.items);
        free(topology->links.items);
        free(topology->attachments.items);
    }
}

bool filter_names(const char *filter, const char *namespace, const char *name)
{
    size_t length = strlen(namespace);
    if (text_starts(filter, namespace) && filter[length] == '/')
        filter += length + 1;
    return text_equal(filter, name);
}

int listener_compare(const struct listener *a, const struct listener *b)
{
    if (a == b)
        return 0;
    int order = text_compare(listener_object(a)->id, listener_object(b)->id);
    if (!order)
        order = strcmp(a->spec->name, b->spec->name);
    if (!order)
        order = text_compare(a->parent->topology->cluster, b->parent->topology->cluster);
    return order ? order : COMPARE(a->number, b->number);
}

const struct listener *port_choose(const struct port *port, struct hostname name)
{
    struct suffix_search search = suffix_index_covering(&port->index, name);
    const struct suffix_entry *entry = suffix_search_next(&search);
    return entry ? port->listeners[entry->value] : NULL;
}
