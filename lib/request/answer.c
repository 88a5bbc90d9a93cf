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

static void add_backends(struct arena *arena, const struct request *request, const struct landing *landing,
                         struct answer *answer)
{
    const struct rule *rule = landing->chosen.rule;
    backend_vector several = {0};
    if (!rule)
        landing_backends(landing, &several);
    answer->backend_count = rule ? rule->backend_count : several.count;
    struct answer_backend *backends = ARENA_NEW(arena, struct answer_backend, answer->backend_count);
    for (size_t i = 0; i < answer->backend_count; i++) {
        const struct backend *backend = rule ? &rule->backends[i] : several.items[i];
        backends[i] = (struct answer_backend){backend->target,
                                              backend->weight,
                                              backend->port,
                                              landing_backend_state(landing, backend),
                                              backend_services(landing->listener->parent->topology, backend) != NULL,
                                              landing_sent(arena, request, landing, backend),
                                              backend->filters};
    }
    answer->backends = backends;
    free(several.items);
}

struct answer landing_answer(struct router *router, struct arena *arena, const struct request *request,
                             const struct landing *landing, bool words)
{
    const struct listener *listener = landing->listener;
    const struct candidate *chosen = &landing->chosen;
    struct answer answer = {
        landing->verdict,    landing->sni_match,
        landing->host_match, .hostname = landing->hostname,
        .rule = -1,          .detail = words ? landing_detail(router, arena, request, landing) : NULL};
    if (!listener)
        return answer;
    answer.cluster = listener->parent->topology->cluster;
    answer.controller = listener_conduct(listener)->controller->name;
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
    answer.location = landing_location(arena, request, landing);
    answer.status = answer.location && chosen->rule ? chosen->rule->redirect->status : 0;
    answer.forwarded = landing_forwarded(arena, request, landing);
    add_backends(arena, request, landing, &answer);
    return answer;
}
