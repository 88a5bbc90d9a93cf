#include "request/rewrite.h"

#include "base/text.h"
#include "request/redirect.h"

static struct forwarded rewritten(struct arena *arena, struct forwarded sent, const struct rewrite *rewrite,
                                  const struct landing *landing)
{
    if (rewrite && (rewrite->path.full_path || rewrite->path.prefix))
        sent.path = path_replaced(arena, &rewrite->path, landing->chosen.match, landing->path);
    if (rewrite && rewrite->hostname)
        sent.host = rewrite->hostname;
    return sent;
}

struct forwarded landing_sent(struct arena *arena, const struct request *request, const struct landing *landing,
                              const struct backend *backend)
{
    if (!landing->path || !landing->chosen.rule)
        return (struct forwarded){0};
    struct forwarded sent = {landing->path, request->host.text};
    return rewritten(arena, rewritten(arena, sent, landing->chosen.rule->rewrite, landing), backend->rewrite, landing);
}

struct forwarded landing_forwarded(struct arena *arena, const struct request *request, const struct landing *landing)
{
    const struct rule *rule = landing->chosen.rule;
    struct forwarded common = {0};
    if (landing->verdict != VERDICT_MATCH || !landing->path || !rule || rule->redirect || rule->filtered)
        return common;
    for (size_t i = 0; i < rule->backend_count; i++) {
        const struct backend *backend = &rule->backends[i];
        if (!backend->weight)
            continue;
        struct forwarded own = landing_sent(arena, request, landing, backend);
        if (backend->filtered ||
            (common.path && (!text_equal(own.path, common.path) || !text_equal(own.host, common.host))))
            return (struct forwarded){0};
        common = own;
    }
    return common;
}
