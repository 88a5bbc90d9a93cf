#include "output/plan/formats.h"

#include "output/table.h"

static void write_record(struct table *table, const struct record *record, struct buffer *cell)
{
    table_cell(table, "dns");
    table_cell(table, record->name);
    table_cell(table, record_type_name(record->type));
    table_number(table, record->ttl);
    table_list(table, record->targets, record->target_count);
    cell->length = 0;
    if (record->geo)
        buffer_format(cell, "geo=%s", record->geo);
    if (record->weighted)
        buffer_format(cell, "weight=%lu", (unsigned long)record->weight);
    if (record->alias)
        buffer_add(cell, "alias");
    table_cell(table, buffer_text(cell));
}

static void write_rows(struct writer *writer, const struct plan *plan, struct arena *arena)
{
    struct table table;
    struct buffer cell = {0};
    table_start(&table, writer, "PLAN NAME TYPE TTL TARGET POLICY", plan->clusters);
    for (size_t i = 0; i < plan->dns.records.count; i++) {
        write_record(&table, plan->dns.records.items[i], &cell);
        if (plan->clusters)
            table_cell(&table, plan->dns.records.items[i]->cluster);
    }
    for (size_t i = 0; i < plan->certificates.certificates.count; i++) {
        const struct planned_certificate *certificate = plan->certificates.certificates.items[i];
        const char *secret = certificate->secret ? reference_id(arena, certificate->secret) : NULL;
        for (size_t name = 0; name < certificate->names.count; name++) {
            const char *cells[] = {
                "cert", certificate->names.items[name], NULL, NULL, secret, NULL, certificate->cluster};
            for (size_t column = 0; column < COUNT_OF(cells) - !plan->clusters; column++)
                table_cell(&table, cells[column]);
        }
    }
    table_finish(&table);
    buffer_free(&cell);
}

static void write_names(struct writer *writer, const struct plan *plan, struct arena *arena)
{
    string_vector names = {0};
    for (size_t i = 0; i < plan->dns.records.count; i++)
        ARENA_PUSH(arena, &names, plan->dns.records.items[i]->name);
    for (size_t i = 0; i < plan->certificates.certificates.count; i++)
        for (size_t name = 0; name < plan->certificates.certificates.items[i]->names.count; name++)
            ARENA_PUSH(arena, &names, plan->certificates.certificates.items[i]->names.items[name]);
    VECTOR_SORT_UNIQUE(&names, string_order);
    for (size_t i = 0; i < names.count; i++)
        writer_format(writer, "%s\n", names.items[i]);
}

const struct plan_format plan_formats[] = {
    {"table", write_rows, PLAN_BOTH, NULL},
    {"tsv", write_rows, PLAN_BOTH, NULL},
    {"json", plan_write_json, PLAN_BOTH, NULL},
    {"name", write_names, PLAN_BOTH, NULL},
    {"tree", plan_write_tree, PLAN_BOTH, NULL},
    {"zone", plan_write_zone, PLAN_DNS, plan_check_zone},
    {"dnsendpoint", plan_write_dnsendpoint, PLAN_DNS, plan_check_dnsendpoint},
    {"dnsrecord", plan_write_dnsrecord, PLAN_DNS, plan_check_dnsrecord},
    {"certificate", plan_write_certificate, PLAN_CERTIFICATES, NULL},
    {0},
};
