#include "request/rewrite.h"

#include "base/text.h"
#include "request/redirect.h"

static struct forwarded rewritten(struct arena *arena, struct forwarded sent, const struct rewrite *rewrite,
                                  const struct routing_result *result)
{
    if (rewrite && (rewrite->path.full_path || rewrite->path.prefix))
        sent.path = path_replaced(arena, &rewrite->path, result->chosen.match, result->path);
    if (rewrite && rewrite->hostname)
        sent.host = rewrite->hostname;
    return sent;
}

struct forwarded routing_sent(struct arena *arena, const struct request *request, const struct routing_result *result,
                              const struct backend *backend)
{
    if (!result->path || !result->chosen.rule)
        return (struct forwarded){0};
    struct forwarded sent = {result->path, request->host.text};
    return rewritten(arena, rewritten(arena, sent, result->chosen.rule->rewrite, result), backend->rewrite, result);
}

struct forwarded routing_forwarded(struct arena *arena, const struct request *request,
                                   const struct routing_result *result)
{
    const struct rule *rule = result->chosen.rule;
    struct forwarded common = {0};
    if (result->verdict != VERDICT_MATCH || !result->path || !rule || rule->redirect || rule->filtered)
        return common;
    for (size_t i = 0; i < rule->backend_count; i++) {
        const struct backend *backend = &rule->backends[i];
        if (!backend->weight)
            continue;
        struct forwarded own = routing_sent(arena, request, result, backend);
        if (backend->filtered ||
            (common.path && (!text_equal(own.path, common.path) || !text_equal(own.host, common.host))))
            return (struct forwarded){0};
        common = own;
    }
    return common;
}
