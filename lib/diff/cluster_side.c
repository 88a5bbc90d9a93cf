#include "diff/cluster_side.h"

#include "base/text.h"

#include <stdlib.h>

void version_add(struct cluster_side *version, struct responder *responder)
{
    version->responders[version->responder_count++] = responder;
    responder->summarize(responder, &version->summary);
}

static void ask_all(const struct cluster_side *version, struct arena *arena, const struct request *request,
                    bool with_detail, reply_vector *replies)
{
    replies->count = 0;
    for (size_t i = 0; i < version->responder_count; i++)
        version->responders[i]->ask(version->responders[i], arena, request, with_detail, replies);
}

static int frontend_order(const void *left, const void *right)
{
    return strcmp(((const struct reply *)left)->frontend, ((const struct reply *)right)->frontend);
}

void version_ask(const struct cluster_side *version, struct arena *arena, const struct request *request,
                 bool with_detail, reply_vector *replies)
{
    ask_all(version, arena, request, with_detail, replies);
    VECTOR_KEEP(replies, i, replies->items[i].frontend);
    VECTOR_SORT(replies, frontend_order);
}

struct reply version_reply(const struct cluster_side *version, struct arena *arena, const struct request *request,
                           const char *frontend, bool with_detail)
{
    reply_vector replies = {0};
    struct reply reply = REPLY_ABSENT;
    bool elsewhere = false;
    ask_all(version, arena, request, with_detail, &replies);
    for (size_t i = 0; i < replies.count; i++)
        elsewhere |= replies.items[i].frontend != NULL;
    reply.answer.detail = elsewhere ? "no listener there matches the request" : "no listener matches the request";
    for (size_t i = replies.count; i--;)
        if (frontend ? text_compare(replies.items[i].frontend, frontend) == 0 : !elsewhere)
            reply = replies.items[i];
    free(replies.items);
    return reply;
}

bool version_has_backend(const struct cluster_side *version, struct request request, bool gateways)
{
    struct arena arena = {0};
    reply_vector replies = {0};
    bool found = false;
    for (enum scheme scheme = SCHEME_HTTP; scheme <= SCHEME_HTTPS; scheme++) {
        request.scheme = scheme;
        request.port = scheme_default_port(scheme);
        version_ask(version, &arena, &request, false, &replies);
        for (size_t i = 0; i < replies.count; i++)
            found |= replies.items[i].answer.route && !replies.items[i].answer.location &&
                     (!gateways || replies.items[i].answer.gateway);
    }
    free(replies.items);
    arena_free(&arena);
    return found;
}

struct migration_advice version_advise(const struct cluster_side *version, struct arena *arena,
                                       const struct request *request, const char *frontend,
                                       const struct reply *successor, unsigned aspects)
{
    struct migration_advice advice = {0};
    for (size_t i = 0; !advice.cause && i < version->responder_count; i++)
        if (version->responders[i]->advise)
            advice =
                version->responders[i]->advise(version->responders[i], arena, request, frontend, successor, aspects);
    return advice;
}

struct object_state version_object_state(const struct cluster_side *version, struct arena *arena, const char *id)
{
    struct object_state state = {0};
    for (size_t i = 0; !state.present && i < version->responder_count; i++)
        state = version->responders[i]->object_state(version->responders[i], arena, id);
    const struct cluster_view *view = version->summary.topology ? version->summary.topology->inventory.view : NULL;
    const struct absence *absence = view && !state.present ? map_get(&view->absences, id) : NULL;
    state.uncertainty = absence ? absence->uncertainty : state.uncertainty;
    return state;
}

void version_free(struct cluster_side *version)
{
    for (size_t i = 0; i < version->responder_count; i++)
        version->responders[i]->close(version->responders[i]);
    if (version->summary.paths)
        path_index_free(version->summary.paths);
    free(version->summary.host_digests.items);
    free(version->summary.unknowns.items);
    free(version->summary.broken_routes.items);
}
