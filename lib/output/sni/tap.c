#include "output/sni/formats.h"

/* A bare '#' would start a directive, and "# TODO" or "# SKIP" turns a failure into a pass. */
static const char *tap_escape(char byte)
{
    return byte == '#' ? "\\#" : byte == '\\' ? "\\\\" : NULL;
}

void sni_write_tap(struct writer *writer, const struct query_batch *batch, struct arena *scratch)
{
    writer_format(writer, "TAP version 13\n1..%zu\n", batch->queries.count);
    for (size_t i = 0; i < batch->queries.count; i++) {
        const struct query *query = &batch->queries.items[i];
        writer_format(writer, "%sok %zu - ", query->succeeded ? "" : "not ", i + 1);
        writer_quoted(writer, query_title(scratch, query), tap_escape);
        writer_format(writer, "\n");
        if (!query->succeeded) {
            writer_text(writer, "# ");
            if (query->position.origin) {
                writer_position(writer, query->position);
                writer_text(writer, ": ");
            }
            writer_format(writer, "%s\n", query_failure(batch, scratch, query));
        }
        arena_reset(scratch);
    }
}
