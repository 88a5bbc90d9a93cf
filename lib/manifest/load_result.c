#include "manifest/load_result.h"

#include <stdlib.h>

void harvest_move(struct harvest *into, struct harvest *from)
{
    for (size_t i = 0; i < from->objects.count; i++)
        VECTOR_PUSH(&into->objects, from->objects.items[i]);
    for (size_t i = 0; i < from->diagnostics.count; i++)
        VECTOR_PUSH(&into->diagnostics, from->diagnostics.items[i]);
    into->incomplete |= from->incomplete;
    into->has_ingresses |= from->has_ingresses;
    into->unrendered |= from->unrendered;
    into->routes_in_values += from->routes_in_values;
    into->items += from->items;
    into->aliased += from->aliased;
    if (from->heaviest.nodes > into->heaviest.nodes)
        into->heaviest = from->heaviest;
    harvest_free(from);
}

void harvest_free(struct harvest *harvest)
{
    free(harvest->objects.items);
    free(harvest->diagnostics.items);
    *harvest = (struct harvest){0};
}
