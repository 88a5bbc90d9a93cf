/* gwhost-sni: where a request lands. */
#include "cli/manifest_args.h"
#include "cli/sni_args.h"
#include "ingress/ingress.h"
#include "output/sni/formats.h"
#include "topology/answer_uncertainty.h"

struct settings {
    struct manifest_args manifests;
    struct query_options queries;
    int format, sni_mode;
    bool no_isolation, explain, pair, list_controllers;
};

static const char *const methods[] = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", NULL};

#define FIELD(name) offsetof(struct settings, name)

static const struct option options[] = {
    {"output", 'o', OPTION_CHOICE, FIELD(format), "FORMAT", .help = "the output format", CHOICES(sni_formats)},
    {"header", 'H', OPTION_LIST, FIELD(queries.headers), "HEADER", .help = "send the header 'Name: value'; repeatable"},
    {"request", 'X', OPTION_TEXT, FIELD(queries.method), "METHOD", .help = "the HTTP method (default GET)",
     CHOICES(methods)},
    {"no-sni", 0, OPTION_FLAG, FIELD(queries.no_sni), .help = "send no SNI"},
    {"sni-match", 0, OPTION_CHOICE, FIELD(sni_mode), "MODE", .help = SNI_MATCH_HELP, CHOICES(sni_modes)},
    {"no-isolation", 0, OPTION_FLAG, FIELD(no_isolation), .help = NO_ISOLATION_HELP},
    {"explain", 0, OPTION_FLAG, FIELD(explain), .help = "show each step, and why other Routes lost"},
    {"queries", 0, OPTION_LIST, FIELD(queries.files), "FILE",
     "read queries and their expected results from a file; repeatable", .path = true},
    {"ingress", 0, OPTION_FLAG, FIELD(manifests.read.ingress), .help = "read Ingresses too"},
    {"list-controllers", 0, OPTION_FLAG, FIELD(list_controllers), .help = "list how controllers differ from the spec"},
    {"pair", 0, OPTION_FLAG, FIELD(pair), .help = "match NAME with HOSTNAME; read no manifests"},
    {0},
};

static const struct tool tool = {
    .name = "gwhost-sni",
    .usage = "[OPTION]... QUERY...\n[OPTION]... --queries FILE\n--pair HOSTNAME NAME",
    .summary = "Show which listener, Route and backends a request reaches, or which step refuses it. A query is NAME, "
               "NAME:PORT, or a URL of http, https, tls, tcp or udp. Manifests come from -f or standard input.",
    .exit_status = "0 if every query succeeds; 1 if one does not",
    .examples = "helm template . | gwhost-sni https://shop.example.com/cart\n"
                "gwhost-sni -f deploy/ --explain -H 'X-Canary: 1' https://shop.example.com/\n"
                "gwhost-sni -f deploy/ --queries routing.queries -o junit",
};

static int match_pair(struct session *session, enum sni_mode mode)
{
    struct hostname hostname;
    struct url url;
    if (session->operands.count != 2)
        return session_fail(session,
                            "--pair takes a hostname and a name, as in --pair '*.example.com' shop.example.com");
    const char *problem = hostname_parse(&session->arena, session->operands.items[0], PROFILE_GATEWAY, &hostname);
    if (problem || (problem = url_parse(&session->arena, session->operands.items[1], &url)))
        return session_fail(session, "%s", problem);
    bool sni = sni_matches(mode, hostname, url.host.name), host = hostname_covers(hostname, url.host.name);
    if (!session->quiet)
        writer_format(&session->out, "sni\t%s\nhost\t%s\n", sni ? "match" : "no-match", host ? "match" : "no-match");
    return sni && host ? EXIT_YES : EXIT_NO;
}

/* For the formats of test runners, which give no detail of a query that succeeds. */
static void note_uncertain(struct session *session, const struct query_batch *batch, struct arena *scratch)
{
    struct uncertain_answers answers = {0};
    for (size_t i = 0; i < batch->queries.count; i++, arena_reset(scratch)) {
        const struct query *query = &batch->queries.items[i];
        for (size_t j = 0; j < query_result_count(query); j++)
            session_count_uncertain(session, &answers, query_answer(batch, scratch, query, j).uncertainty);
    }
    session_note_uncertain(session, answers, "answer");
}

static void print(struct session *session, const struct settings *settings, const struct query_batch *batch)
{
    struct arena scratch = {0};
    size_t format = session_format(session, settings->format);
    bool explain = settings->explain && format != FORMAT_JSON;
    (explain ? sni_write_explanation : sni_formats[format].write)(&session->out, batch, &scratch);
    for (size_t i = 0; !sni_formats[format].shows_failures && i < batch->queries.count; i++) {
        const struct query *query = &batch->queries.items[i];
        if (!query->succeeded && query->expected.text)
            diagnostic_add(&session->diagnostics, &session->arena,
                           (struct diagnostic){.level = LEVEL_ERROR, .position = query->position}, "%s: %s",
                           query->text, query_failure(batch, &scratch, query));
    }
    fflush(stdout);
    session_report(session, false);
    if (sni_formats[format].shows_failures && (batch->responders.count || fleet_has_unknowns(batch->router->fleet)))
        note_uncertain(session, batch, &scratch);
    arena_free(&scratch);
}

static int answer(struct session *session, struct settings *settings, struct query_batch *batch)
{
    const struct manifest_args *manifests = &settings->manifests;
    struct router router;
    router_start(&router, &settings->manifests.fleet, &session->arena, &session->diagnostics);
    router.sni_mode = (enum sni_mode)settings->sni_mode;
    router.no_isolation = settings->no_isolation;
    batch->router = &router;
    for (size_t i = 0; manifests->read.ingress && i < manifests->fleet.count; i++)
        VECTOR_PUSH(&batch->responders, ingresses_respond(&manifests->fleet.clusters[i], &manifests->ingresses,
                                                          &session->arena, &session->diagnostics));
    query_batch_answer(batch, &session->diagnostics);
    bool usable = session_report(session, settings->manifests.strict);
    if (usable && !session->quiet)
        print(session, settings, batch);
    router_free(&router);
    batch->router = NULL;
    return !usable ? EXIT_TROUBLE : batch->failures ? EXIT_NO : EXIT_YES;
}

static int run(struct session *session, struct settings *settings)
{
    if (settings->list_controllers) {
        size_t format = session_format(session, settings->format);
        controllers_write_list(&session->out, format == FORMAT_JSON, &session->arena);
        return EXIT_YES;
    }
    if (settings->pair)
        return match_pair(session, (enum sni_mode)settings->sni_mode);
    if (!session_check_explain(session, settings->explain, &(struct option){CHOICES(sni_formats)}, settings->format))
        return EXIT_TROUBLE;
    struct query_batch batch = {0};
    bool ready =
        queries_gather(session, &settings->queries, &batch.queries) && manifests_open(&settings->manifests, session);
    int status = ready ? answer(session, settings, &batch) : EXIT_TROUBLE;
    query_batch_free(&batch);
    return status;
}

int main(int count, char **arguments)
{
    (void)count;
    struct settings settings = {.format = FORMAT_DEFAULT, .manifests.read.rules = true};
    struct session session = {.tool = &tool};
    session_options(&session, options, &settings);
    session_options(&session, manifest_options, &settings.manifests);
    session_options(&session, gateway_options, &settings.manifests);
    manifest_args_add_ingress_options(&settings.manifests, &session);
    int status = session_start(&session, arguments) ? run(&session, &settings) : session.status;
    manifests_free(&settings.manifests);
    return session_finish(&session, status);
}
