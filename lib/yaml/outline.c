#include "yaml/outline.h"

#include "base/hash_map.h"
#include "base/text.h"

/* The value if the line, without its indentation, has this key; else `otherwise`. */
static const char *value_of(struct arena *arena, const char *line, size_t length, const char *key,
                            const char *otherwise)
{
    if (!bytes_start(line, length, key))
        return otherwise;
    const char *start = line + strlen(key), *end = line + length, *next = NULL;
    while (start < end && ascii_among(*start, " \"'"))
        start++;
    for (next = start; next < end && !ascii_among(*next, " \"'");)
        next++;
    return arena_text(arena, start, (size_t)(next - start));
}

const struct document_outline *document_outline(const struct document *document, const struct origin *origin,
                                                struct arena *arena)
{
    struct document_outline outline = {arena_string(arena, document->summary.kind),
                                       arena_string(arena, document->summary.api_version),
                                       .position = {origin, document->start}};
    const char *name = "", *namespace = "", *end = document->text + document->length;
    bool in_metadata = false;
    size_t metadata_indent = 0;
    for (const char *line = document->text, *next = NULL; line < end; line = next) {
        next = memchr(line, '\n', (size_t)(end - line));
        next = next ? next + 1 : end;
        const char *text = line;
        size_t length = (size_t)(next - line);
        bytes_trim(&text, &length);
        if (!length || *text == '#' || bytes_start(line, (size_t)(next - line), "---"))
            continue;
        size_t indent = (size_t)(text - line);
        outline.hash = hash_bytes(outline.hash + indent, text, length);
        in_metadata = indent ? in_metadata : bytes_start(text, length, "metadata:");
        metadata_indent = indent && metadata_indent ? metadata_indent : indent;
        if (!in_metadata || indent != metadata_indent)
            continue;
        name = value_of(arena, text, length, "name:", name);
        namespace = value_of(arena, text, length, "namespace:", namespace);
    }
    outline.id = ARENA_JOIN(arena, outline.kind, *namespace ? "/" : "", namespace, *name ? "/" : "", name);
    return arena_duplicate(arena, &outline, sizeof outline);
}
