#include "output/json.h"
#include "diff/accept_fingerprint.h"
#include "output/diff/formats.h"
#include "output/plan/formats.h"
#include "output/sni/formats.h"

static json_t *request_record(const struct request *request, const char *url)
{
    json_t *headers = json_object();
    for (size_t i = 0; i < request->header_count; i++)
        json_object_set_new(headers, request->headers[i].name, json_text(request->headers[i].value));
    return json_pack("{so so so}", "url", json_text(url), "method", json_text(request->method), "headers", headers);
}

static json_t *cause_record(const struct cause *cause, struct arena *arena)
{
    return json_pack("{so so so}", "message", json_text(cause_message(cause, arena)), "source",
                     cause->position.origin ? json_source(cause->position) : json_null(), "side",
                     json_text(cause->position.origin ? side_names[cause->side] : NULL));
}

static json_t *change_record(const struct change *change, struct arena *arena)
{
    const char *url = change->versions ? request_url(arena, &change->example) : NULL;
    json_t *record = json_object();
    json_set(record, "change", json_text(change_names[change->kind]));
    json_set(record, "hostname", json_text(change->hostname));
    json_set(record, "requests", json_text(change->requests));
    json_set(record, "fingerprint", json_text(change_fingerprint(change, arena)));
    json_set(record, "message",
             json_text(ARENA_JOIN(arena, change_message(change, arena), "; ", cause_message(change->cause, arena))));
    json_set(record, "request", url ? request_record(&change->example, url) : json_null());
    for (enum side side = SIDE_OLD; side < SIDES; side++) {
        struct reply reply = url ? change_reply(change, side, arena) : REPLY_ABSENT;
        json_set(record, side_names[side], url ? answer_record(url, &reply.answer) : json_null());
    }
    json_set(record, "cause", cause_record(change->cause, arena));
    json_set(record, "doubt", json_text(change->uncertainty));
    json_set(record, "would_be",
             json_text(change->likely_kind == change->kind ? NULL : change_names[change->likely_kind]));
    json_set(record, "hostnames",
             change->general ? json_texts(change->hostnames.items, change->hostnames.count)
                             : json_texts(&change->hostname, change->hostname != NULL));
    json_set(record, "fix", json_text(change->fix));
    json_set(record, "lines", json_text(change->yaml));
    return record;
}

static void write_plan_changes(struct json_writer *json, const struct diff *diff, enum change_kind kind,
                               struct arena *scratch)
{
    for (size_t i = 0; i < diff->changes.count; i++, arena_reset(scratch)) {
        const struct change *change = &diff->changes.items[i];
        if (change->kind != kind)
            continue;
        json_t *record = json_object();
        json_set(record, "change", json_text(cause_message(change->cause, scratch)));
        json_set(record, "fingerprint", json_text(change_fingerprint(change, scratch)));
        json_set(record, "message", json_text(change_message(change, scratch)));
        for (size_t side = 0; side < SIDES; side++)
            json_set(record, side_names[side],
                     change->records[side]        ? dns_record(change->records[side])
                     : change->certificates[side] ? certificate_record(scratch, change->certificates[side])
                                                  : json_null());
        json_cluster_record(json, record, change->cluster);
    }
}

void diff_write_json(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct json_writer json = {.writer = writer, .clusters = diff->clusters};
    json_list(&json, "changes");
    for (size_t i = 0; i < diff->changes.count; i++, arena_reset(scratch))
        if (!is_plan_change(diff->changes.items[i].kind))
            json_cluster_record(&json, change_record(&diff->changes.items[i], scratch), diff->changes.items[i].cluster);
    json_list(&json, "records");
    write_plan_changes(&json, diff, CHANGE_RECORD, scratch);
    json_list(&json, "certificates");
    write_plan_changes(&json, diff, CHANGE_CERTIFICATE, scratch);
    json_list(&json, "account");
    for (size_t i = 0; i < diff->account.entries.count; i++)
        json_cluster_record(&json, account_entry_json(&diff->account.entries.items[i]),
                            diff->account.entries.items[i].cluster);
    json_finish_with(&json, "coverage", diff_coverage_json(diff, scratch));
}
