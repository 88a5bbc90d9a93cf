#include "request/answer.h"

#include "base/text.h"
#include "request/describe_result.h"
#include "request/redirect.h"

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

static struct forwarded rewritten(struct arena *arena, struct forwarded sent, const struct rewrite *rewrite,
                                  const struct routing_result *result)
{
    if (rewrite && (rewrite->path.full_path || rewrite->path.prefix))
        sent.path = path_replaced(arena, &rewrite->path, result->chosen.match, result->path);
    if (rewrite && rewrite->hostname)
        sent.host = rewrite->hostname;
    return sent;
}

static bool has_backend(const struct answer *answer, const struct backend *backend)
{
    for (size_t i = 0; i < answer->backend_count; i++) {
        const struct answer_backend *other = &answer->backends[i];
        if (other->port == backend->port && text_equal(other->target.name, backend->target.name) &&
            text_equal(other->target.namespace, backend->target.namespace) &&
            text_equal(other->target.kind, backend->target.kind))
            return true;
    }
    return false;
}

/* The backends of the chosen rule or, without one, the distinct backends of all the Route's rules. */
static void add_backends(struct arena *arena, const struct request *request, const struct routing_result *result,
                         struct answer *answer)
{
    const struct route *route = result->chosen.attachment->route;
    const struct rule *chosen = result->chosen.rule, *rules = chosen ? chosen : route->rules;
    size_t rule_count = chosen ? 1 : route->rule_count, count = 0;
    for (size_t i = 0; i < rule_count; i++)
        count += rules[i].backend_count;
    struct answer_backend *backends = ARENA_NEW(arena, struct answer_backend, count);
    answer->backends = backends;
    for (size_t i = 0; i < rule_count; i++) {
        for (size_t j = 0; j < rules[i].backend_count; j++) {
            const struct backend *backend = &rules[i].backends[j];
            if (!chosen && has_backend(answer, backend))
                continue;
            struct answer_backend *added = &backends[answer->backend_count++];
            *added = (struct answer_backend){backend->target, backend->weight, backend->port,
                                             routing_backend_state(result, backend), .filters = backend->filters};
            added->seen = backend_services(result->listener->parent->topology, backend) != NULL;
            if (!chosen || !result->path)
                continue;
            added->sent =
                rewritten(arena, (struct forwarded){result->path, request->host.text}, chosen->rewrite, result);
            added->sent = rewritten(arena, added->sent, backend->rewrite, result);
        }
    }
}

static struct forwarded common_forwarded(const struct rule *rule, const struct answer_backend *backends)
{
    struct forwarded common = {0};
    for (size_t i = 0; !rule->redirect && !rule->filtered && i < rule->backend_count; i++) {
        struct forwarded own = backends[i].sent;
        if (!backends[i].weight)
            continue;
        if (rule->backends[i].filtered ||
            (common.path && (!text_equal(own.path, common.path) || !text_equal(own.host, common.host))))
            return (struct forwarded){0};
        common = own;
    }
    return common;
}

static void add_route(struct arena *arena, const struct request *request, const struct routing_result *result,
                      struct answer *answer)
{
    const struct candidate *chosen = &result->chosen;
    answer->route = &chosen->attachment->route->object;
    answer->source =
        chosen->match ? object_position(answer->route, chosen->match->mark) : attachment_position(chosen->attachment);
    add_backends(arena, request, result, answer);
    if (!chosen->rule)
        return;
    answer->rule = (int)candidate_rule_index(chosen);
    if (result->verdict == VERDICT_MATCH)
        answer->forwarded = common_forwarded(chosen->rule, answer->backends);
    if (!chosen->rule->redirect)
        return;
    struct request seen = routing_request(result, request);
    answer->location = location_text(arena, redirect_target(arena, chosen, &seen), request->query);
    answer->status = chosen->rule->redirect->status;
}

struct answer routing_answer(struct router *router, struct arena *arena, const struct request *request,
                             const struct routing_result *result, bool with_detail)
{
    const struct listener *listener = result->listener;
    struct answer answer = {result->verdict, result->sni_match, result->host_match, .hostname = result->hostname,
                            .rule = -1};
    if (listener) {
        answer.cluster = listener->parent->topology->cluster;
        answer.controller = listener_quirks(listener)->controller->name;
        answer.gateway = parent_object(listener->parent->gateway);
        answer.parent = listener_object(listener)->id;
        answer.listener = listener->spec->name;
        answer.protocol = listener->spec->protocol_name;
        answer.port = listener->spec->port;
    }
    if (listener && result->chosen.attachment)
        add_route(arena, request, result, &answer);
    answer.detail = with_detail ? routing_detail(router, arena, request, result, &answer) : NULL;
    return answer;
}
