#include "diff/regex_partition_cache.h"

#include "base/buffer.h"

enum { CACHE_BYTES_MAX = 16 << 20 };

struct cached_partition {
    witness_vector witnesses;
    bool *uncertain; /* by language */
    bool complete;
};

static const struct cached_partition *cache_add(struct partition_cache *cache, struct buffer *key,
                                                const struct language *languages, size_t count,
                                                witness_vector witnesses, bool complete)
{
    struct arena *arena = &cache->arena;
    struct cached_partition *cached =
        ARENA_MAKE(arena, struct cached_partition, .uncertain = ARENA_NEW(arena, bool, count), complete);
    for (size_t i = 0; i < count; i++)
        cached->uncertain[i] = languages[i].uncertain;
    for (size_t i = 0; i < witnesses.count; i++) {
        struct witness own = witnesses.items[i];
        size_t size = own.member_count * sizeof *own.members;
        ARENA_PUSH(arena, &cached->witnesses,
                   (struct witness){arena_string(arena, own.text), arena_duplicate(arena, own.members, size),
                                    own.member_count});
        cache->bytes += sizeof own + strlen(own.text) + size;
    }
    cache->bytes += key->length;
    *map_slot_bytes(&cache->by_key, arena_duplicate(arena, key->data, key->length), key->length) = cached;
    return cached;
}

bool partition_cache_find(struct partition_cache *cache, struct regex_cache *regexes, struct arena *arena,
                          enum input_kind input_kind, struct language *languages, size_t count, size_t each,
                          witness_vector *witnesses)
{
    struct buffer key = {0};
    buffer_add_number(&key, (size_t)input_kind << 8 | each);
    for (const struct language *language = languages; language < languages + count; language++) {
        const char attributes[] = {'\0', (char)language->type, (char)language->flavour.dialect,
                                   (char)language->flavour.anchoring, (char)language->wanted};
        buffer_append(&key, attributes, sizeof attributes);
        buffer_add(&key, language->text);
    }
    const struct cached_partition *cached = map_get_bytes(&cache->by_key, key.data, key.length);
    if (!cached && cache->bytes > CACHE_BYTES_MAX)
        partition_cache_free(cache);
    if (!cached) {
        witness_vector found = {0};
        bool complete = partition(regexes, arena, input_kind, languages, count, each, &found);
        cached = cache_add(cache, &key, languages, count, found, complete);
    }
    buffer_free(&key);
    for (size_t i = 0; i < count; i++)
        languages[i].uncertain = cached->uncertain[i];
    *witnesses = cached->witnesses;
    return cached->complete;
}

void partition_cache_free(struct partition_cache *cache)
{
    arena_free(&cache->arena);
    map_free(&cache->by_key);
    *cache = (struct partition_cache){0};
}
