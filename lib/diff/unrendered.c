#include "diff/unrendered.h"

#include "base/path.h"
#include "base/text.h"
#include "base/text_stream.h"

#include <inttypes.h>

static bool add_file(struct digester *digester, const char *path)
{
    struct stream stream = {.descriptor = -1};
    bool readable = path_is_file(path) && stream_open(&stream, path);
    while (readable && !stream.ended)
        stream_read(&stream, &digester->fields);
    stream_close(&stream);
    return readable && !stream.error;
}

/* Of a pipe nothing can be told, so its digest is like no other. A chart's template counts with the chart's values. */
static struct digest digest_file(struct digester *digester, const char *path, struct arena *arena)
{
    digester_number(digester, add_file(digester, path) ? 0 : (uintptr_t)arena);
    for (const char *next = path; (next = strstr(next, "templates/")); next++)
        add_file(digester, arena_format(arena, "%.*svalues.yaml", (int)(next - path), path));
    return digester_finish(digester);
}

static bool is_blank(const struct diagnostic *diagnostic)
{
    return diagnostic->position.origin &&
           (diagnostic->rule == RULE_NOT_RENDERED ||
            (!diagnostic->object_id && diagnostic->severity >= (diagnostic->outcome ? LEVEL_WARNING : LEVEL_ERROR)));
}

blank_vector blanks_find(const diagnostic_vector *diagnostics, struct arena *arena)
{
    blank_vector blanks = {0};
    struct digester digester = {0};
    struct map files = {0};
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *diagnostic = &diagnostics->items[i];
        if (!is_blank(diagnostic))
            continue;
        struct position position = position_resolve(diagnostic->position);
        void **known = map_slot(&files, position.origin->file);
        if (!*known) {
            struct digest digest = digest_file(&digester, position.origin->file, arena);
            *known = arena_duplicate(arena, &digest, sizeof digest);
        }
        digester_digest(&digester, *(const struct digest *)*known);
        digester_number(&digester, position.mark.line);
        ARENA_PUSH(arena, &blanks, (struct blank){digester_finish(&digester), position, diagnostic->message});
    }
    digester_free(&digester);
    map_free(&files);
    return blanks;
}

void blanks_compare(const blank_vector *old, const blank_vector *new, enum cause_kind kind, struct causes *causes,
                    change_vector *changes)
{
    const blank_vector *const sides[SIDES] = {old, new};
    struct map told = {0}; /* files, and messages, since OLD and NEW have their files under two names */
    for (size_t side = SIDES; side--;) {
        struct map others = {0};
        for (size_t i = 0; i < sides[!side]->count; i++)
            *map_place(&others, &sides[!side]->items[i].digest, sizeof(struct digest)) = changes;
        for (size_t i = 0; i < sides[side]->count; i++) {
            const struct blank *blank = &sides[side]->items[i];
            const char *file = blank->position.origin->file;
            if (map_find(&others, &blank->digest, sizeof blank->digest) || map_get(&told, file) ||
                (side == SIDE_OLD && map_get(&told, blank->message)))
                continue;
            struct change change = change_undecided(
                causes, NULL, (struct cause){kind, file, .position = blank->position, (enum side)side}, blank->message);
            change.unshown = arena_format(causes->arena, "%" PRIx64, blank->digest.words[0]);
            VECTOR_PUSH(changes, change);
            *map_slot(&told, file) = changes;
            if (side == SIDE_NEW)
                *map_slot(&told, blank->message) = changes;
        }
        map_free(&others);
    }
    map_free(&told);
}
