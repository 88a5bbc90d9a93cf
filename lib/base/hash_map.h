/* A hash map from bytes to a pointer. A zeroed map is empty. Keys are not copied, and must outlive the map. */
#ifndef GWHOST_BASE_HASH_MAP_H
#define GWHOST_BASE_HASH_MAP_H

#include "base/arena.h"

#include <stddef.h>
#include <stdint.h>

struct map_entry {
    const void *key; /* NULL in a free slot */
    void *value;
    uint32_t length;
    uint32_t hash;
};

struct map {
    struct map_entry *entries;
    size_t count;
    size_t capacity;
};

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t length);

/* Makes room for `count` keys at once, to avoid rehashing. */
void map_reserve(struct map *map, size_t count);

/* The value, or NULL. */
void *map_get_bytes(const struct map *map, const void *key, size_t length);
void *map_get(const struct map *map, const char *key);

/* Adds the key if it is new, with the value NULL. Returns a pointer to the value, valid until the next key is added. */
void **map_slot_bytes(struct map *map, const void *key, size_t length);
void **map_slot(struct map *map, const char *key);

/* The key's value. A new key gets a zeroed `type` from the arena. */
#define MAP_GET_OR_ADD(map, key, arena, type) ((type *)map_get_or_add(map, key, arena, sizeof(type)))
void *map_get_or_add(struct map *map, const char *key, struct arena *arena, size_t size);

void map_free(struct map *map);

#endif
