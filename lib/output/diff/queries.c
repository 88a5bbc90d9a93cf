/* The examples with their new answers, as a file for gwhost-sni --queries. */
#include "base/text.h"
#include "output/diff/formats.h"

#include <stdlib.h>

/* False if a query file has no way to write the value. */
static bool add_word(struct buffer *line, const char *key, const char *value)
{
    struct buffer escaped = {0};
    const char *quote = !strpbrk(value, " \"'\xc2") ? "" : strchr(value, '"') ? "'" : "\"";
    text_add_escaped(&escaped, value, strlen(value));
    bool plain = escaped.length == strlen(value) && !(*quote && strchr(value, *quote));
    buffer_format(line, " %s=%s%s%s", key, quote, value, quote);
    buffer_free(&escaped);
    return plain;
}

/* The answer that gwhost-sni will give. If the row's Gateway no longer listens but another does, it is the other's. */
static struct answer replayed_answer(const struct change *change, struct arena *arena)
{
    reply_vector others = {0};
    struct reply reply = change_reply(change, SIDE_NEW, arena);
    if (!reply.frontend)
        version_ask(&change->versions[SIDE_NEW], arena, &change->example, false, &others);
    struct answer answer = others.count ? others.items[0].answer : reply.answer;
    free(others.items);
    return answer;
}

static bool add_query(struct buffer *line, const struct change *change, struct arena *arena)
{
    const struct request *request = &change->example;
    struct answer answer = replayed_answer(change, arena);
    bool plain = true;
    buffer_add(line, request_url(arena, request));
    if (!text_equal(request->method, "GET"))
        plain &= add_word(line, "method", request->method);
    for (size_t i = 0; i < request->header_count; i++)
        plain &=
            add_word(line, "header", arena_format(arena, "%s:%s", request->headers[i].name, request->headers[i].value));
    plain &= add_word(line, "verdict", verdict_names[answer.verdict]);
    for (size_t i = 0; answer.verdict == VERDICT_MATCH && !answer.location && i < answer.backend_count; i++) {
        const struct answer_backend *backend = &answer.backends[i];
        if (backend_gets_traffic(backend))
            plain &= add_word(line, "backend",
                              arena_format(arena, "%s/%s", backend->target.namespace, backend->target.name));
    }
    if (answer.forwarded.path)
        plain &= add_word(line, "path", answer.forwarded.path);
    if (answer.location)
        plain &= add_word(line, "location", answer.location);
    return plain;
}

void diff_write_queries(struct writer *writer, const struct diff *diff, struct arena *scratch)
{
    struct buffer line = {0};
    for (size_t i = 0; i < diff->changes.count; i++, line.length = 0, arena_reset(scratch)) {
        const struct change *change = &diff->changes.items[i];
        if (is_plan_change(change->kind))
            continue;
        writer_format(writer, "# %s\n", change_message(change, scratch));
        if (!change->versions)
            continue;
        bool pinned = add_query(&line, change, scratch) && change->kind != CHANGE_UNDECIDED;
        writer_format(writer, pinned ? "%s\n" : "# not pinned: %s\n", buffer_text(&line));
    }
    buffer_free(&line);
}
