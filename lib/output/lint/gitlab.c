/* GitLab's Code Quality report. */
#include "output/json.h"
#include "output/lint/formats.h"

void lint_write_gitlab(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    static const char *const severities[] = {[LEVEL_NOTE] = "info", [LEVEL_WARNING] = "minor", [LEVEL_ERROR] = "major"};
    struct json_writer json = {.writer = writer};
    const char **fingerprints = findings_fingerprints(arena, report->findings);
    fputc('[', writer->stream);
    for (size_t i = 0; i < report->findings->count; i++) {
        const struct diagnostic *finding = &report->findings->items[i];
        uint32_t line = finding->position.mark.line ? finding->position.mark.line : 1; /* a folder needs one too */
        json_record(&json,
                    json_pack("{so ss ss ss s{so s{sI}}}", "description", json_text(finding_with_fix(arena, finding)),
                              "check_name", finding_rule(finding), "fingerprint", fingerprints[i], "severity",
                              severities[finding->severity], "location", "path",
                              json_text(path_relative(arena, finding->position.origin->file)), "lines", "begin",
                              (json_int_t)line));
    }
    fputs(json.records ? "\n]\n" : "]\n", writer->stream);
    buffer_free(&json.text);
}
