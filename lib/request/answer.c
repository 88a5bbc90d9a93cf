#include "request/answer.h"

#include "request/describe_result.h"

#include <stdlib.h>

void backend_add_name(struct buffer *text, const struct reference *target, uint16_t port)
{
    buffer_add(text, target->kind);
    buffer_add_byte(text, '/');
    buffer_add(text, target->namespace);
    buffer_add_byte(text, '/');
    buffer_add(text, target->name);
    if (port) {
        buffer_add_byte(text, ':');
        buffer_add_number(text, port);
    }
}

static void add_backends(struct arena *arena, const struct request *request, const struct routing_result *result,
                         struct answer *answer)
{
    const struct rule *rule = result->chosen.rule;
    backend_vector several = {0};
    if (!rule)
        routing_backends(result, &several);
    answer->backend_count = rule ? rule->backend_count : several.count;
    struct answer_backend *backends = ARENA_NEW(arena, struct answer_backend, answer->backend_count);
    for (size_t i = 0; i < answer->backend_count; i++) {
        const struct backend *backend = rule ? &rule->backends[i] : several.items[i];
        backends[i] = (struct answer_backend){backend->target,
                                              backend->weight,
                                              backend->port,
                                              routing_backend_state(result, backend),
                                              backend_services(result->listener->parent->topology, backend) != NULL,
                                              routing_sent(arena, request, result, backend),
                                              backend->filters};
    }
    answer->backends = backends;
    free(several.items);
}

struct answer routing_answer(struct router *router, struct arena *arena, const struct request *request,
                             const struct routing_result *result, bool words)
{
    const struct listener *listener = result->listener;
    const struct candidate *chosen = &result->chosen;
    struct answer answer = {
        result->verdict,    result->sni_match,
        result->host_match, .hostname = result->hostname,
        .rule = -1,         .detail = words ? routing_detail(router, arena, request, result) : NULL};
    if (!listener)
        return answer;
    answer.cluster = listener->parent->topology->cluster;
    answer.controller = listener_quirks(listener)->controller->name;
    answer.gateway = parent_object(listener->parent->gateway);
    answer.parent = listener_object(listener)->id;
    answer.listener = listener->spec->name;
    answer.protocol = listener->spec->protocol_name;
    answer.port = listener->spec->port;
    if (!chosen->attachment)
        return answer;
    answer.route = &chosen->attachment->route->object;
    answer.rule = chosen->rule ? (int)candidate_rule_index(chosen) : -1;
    answer.source =
        chosen->match ? object_position(answer.route, chosen->match->mark) : attachment_position(chosen->attachment);
    answer.location = routing_location(arena, request, result);
    answer.status = answer.location && chosen->rule ? chosen->rule->redirect->status : 0;
    answer.forwarded = routing_forwarded(arena, request, result);
    add_backends(arena, request, result, &answer);
    return answer;
}
