#include "cli/sni_args.h"

#include "base/path.h"
#include "base/text.h"
#include "request/query_file.h"

const char *const sni_modes[] = {"rfc2818", "suffix", NULL};

static bool gather_extras(struct session *session, const struct query_options *options, struct request_extras *extras)
{
    header_vector headers = {0};
    const char *problem = options->method ? method_parse(&session->arena, options->method, &extras->method) : NULL;
    for (size_t i = 0; !problem && i < options->headers.count; i++)
        problem = header_add(&session->arena, &headers, options->headers.items[i]);
    arena_adopt(&session->arena, headers.items);
    extras->headers = headers.items;
    extras->header_count = headers.count;
    extras->no_sni = options->no_sni;
    return !problem || session_reject(session, "%s", problem);
}

/* The other tools take manifests as operands, so people will try that here. */
static bool looks_like_path(const char *operand)
{
    if (strstr(operand, "://"))
        return false;
    return text_ends(operand, ".yaml") || text_ends(operand, ".yml") || text_ends(operand, ".json") ||
           text_equal(operand, "-") ||
           ((strchr(operand, '/') || text_equal(operand, ".")) && path_is_directory(operand));
}

bool queries_gather(struct session *session, const struct query_options *options, query_vector *queries)
{
    struct request_extras extras = {0};
    if (!gather_extras(session, options, &extras))
        return false;
    for (size_t i = 0; i < session->operands.count; i++) {
        const char *operand = session->operands.items[i];
        if (looks_like_path(operand))
            return session_reject(session, "operands are queries here; to read manifests from %s, write -f %s", operand,
                                  operand);
        VECTOR_PUSH(queries, query_make(&session->arena, operand, &extras));
    }
    struct query_reader reader = {&session->arena, &extras, queries, &session->diagnostics};
    if (!session_reserve_inputs(session, &options->files))
        return false;
    for (size_t i = 0; i < options->files.count; i++)
        query_file_read(&reader, options->files.items[i]);
    if (!session_report(session, false))
        return false;
    if (!queries->count && options->files.count)
        session_fail(session, "%s has no queries; write one name or URL per line",
                     stream_name(options->files.items[0]));
    else if (!queries->count && !session_stdin_is_terminal(session))
        session_fail(session,
                     "no query is given; name a host or a URL, as in: gwhost-sni -f deploy/ https://shop.example.com/");
    return queries->count > 0;
}
