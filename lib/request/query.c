#include "request/query.h"

#include "base/buffer.h"
#include "base/text.h"
#include "topology/answer_uncertainty.h"
#include "topology/attachment_report.h"

#include <stdlib.h>

enum { RESULTS_SHOWN = 4, DOMAIN_GROUPS = 4096 };

struct query query_make(struct arena *arena, const char *text, const struct request_extras *extras)
{
    struct query query = {.text = text, .expected = {.verdict = -1}};
    query.problem = request_parse(arena, text, extras, &query.request);
    return query;
}

static struct reply other_reply(const struct query_batch *batch, struct arena *arena, const struct query *query,
                                size_t index, bool with_detail)
{
    struct other_result other = batch->others.items[query->first_other + index - query->routing_count];
    reply_vector replies = {0};
    other.responder->ask(other.responder, arena, &query->request, with_detail, &replies);
    struct reply reply = replies.items[other.number];
    free(replies.items);
    reply.answer.verdict = reply.answer.uncertain ? VERDICT_UNDECIDED : reply.answer.verdict;
    reply.answer.uncertainty = reply.uncertainty;
    return reply;
}

static struct answer answer_of(const struct query_batch *batch, struct arena *arena, const struct query *query,
                               size_t index, bool with_detail)
{
    if (query->problem)
        return (struct answer){VERDICT_INVALID, TRISTATE_UNKNOWN, TRISTATE_UNKNOWN, .rule = -1,
                               .detail = query->problem};
    if (index >= query->routing_count)
        return other_reply(batch, arena, query, index, with_detail).answer;
    return routing_answer(batch->router, arena, &query->request, &batch->results.items[query->first_routing + index],
                          with_detail);
}

/* An answer without a listener is about every cluster. */
static const char *uncertainty_of(const struct query_batch *batch, struct arena *arena, const struct query *query,
                                  size_t index, const struct answer *answer)
{
    const struct fleet *fleet = batch->router->fleet;
    bool routed = index < query->routing_count;
    const struct listener *listener = routed ? batch->results.items[query->first_routing + index].listener : NULL;
    struct answer_basis basis = {listener ? listener->parent->topology : NULL,
                                 TOPIC_REQUEST,
                                 query->request.host.name,
                                 answer->route,
                                 listener ? listener->parent : NULL,
                                 listener,
                                 routed ? NULL : answer->parent,
                                 answer->verdict == VERDICT_NO_LISTENER || answer->verdict == VERDICT_NO_ROUTE};
    if (listener)
        return answer_uncertainty(arena, &basis);
    const char *why = NULL;
    for (size_t i = 0; !why && i < fleet->count; i++) {
        basis.topology = &fleet->clusters[i];
        why = routed || basis.topology->cluster == answer->cluster ? answer_uncertainty(arena, &basis) : NULL;
    }
    return why;
}

struct answer query_answer(const struct query_batch *batch, struct arena *arena, const struct query *query,
                           size_t index)
{
    struct answer answer = answer_of(batch, arena, query, index, true);
    if (query->problem || answer.uncertainty) /* the detail has that of a responder */
        return answer;
    answer.uncertainty = uncertainty_of(batch, arena, query, index, &answer);
    if (answer.uncertainty)
        answer.detail = ARENA_JOIN(arena, answer.detail, "; uncertain: ", answer.uncertainty);
    return answer;
}

void query_trace(const struct query_batch *batch, struct arena *arena, const struct query *query, size_t index,
                 step_vector *steps)
{
    if (index < query->routing_count) {
        routing_trace(batch->router, arena, &query->request, &batch->results.items[query->first_routing + index],
                      steps);
        return;
    }
    struct responder *responder = batch->others.items[query->first_other + index - query->routing_count].responder;
    struct reply reply = other_reply(batch, arena, query, index, false);
    struct request request = query->request;
    request.port = reply.answer.port;
    responder->trace(responder, arena, &request, reply.frontend, steps);
}

static bool gets_traffic(const struct answer *answer, const char *name)
{
    for (size_t i = 0; i < answer->backend_count; i++) {
        const struct answer_backend *backend = &answer->backends[i];
        if (backend->weight && (answer->verdict != VERDICT_MATCH || !backend_unusable(backend->state)) &&
            filter_matches(name, backend->target.namespace, backend->target.name))
            return true;
    }
    return false;
}

static bool meets_expectation(const struct expectation *expected, struct answer answer)
{
    if ((expected->path && text_compare(answer.forwarded.path, expected->path) != 0) ||
        (expected->location && text_compare(answer.location, expected->location) != 0) ||
        (expected->verdict < 0 ? answer.verdict >= VERDICT_BACKEND_ERROR : expected->verdict != (int)answer.verdict) ||
        (expected->route && !(answer.route && route_filter_matches(expected->route, answer.route))))
        return false;
    for (size_t i = 0; i < expected->backends.count; i++)
        if (!gets_traffic(&answer, expected->backends.items[i]))
            return false;
    return true;
}

static bool succeeds(const struct query_batch *batch, struct arena *scratch, const struct query *query)
{
    bool met = false, mismatch = false;
    for (size_t i = 0; i < query_result_count(query); i++) {
        enum routing_verdict verdict = i < query->routing_count ? batch->results.items[query->first_routing + i].verdict
                                                                : answer_of(batch, scratch, query, i, false).verdict;
        met |= query->expected.text ? meets_expectation(&query->expected, answer_of(batch, scratch, query, i, false))
                                    : verdict == VERDICT_MATCH;
        mismatch |= verdict == VERDICT_SNI_MISMATCH || verdict == VERDICT_CERT_MISMATCH;
    }
    arena_reset(scratch);
    return met && (query->expected.text || !mismatch);
}

static void warn_of_invalid_secrets(const struct certificate_store *store, diagnostic_vector *diagnostics)
{
    for (size_t i = 0; i < store->supplies.capacity; i++) {
        const struct secret_contents *secret = store->supplies.entries[i].value;
        if (!secret || secret->stored.state != CERTIFICATE_INVALID)
            continue;
        const struct certificate *stored = &secret->stored;
        diagnostic_add(diagnostics, store->arena,
                       (struct diagnostic){.position = object_position(stored->source, stored->mark),
                                           .outcome = "its names are unknown",
                                           .fix = stored->fix,
                                           .level = LEVEL_WARNING},
                       "%s: tls.crt cannot be read\n%s", stored->source->id, stored->problem);
    }
}

static size_t domain_group(const struct query *query)
{
    const char *host = query->problem ? NULL : query->request.host.name.text, *dot = host ? strchr(host, '.') : NULL;
    return dot ? hash_bytes(0, dot, strlen(dot)) % DOMAIN_GROUPS : 0;
}

/* The queries' indexes, grouped by domain: a group uses the same listeners, which then stay in the CPU cache. */
static size_t *order_by_domain(const struct query *queries, size_t count)
{
    size_t *order = memory_zeroed(count, sizeof *order), starts[DOMAIN_GROUPS + 1] = {0};
    for (size_t i = 0; i < count; i++)
        starts[domain_group(&queries[i]) + 1]++;
    for (size_t group = 0; group < DOMAIN_GROUPS; group++)
        starts[group + 1] += starts[group];
    for (size_t i = 0; i < count; i++)
        order[starts[domain_group(&queries[i])]++] = i;
    return order;
}

/* If anything has the name, omits what lacks it: a Gateway without a listener, or a controller without a rule. */
static void ask_responders(struct query_batch *batch, struct arena *scratch, struct query *query)
{
    reply_vector replies = {0};
    bool no_listener = batch->results.items[query->first_routing].verdict == VERDICT_NO_LISTENER;
    query->first_other = batch->others.count;
    for (int pass = 0; pass < 2 && !query->other_count; pass++) {
        for (size_t i = 0; (no_listener || !pass) && i < batch->responders.count; i++, replies.count = 0) {
            batch->responders.items[i]->ask(batch->responders.items[i], scratch, &query->request, false, &replies);
            for (size_t j = 0; j < replies.count; j++)
                if (pass || replies.items[j].answer.hostname)
                    VECTOR_PUSH(&batch->others, (struct other_result){batch->responders.items[i], j});
        }
        query->other_count = batch->others.count - query->first_other;
    }
    query->routing_count = no_listener && query->other_count ? 0 : query->routing_count;
    free(replies.items);
}

void query_batch_answer(struct query_batch *batch, diagnostic_vector *diagnostics)
{
    struct arena scratch = {0};
    size_t *order = order_by_domain(batch->queries.items, batch->queries.count);
    for (size_t i = 0; i < batch->queries.count; i++) {
        struct query *query = &batch->queries.items[order[i]];
        query->first_routing = batch->results.count;
        if (query->problem)
            VECTOR_PUSH(&batch->results,
                        (struct routing_result){VERDICT_INVALID, TRISTATE_UNKNOWN, .host_match = TRISTATE_UNKNOWN});
        else
            router_resolve(batch->router, &query->request, &batch->results);
        query->routing_count = batch->results.count - query->first_routing;
        if (batch->responders.count && !query->problem)
            ask_responders(batch, &scratch, query);
        query->succeeded = succeeds(batch, &scratch, query);
        batch->failures += !query->succeeded;
    }
    free(order);
    arena_free(&scratch);
    for (size_t i = 0; i < batch->router->fleet->count; i++)
        warn_of_invalid_secrets(&batch->router->clusters[i].store, diagnostics);
}

const char *query_failure(const struct query_batch *batch, struct arena *arena, const struct query *query)
{
    struct buffer text = {0};
    buffer_format(&text, "expected %s, got ", query->expected.text ? query->expected.text : "a match");
    for (size_t i = 0; i < query_result_count(query) && i < RESULTS_SHOWN; i++) {
        struct answer answer = query_answer(batch, arena, query, i);
        buffer_format(&text, "%s%s", i ? "; and " : "", verdict_names[answer.verdict]);
        if (answer.route)
            buffer_format(&text, " by %s", answer.route->id);
        buffer_format(&text, ": %s", answer.detail);
    }
    if (query_result_count(query) > RESULTS_SHOWN)
        buffer_format(&text, "; and %zu more", query_result_count(query) - RESULTS_SHOWN);
    return buffer_finish(&text, arena);
}

void query_batch_free(struct query_batch *batch)
{
    for (size_t i = 0; i < batch->responders.count; i++)
        batch->responders.items[i]->close(batch->responders.items[i]);
    free(batch->responders.items);
    free(batch->queries.items);
    free(batch->results.items);
    free(batch->others.items);
}
