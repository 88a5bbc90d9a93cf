#include "output/github.h"
#include "output/lint/formats.h"

void lint_write_github(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    for (size_t i = 0; i < report->findings->count; i++) {
        const struct diagnostic *finding = &report->findings->items[i];
        github_annotate(writer, arena, finding->severity, finding->position, finding_rule(finding),
                        finding_with_fix(arena, finding));
    }
}
