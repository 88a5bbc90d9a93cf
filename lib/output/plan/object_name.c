#include "output/plan/object_name.h"

#include "base/buffer.h"
#include "base/hash_map.h"
#include "base/short_hash.h"
#include "base/text.h"
#include "manifest/gateway/string_patterns.h"

static const char *with_code(struct arena *arena, const struct object_name *entry, size_t length)
{
    bool valid = !pattern_mismatch(PATTERN_SUBDOMAIN, entry->wanted, strlen(entry->wanted));
    struct buffer name = {0};
    for (const char *next = entry->wanted; *next && name.length < NAME_LENGTH_MAX - length - 1; next++)
        if (ascii_alphanumeric(*next) || name.length)
            buffer_add_byte(&name, (char)(valid ? *next : ascii_alphanumeric(*next) ? ascii_lower(*next) : '-'));
    while (name.length && !ascii_alphanumeric(name.data[name.length - 1]))
        name.length--;
    buffer_join(&name, "-", short_hash(arena, entry->identity, length));
    return buffer_finish(&name, arena);
}

void object_names_assign(struct arena *arena, struct object_name *names, size_t count)
{
    static const size_t lengths[] = {CODE_LENGTH, CODE_LONGEST / 2, CODE_LONGEST};
    for (size_t i = 0; i < count; i++) {
        bool plain = !pattern_mismatch(PATTERN_SUBDOMAIN, names[i].wanted, strlen(names[i].wanted));
        names[i].name = plain ? names[i].wanted : with_code(arena, &names[i], CODE_LENGTH);
    }
    /* All that share a name get a longer code, so that none of them depends on which came first. */
    bool clashed = true;
    for (size_t round = 0; clashed && round < COUNT_OF(lengths); round++) {
        struct map taken = {0};
        clashed = false;
        for (size_t i = 0; i < count; i++) {
            void **slot = map_slot(&taken, arena_format(arena, "%s/%s", names[i].namespace, names[i].name));
            struct object_name *other = *slot;
            *slot = &names[i];
            if (other) {
                other->name = with_code(arena, other, lengths[round]);
                names[i].name = with_code(arena, &names[i], lengths[round]);
                clashed = true;
            }
        }
        map_free(&taken);
    }
}
