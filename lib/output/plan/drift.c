#include "output/json.h"
#include "output/plan/formats.h"
#include "output/table.h"

void drift_write(struct writer *writer, const struct drift *drift, bool clusters)
{
    struct table table;
    table_start(&table, writer, "NAME STATUS EXPECTED FOUND", clusters);
    for (size_t i = 0; i < drift->checks.count; i++) {
        const struct drift_check *check = &drift->checks.items[i];
        table_cell(&table, check->name);
        table_styled(&table, check->status == DRIFT_OK ? STYLE_GOOD : STYLE_BAD, drift_status_name(check->status));
        table_list(&table, check->expected.items, check->expected.count);
        table_list(&table, check->found.items, check->found.count);
        if (clusters)
            table_cell(&table, check->cluster);
    }
    table_finish(&table);
}

void drift_write_json(struct writer *writer, const struct drift *drift, bool clusters)
{
    struct json_writer json = {.writer = writer, .clusters = clusters};
    json_list(&json, "checks");
    for (size_t i = 0; i < drift->checks.count; i++) {
        const struct drift_check *check = &drift->checks.items[i];
        json_t *record =
            json_pack("{so ss so so}", "name", json_text(check->name), "status", drift_status_name(check->status),
                      "expected", json_texts(check->expected.items, check->expected.count), "found",
                      json_texts(check->found.items, check->found.count));
        json_set(record, "reason", json_text(check->reason));
        json_set(record, "uncertain", json_text(check->uncertainty));
        json_cluster_record(&json, record, check->cluster);
    }
    json_finish(&json);
}
