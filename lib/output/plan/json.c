#include "output/json.h"
#include "output/plan/formats.h"

json_t *dns_record(const struct record *record)
{
    json_t *object = json_pack(
        "{so so so so so so so so}", "name", json_text(record->name), "type", json_text(record_type_name(record->type)),
        "ttl", json_nonzero(record->ttl), "targets", json_texts(record->targets, record->target_count), "setIdentifier",
        json_text(record->set_identifier), "geo", json_text(record->geo), "weight",
        record->weighted ? json_integer(record->weight) : json_null(), "gateway", json_text(record->gateway));
    if (record->alias)
        json_object_set_new(object, "alias", json_true());
    return object;
}

json_t *certificate_record(struct arena *arena, const struct planned_certificate *certificate)
{
    const struct reference *secret = certificate->secret;
    json_t *listeners = json_array();
    for (size_t i = 0; i < certificate->listeners.count; i++) {
        const struct listener *listener = certificate->listeners.items[i];
        json_array_append_new(listeners, json_pack("{so so}", "parent", json_text(listener_object(listener)->id),
                                                   "listener", json_text(listener->spec->name)));
    }
    return json_pack("{so so so}", "secret",
                     json_text(secret ? arena_format(arena, "%s/%s", secret->namespace, secret->name) : NULL),
                     "dnsNames", json_texts(certificate->names.items, certificate->names.count), "listeners",
                     listeners);
}

static void write_skips(struct json_writer *json, struct arena *arena, const skip_vector *skips, const char *half)
{
    for (size_t i = 0; i < skips->count; i++) {
        const struct skip *skip = &skips->items[i];
        const char *message = skip->fix ? arena_format(arena, "%s; %s", skip->message, skip->fix) : skip->message;
        json_cluster_record(json,
                            json_pack("{so ss ss so}", "hostname", json_text(skip->hostname), "for", half, "reason",
                                      skip_reason_name(skip->reason), "message", json_text(message)),
                            skip->cluster);
    }
}

void plan_write_json(struct writer *writer, const struct plan *plan, struct arena *arena)
{
    struct json_writer json = {.writer = writer, .clusters = plan->clusters};
    json_list(&json, "records");
    for (size_t i = 0; i < plan->dns.records.count; i++) {
        const struct record *record = plan->dns.records.items[i];
        json_t *object = dns_record(record);
        json_set(object, "uncertain", json_text(record->uncertainty));
        json_cluster_record(&json, object, record->cluster);
    }
    json_list(&json, "certificates");
    for (size_t i = 0; i < plan->certificates.certificates.count; i++) {
        const struct planned_certificate *certificate = plan->certificates.certificates.items[i];
        json_cluster_record(&json, certificate_record(arena, certificate), certificate->cluster);
    }
    json_list(&json, "skipped");
    write_skips(&json, arena, &plan->dns.skips, "dns");
    write_skips(&json, arena, &plan->certificates.skips, "cert");
    json_finish(&json);
}
