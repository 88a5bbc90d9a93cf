#include "output/lint/formats.h"

void lint_write_json(struct writer *writer, const struct lint_report *report, struct arena *arena)
{
    struct json_writer json = {.writer = writer, .clusters = report->clusters};
    json_list(&json, "findings");
    for (size_t i = 0; i < report->findings->count; i++) {
        const struct diagnostic *finding = &report->findings->items[i];
        json_t *related = json_array();
        struct related_position others[RELATED_MAX];
        for (size_t j = 0, count = finding_related(arena, finding, others); j < count; j++)
            json_array_append_new(related, json_pack("{so so}", "message", json_text(others[j].message), "source",
                                                     json_source(others[j].position)));
        json_t *record = json_pack("{ss ss so so so so so sb}", "rule", finding_rule(finding), "severity",
                                   level_name(finding->severity), "message", json_text(finding_message(arena, finding)),
                                   "fix", json_text(finding->fix), "object", json_text(finding->object_id), "source",
                                   json_source(finding->position), "related", related, "inferred", finding->inferred);
        json_cluster_record(&json, record, finding->cluster);
    }
    json_finish_with(&json, "coverage", coverage_json(report->coverage));
}
