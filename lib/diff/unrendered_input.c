#include "diff/unrendered_input.h"

#include "base/hash_map.h"
#include "base/path.h"
#include "base/text_stream.h"
#include "manifest/unevaluated_settings.h"
#include "yaml/canonical.h"

static bool add_file(struct digester *digester, const char *path)
{
    struct stream stream = {.descriptor = -1};
    bool readable = path_is_file(path) && stream_open(&stream, path);
    while (readable && !stream.ended)
        stream_read(&stream, &digester->fields);
    stream_close(&stream);
    return readable && !stream.error;
}

/*
 * A pipe cannot be read again, so it gets a digest that equals no other. That of a chart's template includes the
 * chart's values. Fingerprinted, with the line of the diagnostic.
 */
static struct digest digest_file(struct digester *digester, const char *path, struct arena *arena)
{
    digester_number(digester, add_file(digester, path) ? 0 : (uintptr_t)arena);
    for (const char *next = path; (next = strstr(next, "templates/")); next++)
        add_file(digester, arena_format(arena, "%.*svalues.yaml", (int)(next - path), path));
    return digester_finish(digester);
}

static bool is_unrendered(const struct diagnostic *diagnostic)
{
    return diagnostic->position.origin && !(diagnostic->unknown && diagnostic->unknown->has_objects) &&
           ((diagnostic->rule == RULE_NOT_RENDERED && diagnostic->severity) ||
            (!diagnostic->object_id && diagnostic->severity >= (diagnostic->outcome ? LEVEL_WARNING : LEVEL_ERROR)));
}

unknown_vector unrendered_find(const diagnostic_vector *diagnostics, struct arena *arena)
{
    unknown_vector unknowns = {0};
    struct digester digester = {0};
    struct map files = {0};
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *diagnostic = &diagnostics->items[i];
        if (!is_unrendered(diagnostic))
            continue;
        struct position position = position_resolve(diagnostic->position);
        if (unknown_as_setting(diagnostic->unknown)) { /* the rest of its file does not matter to it */
            node_add_canonical(&digester.fields, diagnostic->unknown->inputs);
            ARENA_PUSH(arena, &unknowns,
                       (struct unknown){NULL, position, diagnostic->message, .digest = digester_finish(&digester)});
            continue;
        }
        void **known = map_slot(&files, position.origin->file);
        if (!*known) {
            struct digest digest = digest_file(&digester, position.origin->file, arena);
            *known = arena_duplicate(arena, &digest, sizeof digest);
        }
        digester_digest(&digester, *(const struct digest *)*known);
        digester_number(&digester, position.mark.line);
        ARENA_PUSH(arena, &unknowns,
                   (struct unknown){NULL, position, diagnostic->message, .digest = digester_finish(&digester)});
    }
    digester_free(&digester);
    map_free(&files);
    return unknowns;
}
