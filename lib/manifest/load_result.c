#include "manifest/load_result.h"

#include <stdlib.h>

void load_result_move(struct load_result *into, struct load_result *from)
{
    for (size_t i = 0; i < from->objects.count; i++)
        VECTOR_PUSH(&into->objects, from->objects.items[i]);
    for (size_t i = 0; i < from->diagnostics.count; i++)
        VECTOR_PUSH(&into->diagnostics, from->diagnostics.items[i]);
    into->incomplete |= from->incomplete;
    into->has_ingresses |= from->has_ingresses;
    into->unrendered |= from->unrendered;
    into->items += from->items;
    into->aliased += from->aliased;
    if (from->most_aliased.nodes > into->most_aliased.nodes)
        into->most_aliased = from->most_aliased;
    load_result_free(from);
}

void load_result_free(struct load_result *loaded)
{
    free(loaded->objects.items);
    free(loaded->diagnostics.items);
    *loaded = (struct load_result){0};
}
