/* A file for --accept. It has no line numbers, so that it changes only when the changes do. */
#include "diff/accept_fingerprint.h"
#include "output/diff/formats.h"

void diff_write_accept(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct buffer text = {0};
    for (size_t i = 0; i < diff->changes.count; i++, text.length = 0, arena_reset(scratch)) {
        const struct change *change = &diff->changes.items[i];
        if (change->general) {
            buffer_format(&text, "on every hostname: %s", cause_message(change->cause, scratch));
            cluster_describe(change->cluster, &text, buffer_add);
        } else {
            change_describe(change, &text, buffer_add);
        }
        writer_format(writer, "%s %s: %s\n", change_fingerprint(change, scratch), change_names[change->kind],
                      buffer_text(&text));
    }
    buffer_free(&text);
}
