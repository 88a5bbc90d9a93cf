#include "output/junit.h"
#include "output/lint/formats.h"

/* Errors and warnings are failures; a note is a case that passed with a message. CI systems merge cases of one name. */
void lint_write_junit(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    const diagnostic_vector *findings = report->findings;
    size_t failures = 0;
    for (size_t i = 0; i < findings->count; i++)
        failures += findings->items[i].severity > LEVEL_NOTE;
    junit_start(writer, "gwhost-lint", findings->count ? findings->count : 1, failures);
    for (size_t i = 0; i < findings->count; i++) {
        const struct diagnostic *finding = &findings->items[i];
        struct position position = finding->position;
        const char *name = arena_format(arena, "%s at %s", finding_rule(finding), position.origin->file);
        if (position.mark.line)
            name = arena_format(arena, "%s:%u:%u", name, (unsigned)position.mark.line, (unsigned)position.mark.column);
        junit_case(writer,
                   &(struct junit_case){finding->object_id ? finding->object_id : position.origin->file, name, position,
                                        finding->severity > LEVEL_NOTE ? level_name(finding->severity) : NULL,
                                        finding_with_fix(arena, finding)});
    }
    if (!findings->count) /* some systems treat a report without cases as a failure */
        junit_case(writer, &(struct junit_case){"gwhost-lint", .name = "no findings"});
    junit_finish(writer);
}
