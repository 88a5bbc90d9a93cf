/* A file for --accept. It has no line numbers, so that it changes only when the findings do. */
#include "output/lint/formats.h"

void lint_write_accept(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    for (size_t i = 0; i < report->findings->count; i++) {
        const struct diagnostic *finding = &report->findings->items[i];
        writer_format(writer, "%s %s %s: %s\n", finding->fingerprint, finding_rule(finding),
                      path_relative(arena, finding->position.origin->file), finding->message);
    }
}
