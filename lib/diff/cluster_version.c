#include "diff/cluster_version.h"

#include "base/text.h"

#include <stdlib.h>

void version_add(struct version *version, struct responder *responder)
{
    version->responders[version->responder_count++] = responder;
    responder->survey(responder, &version->offers, &version->doubts);
}

static void ask_all(const struct version *version, struct arena *arena, const struct request *request, bool words,
                    reply_vector *replies)
{
    replies->count = 0;
    for (size_t i = 0; i < version->responder_count; i++)
        version->responders[i]->ask(version->responders[i], arena, request, words, replies);
}

static int place_order(const void *left, const void *right)
{
    return strcmp(((const struct reply *)left)->place, ((const struct reply *)right)->place);
}

void version_ask(const struct version *version, struct arena *arena, const struct request *request, bool words,
                 reply_vector *replies)
{
    size_t kept = 0;
    ask_all(version, arena, request, words, replies);
    for (size_t i = 0; i < replies->count; i++)
        if (replies->items[i].place && kept++ != i)
            replies->items[kept - 1] = replies->items[i];
    replies->count = kept;
    VECTOR_SORT(replies, place_order);
}

struct reply version_reply(const struct version *version, struct arena *arena, const struct request *request,
                           const char *place, bool words)
{
    reply_vector replies = {0};
    struct reply reply = REPLY_ABSENT;
    bool elsewhere = false;
    ask_all(version, arena, request, words, &replies);
    for (size_t i = 0; i < replies.count; i++)
        elsewhere |= replies.items[i].place != NULL;
    reply.answer.detail = elsewhere ? "no listener there takes it" : "no listener takes it";
    for (size_t i = replies.count; i--;)
        if (place ? text_compare(replies.items[i].place, place) == 0 : !elsewhere)
            reply = replies.items[i];
    free(replies.items);
    return reply;
}

void version_trace(const struct version *version, struct arena *arena, const struct request *request, const char *place,
                   step_vector *steps)
{
    for (size_t i = 0; i < version->responder_count; i++)
        version->responders[i]->trace(version->responders[i], arena, request, place, steps);
}

bool version_has_backend(const struct version *version, struct request request, bool gateways)
{
    struct arena arena = {0};
    reply_vector replies = {0};
    bool found = false;
    for (enum scheme scheme = SCHEME_HTTP; scheme <= SCHEME_HTTPS; scheme++) {
        request.scheme = scheme;
        request.port = scheme_port(scheme);
        version_ask(version, &arena, &request, false, &replies);
        for (size_t i = 0; i < replies.count; i++)
            found |= replies.items[i].answer.route && !replies.items[i].answer.location &&
                     (!gateways || replies.items[i].answer.gateway);
    }
    free(replies.items);
    arena_free(&arena);
    return found;
}

struct remedy version_advise(const struct version *version, struct arena *arena, const struct request *request,
                             const char *place, const struct reply *successor, unsigned aspects)
{
    struct remedy remedy = {0};
    for (size_t i = 0; !remedy.subject && i < version->responder_count; i++)
        if (version->responders[i]->advise)
            remedy = version->responders[i]->advise(version->responders[i], arena, request, place, successor, aspects);
    return remedy;
}

struct standing version_standing(const struct version *version, struct arena *arena, const char *subject)
{
    struct standing standing = {0};
    for (size_t i = 0; !standing.present && i < version->responder_count; i++)
        standing = version->responders[i]->standing(version->responders[i], arena, subject);
    return standing;
}

void version_free(struct version *version)
{
    for (size_t i = 0; i < version->responder_count; i++)
        version->responders[i]->close(version->responders[i]);
    free(version->offers.items);
    free(version->doubts.items);
}
