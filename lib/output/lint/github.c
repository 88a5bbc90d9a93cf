#include "output/github.h"
#include "output/lint/formats.h"

void lint_write_github(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    for (size_t i = 0; i < report->findings->count; i++) {
        const struct finding *finding = &report->findings->items[i];
        const struct diagnostic *diagnostic = &finding->diagnostic;
        github_annotate(writer, arena, diagnostic->severity, diagnostic->position, lint_rule_of(diagnostic->rule)->name,
                        finding_sentence(arena, finding));
    }
}
