#include "output/plan/endpoint.h"

#include "output/plan/formats.h"

static void write_property(struct emitter *yaml, const char *name, const char *value)
{
    yaml_open(yaml, NULL, NODE_MAPPING);
    yaml_text(yaml, "name", name);
    yaml_text(yaml, "value", value);
    emit_close(yaml, NODE_MAPPING);
}

void endpoint_write(struct emitter *yaml, struct arena *arena, const struct record *record,
                    const struct endpoint_keys *keys)
{
    yaml_open(yaml, NULL, NODE_MAPPING);
    yaml_text(yaml, "dnsName", record->name);
    yaml_text(yaml, "recordType", record_type_name(record->type));
    yaml_number(yaml, "recordTTL", record->ttl);
    if (record->set_identifier)
        yaml_text(yaml, "setIdentifier", record->set_identifier);
    if (record->set_identifier || keys->alias) {
        yaml_open(yaml, "providerSpecific", NODE_SEQUENCE);
        for (size_t i = 0; record->geo && i < COUNT_OF(keys->geo) && keys->geo[i].name; i++)
            write_property(yaml, keys->geo[i].name, keys->geo[i].value);
        if (record->weighted)
            write_property(yaml, keys->weight, arena_format(arena, "%lu", (unsigned long)record->weight));
        if (keys->alias)
            write_property(yaml, "alias", "true");
        emit_close(yaml, NODE_SEQUENCE);
    }
    yaml_open(yaml, "targets", NODE_SEQUENCE);
    for (size_t i = 0; i < record->target_count; i++) {
        const char *target = record->targets[i];
        bool quoted = record->type == RECORD_TXT && (keys->quoted || strlen(target) > TXT_STRING_MAX);
        yaml_text(yaml, NULL, quoted ? txt_quoted(arena, target) : target);
    }
    emit_close(yaml, NODE_SEQUENCE);
    emit_close(yaml, NODE_MAPPING);
}
