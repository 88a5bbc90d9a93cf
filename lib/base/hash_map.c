#include "base/hash_map.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static inline uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 32);
}

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t length)
{
    const unsigned char *next = bytes;
    uint64_t hash = mix(seed, length);
    uint64_t word = 0;
    for (; length >= sizeof word; length -= sizeof word, next += sizeof word) {
        memcpy(&word, next, sizeof word);
        hash = mix(hash, word);
    }
    for (word = 0; length; length--)
        word = word << 8 | *next++;
    return mix(mix(hash, word), 1);
}

static struct map_entry *probe(const struct map *map, const void *key, size_t length, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        struct map_entry *entry = &map->entries[i & (map->capacity - 1)];
        if (!entry->key || (entry->hash == hash && entry->length == length && memcmp(entry->key, key, length) == 0))
            return entry;
    }
}

void map_reserve(struct map *map, size_t count)
{
    if (count * 5 < map->capacity * 4)
        return;
    struct map grown = {.count = map->count, .capacity = map->capacity ? map->capacity : 8};
    while (count * 5 >= grown.capacity * 4)
        grown.capacity *= 2;
    grown.entries = memory_zeroed(grown.capacity, sizeof *grown.entries);
    for (size_t i = 0; i < map->capacity; i++) {
        const struct map_entry *entry = &map->entries[i];
        if (entry->key)
            *probe(&grown, entry->key, entry->length, entry->hash) = *entry;
    }
    free(map->entries);
    *map = grown;
}

void *map_get_bytes(const struct map *map, const void *key, size_t length)
{
    return map->count ? probe(map, key, length, (uint32_t)hash_bytes(0, key, length))->value : NULL;
}

void *map_get(const struct map *map, const char *key)
{
    return map_get_bytes(map, key, strlen(key));
}

void **map_slot_bytes(struct map *map, const void *key, size_t length)
{
    map_reserve(map, map->count + 1);
    uint32_t hash = (uint32_t)hash_bytes(0, key, length);
    struct map_entry *entry = probe(map, key, length, hash);
    if (!entry->key) {
        *entry = (struct map_entry){.key = key, .length = (uint32_t)length, .hash = hash};
        map->count++;
    }
    return &entry->value;
}

void **map_slot(struct map *map, const char *key)
{
    return map_slot_bytes(map, key, strlen(key));
}

void *map_get_or_add(struct map *map, const char *key, struct arena *arena, size_t size)
{
    void **slot = map_slot(map, key);
    return *slot = *slot ? *slot : arena_allocate(arena, 1, size);
}

void map_free(struct map *map)
{
    free(map->entries);
    *map = (struct map){0};
}
