#include "request/port_index.h"

struct port_entries {
    VECTOR(struct suffix_entry) entries;
    struct suffix_index index;
};

static void add_entry(struct map *by_port, const uint16_t *port, struct suffix_entry entry, struct arena *arena)
{
    void **slot = map_slot_bytes(by_port, port, sizeof *port);
    struct port_entries *part = *slot = *slot ? *slot : ARENA_NEW(arena, struct port_entries, 1);
    VECTOR_PUSH(&part->entries, entry);
}

void port_index_build(struct map *by_port, const struct suffix_index *all, const struct listener *const *listeners,
                      struct arena *arena)
{
    for (size_t i = 0; i < all->count; i++) {
        const struct listener *listener = listeners[all->entries[i].value];
        add_entry(by_port, &listener->spec->port, all->entries[i], arena);
        if (listener->public_port != listener->spec->port)
            add_entry(by_port, &listener->public_port, all->entries[i], arena);
    }
    for (size_t i = 0; i < by_port->capacity; i++) {
        struct port_entries *part = by_port->entries[i].value;
        if (!part)
            continue;
        arena_adopt(arena, part->entries.items);
        part->index = (struct suffix_index){part->entries.items, .count = part->entries.count};
        suffix_index_sort(&part->index);
        suffix_index_hash(&part->index, arena);
    }
}

const struct suffix_index *port_index_find(const struct map *by_port, uint16_t port)
{
    static const struct suffix_index empty;
    const struct port_entries *part = map_get_bytes(by_port, &port, sizeof port);
    return part ? &part->index : &empty;
}
