#include "output/json.h"
#include "output/sni/formats.h"

static json_t *tristate_value(enum tristate answer)
{
    return answer == TRISTATE_UNKNOWN ? json_null() : json_boolean(answer == TRISTATE_YES);
}

static json_t *backend_list(const struct answer *answer)
{
    json_t *list = json_array();
    for (size_t i = 0; i < answer->backend_count; i++) {
        const struct answer_backend *backend = &answer->backends[i];
        json_array_append_new(list,
                              json_pack("{so so so so sI ss}", "kind", json_text(backend->target.kind), "namespace",
                                        json_text(backend->target.namespace), "name", json_text(backend->target.name),
                                        "port", json_nonzero(backend->port), "weight", (json_int_t)backend->weight,
                                        "status", backend_state_names[backend->state]));
    }
    return list;
}

json_t *answer_record(const char *query, const struct answer *answer)
{
    struct forwarded sent = answer->forwarded;
    json_t *record = json_object();
    json_set(record, "query", json_text(query));
    json_set(record, "verdict", json_text(verdict_names[answer->verdict]));
    json_set(record, "gateway", json_text(answer->gateway ? object_key(answer->gateway) : NULL));
    json_set(record, "parent", json_text(answer->parent));
    json_set(record, "listener", json_text(answer->listener));
    json_set(record, "port", json_nonzero(answer->port));
    json_set(record, "protocol", json_text(answer->protocol));
    json_set(record, "hostname", json_text(answer->hostname));
    json_set(record, "sniMatch", tristate_value(answer->sni_match));
    json_set(record, "hostMatch", tristate_value(answer->host_match));
    json_set(record, "route", json_text(answer->route ? answer->route->id : NULL));
    json_set(record, "inferred", json_boolean(answer->route && answer->route->origin->inferred));
    json_set(record, "rule", answer->rule < 0 ? json_null() : json_integer(answer->rule));
    json_set(record, "backends", backend_list(answer));
    json_set(record, "redirect",
             answer->location ? json_pack("{si so}", "status", answer->status, "location", json_text(answer->location))
                              : json_null());
    json_set(record, "message", json_text(answer->detail));
    json_set(record, "forwarded",
             sent.path ? json_pack("{so so}", "path", json_text(sent.path), "host", json_text(sent.host))
                       : json_null());
    json_set(record, "source", answer->route ? json_source(answer->source) : json_null());
    json_set(record, "controller", json_text(answer->controller));
    return record;
}

void sni_write_json(struct writer *writer, const struct query_batch *batch, struct arena *scratch)
{
    struct json_writer json = {.writer = writer, .clusters = batch->router->fleet->named};
    json_list(&json, "results");
    for (size_t number = 0; number < batch->queries.count; number++) {
        const struct query *query = &batch->queries.items[number];
        for (size_t i = 0; i < query_result_count(query); i++) {
            struct answer answer = query_answer(batch, scratch, query, i);
            json_t *record = answer_record(query->text, &answer);
            json_set(record, "uncertain", json_text(answer.uncertainty));
            json_cluster_record(&json, record, answer.cluster);
        }
        arena_reset(scratch);
    }
    json_finish(&json);
}
