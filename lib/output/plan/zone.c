#include "base/buffer.h"
#include "output/plan/formats.h"

const char *txt_quoted(struct arena *arena, const char *value)
{
    struct buffer text = {0};
    buffer_add_byte(&text, '"');
    for (size_t i = 0; value[i]; i++) {
        if (i && i % TXT_STRING_MAX == 0)
            buffer_add(&text, "\" \"");
        if (value[i] == '"' || value[i] == '\\')
            buffer_add_byte(&text, '\\');
        buffer_add_byte(&text, value[i]);
    }
    buffer_add_byte(&text, '"');
    return buffer_finish(&text, arena);
}

void plan_check_zone(const struct plan *plan, struct arena *arena, diagnostic_vector *diagnostics)
{
    struct diagnostic error = {.level = LEVEL_ERROR};
    for (size_t i = 0; i < plan->dns.by_target.count; i++) {
        const struct record *record = &plan->dns.by_target.items[i];
        if (record->alias) {
            error.fix = "use -o dnsendpoint, or take it from -o table and enter it at your provider";
            diagnostic_add(diagnostics, arena, error, "a zone file cannot hold the alias at %s", record->name);
        }
        if (record->set_identifier) {
            error.fix = "use -o dnsendpoint or -o dnsrecord, or --strategy direct";
            diagnostic_add(diagnostics, arena, error, "a zone file cannot hold the geo and weighted records at %s",
                           record->name);
            return;
        }
    }
}

void plan_write_zone(struct writer *writer, const struct plan *plan, struct arena *arena)
{
    for (size_t i = 0; i < plan->dns.records.count; i++) {
        const struct record *record = plan->dns.records.items[i];
        for (size_t target = 0; target < record->target_count; target++)
            writer_format(
                writer, "%s.\t%u\tIN\t%s\t%s%s\n", record->name, (unsigned)record->ttl, record_type_name(record->type),
                record->type == RECORD_TXT ? txt_quoted(arena, record->targets[target]) : record->targets[target],
                record->type == RECORD_CNAME ? "." : "");
    }
}
