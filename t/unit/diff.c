/* gwhost-diff misses no change and invents none, compared with routing a large grid of requests in both versions. */
#include "diff/diff.h"
#include "base/text.h"
#include "diff/accept_fingerprint.h"
#include "diff/gateway_responder.h"
#include "diff/merge_changes.h"
#include "output/diff/describe.h"
#include "support/random_cluster.h"
#include "support/random_edit.h"
#include "support/tap.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 500, ROUNDS_TO_DETECT_MAX = 2000, GATEWAYS = 2, CONDITIONS = 3 * 3 * 2 * 2 };

static const char *const hosts[] = {"t", "a.t", "b.t", "z.t", "a.a.t", "z.a.t", "a.b.t", "z.z.a.t", "z", "192.0.2.1"};
static const char *const scheme_ports[] = {"http://%s", "http://%s:8080", "https://%s", "tcp://%s:9000",
                                           "udp://%s:9000"};
static const char *const paths[] = {"/",  "/a",  "/a/", "/a/b", "/a/b/", "/a/b/z", "/a/z", "/a/1", "/ab", "/A",
                                    "/b", "/b/", "/z",  "/z/b", "/s",    "/s/m",   "/s/z", "/z/m", "//a"};

/* What one Gateway does with a request; both are empty if it does not serve it. */
struct outcome {
    const char *exact;
    const char *target; /* only that which the requests of one row share */
};

struct side_input {
    struct loaded_input input;
    struct router router;
};

struct round {
    struct side_input sides[SIDES];
    struct arena arena;
    VECTOR(struct request) differing;
};

static struct outcome outcome_of(struct arena *arena, const struct routing_result *result, struct answer answer)
{
    const struct listener_spec *spec = result->listener->spec;
    const struct rule *rule = result->chosen.rule;
    struct buffer exact = {0}, target = {0};
    unsigned total = 0;
    for (size_t i = 0; i < answer.backend_count; i++)
        total += answer.backends[i].weight;
    buffer_add_number(&target, answer.status);
    for (const struct answer_backend *backend = answer.backends; backend < answer.backends + answer.backend_count;
         backend++) {
        if (!total || !backend->weight || backend_unusable(backend->state))
            continue;
        buffer_add(&target, backend->target.name);
        buffer_add_number(&target, backend->weight * 600 / total);
        buffer_add(&exact, backend->sent.host ? backend->sent.host : "");
        buffer_add(&exact, backend->sent.path ? backend->sent.path : "");
    }
    const char *const more[] = {buffer_text(&target), answer.location,
                                rule && rule->filters ? rule->filters->text : NULL,
                                spec->terminates ? spec->certificates[0].name : NULL};
    for (size_t i = 0; i < COUNT_OF(more); i++)
        buffer_join(&exact, " ", more[i] ? more[i] : "-");
    return (struct outcome){buffer_finish(&exact, arena), buffer_finish(&target, arena)};
}

/* By side and Gateway. Returns whether some listener looks at paths. */
static bool ask_router(struct round *round, struct arena *arena, const struct request *request,
                       struct outcome outcomes[SIDES][GATEWAYS])
{
    routing_result_vector results = {0};
    bool http = false;
    for (size_t side = 0; side < SIDES; side++, results.count = 0) {
        struct router *router = &round->sides[side].router;
        outcomes[side][0] = outcomes[side][1] = (struct outcome){"", ""};
        router_resolve(router, request, &results);
        for (const struct routing_result *result = results.items; result < results.items + results.count; result++) {
            http |= result->path != NULL;
            if (result->verdict != VERDICT_MATCH)
                continue;
            struct answer answer = routing_answer(router, arena, request, result, false);
            outcomes[side][answer.gateway->name[1] - '0'] = outcome_of(arena, result, answer);
        }
    }
    free(results.items);
    return http;
}

static bool differs_at(struct outcome outcomes[SIDES][GATEWAYS], size_t gateway)
{
    return !text_equal(outcomes[SIDE_OLD][gateway].exact, outcomes[SIDE_NEW][gateway].exact);
}

static struct request with_conditions(struct request request, size_t number)
{
    static const struct header headers[][2] = {{{"y", "1"}}, {{"x", "1"}, {"y", "1"}}, {{"x", "2"}, {"y", "1"}}};
    request.method = (const char *const[]){"GET", "POST", "PUT"}[number % 3];
    request.headers = headers[number / 3 % 3];
    request.header_count = (number / 3 % 3 != 0) + number / 9 % 2;
    request.query = number / 18 ? "q=1" : NULL;
    return request;
}

static void try_all_requests(struct round *round)
{
    struct arena scratch = {0};
    for (size_t i = 0; i < COUNT_OF(hosts) * COUNT_OF(scheme_ports); i++) {
        const char *scheme_port = scheme_ports[i % COUNT_OF(scheme_ports)], *gap = strstr(scheme_port, "%s");
        struct request bare;
        if (request_parse(&round->arena,
                          arena_format(&round->arena, "%.*s%s%s", (int)(gap - scheme_port), scheme_port,
                                       hosts[i / COUNT_OF(scheme_ports)], gap + 2),
                          &(struct request_extras){0}, &bare))
            abort();
        bool more = true;
        for (size_t j = 0; more && j < COUNT_OF(paths) * CONDITIONS; j++, arena_reset(&scratch)) {
            struct request request = with_conditions(bare, j % CONDITIONS);
            struct outcome outcomes[SIDES][GATEWAYS];
            request.path = paths[j / CONDITIONS];
            more = ask_router(round, &scratch, &request, outcomes);
            if (differs_at(outcomes, 0) || differs_at(outcomes, 1))
                ARENA_PUSH(&round->arena, &round->differing, request);
        }
    }
    arena_free(&scratch);
}

/* A class of requests that the search can be made to omit, to show that this test would notice. */
struct omission {
    const char *name;
    bool (*has)(const struct request *request);
    size_t misses;
};

static bool is_deep(const struct request *request)
{
    return text_starts(request->host.text, "any.any.");
}
static bool is_one_label(const struct request *request)
{
    return text_starts(request->host.text, "any.") && !is_deep(request);
}
static bool has_final_slash(const struct request *request)
{
    return request->path[1] && text_ends(request->path, "/");
}
static bool is_below(const struct request *request)
{
    return strstr(request->path, "/any") != NULL;
}
static bool is_posted(const struct request *request)
{
    return !text_equal(request->method, "GET");
}
static bool has_headers(const struct request *request)
{
    return request->header_count > 0;
}
static bool has_pair(const struct request *request)
{
    return request->header_count && request->query;
}
static bool has_digit(const struct request *request)
{
    return strpbrk(request->path, "0123456789") != NULL;
}
static bool is_tls(const struct request *request)
{
    return request->scheme == SCHEME_TLS;
}

static struct omission omissions[] = {
    {"names of one label below a wildcard", is_one_label},
    {"names of several labels", is_deep},
    {"paths with a final slash", has_final_slash},
    {"paths below a prefix", is_below},
    {"paths that only a regex matches", has_digit},
    {"other methods", is_posted},
    {"headers", has_headers},
    {"a header together with a parameter", has_pair},
    {"TLS connections", is_tls},
    {"TCP and UDP", request_is_stream},
};

static const struct omission *omitted;
static void (*real_ask)(struct responder *, struct arena *, const struct request *, bool, reply_vector *);

static void ask_with_omission(struct responder *self, struct arena *arena, const struct request *request,
                              bool with_detail, reply_vector *replies)
{
    if (!omitted || !omitted->has(request))
        real_ask(self, arena, request, with_detail, replies);
}

/* A row, with what the router says of its example once that was written down and read again. */
struct replay {
    const struct change *row;
    struct outcome outcomes[SIDES][GATEWAYS];
};

typedef VECTOR(struct replay) replay_vector;

static replay_vector replay_rows(struct round *round, const change_vector *rows)
{
    replay_vector replays = {0};
    for (const struct change *row = rows->items; row && row < rows->items + rows->count; row++) {
        struct replay replay = {.row = row};
        struct request request;
        /* A row about the loser of a tie is no excuse for a missed request, and its example shows the winner. */
        if (!row->versions || (row->kind == CHANGE_UNDECIDED && strstr(row->uncertainty, " ties with ")))
            continue;
        struct request_extras extras = {row->example.method, row->example.headers,
                                        .header_count = row->example.header_count};
        if (request_parse(&round->arena, request_url(&round->arena, &row->example), &extras, &request))
            abort();
        ask_router(round, &round->arena, &request, replay.outcomes);
        ARENA_PUSH(&round->arena, &replays, replay);
    }
    return replays;
}

static bool row_has_scheme_port(const struct change *row, const struct request *request)
{
    return row->example.port == request->port &&
           (row->example.scheme == SCHEME_TLS ? SCHEME_HTTPS : row->example.scheme) == request->scheme;
}

/* A row says so if it is only for some of the names below its wildcard. */
static bool row_has_name(const struct change *row, const struct request *request)
{
    if (!row->hostname)
        return true;
    struct hostname name = hostname_of(row->hostname);
    bool one = hostname_certifies(name, request->host.name);
    return hostname_covers(name, request->host.name) && !strstr(row->requests, one ? "(several" : "(one") &&
           (host_is_address(request->host) || !strstr(row->requests, "(by IP"));
}

static bool row_reports(const struct replay *replay, struct outcome outcomes[SIDES][GATEWAYS], size_t gateway)
{
    for (size_t side = 0; side < SIDES; side++) {
        const char *target = outcomes[side][gateway].target, *frontend = replay->row->frontends[side];
        if (*target && !(frontend && frontend[strlen(frontend) - 1] == (char)('0' + gateway) &&
                         text_equal(replay->outcomes[side][gateway].target, target)))
            return false;
    }
    return true;
}

/* The first request that differs and has no row, or NULL. */
static const struct request *find_missed(struct round *round, const replay_vector *replays)
{
    struct arena scratch = {0};
    const struct request *missed = NULL;
    for (size_t i = 0; !missed && i < round->differing.count; i++, arena_reset(&scratch)) {
        const struct request *request = &round->differing.items[i];
        struct outcome outcomes[SIDES][GATEWAYS];
        ask_router(round, &scratch, request, outcomes);
        for (size_t gateway = 0; gateway < GATEWAYS; gateway++) {
            bool reported = !differs_at(outcomes, gateway);
            for (size_t j = 0; !reported && j < replays->count; j++)
                reported = row_has_scheme_port(replays->items[j].row, request) &&
                           row_has_name(replays->items[j].row, request) &&
                           row_reports(&replays->items[j], outcomes, gateway);
            missed = reported ? missed : request;
        }
    }
    arena_free(&scratch);
    return missed;
}

struct totals {
    size_t missed, false_rows, same_answers, alike, differing, mistakes, kinds[CHANGE_NONE];
};

static void print_failure(struct round *round, struct buffer texts[SIDES], const char *what,
                          const struct request *request)
{
    fprintf(stderr, "# %s: %s %s, %zu headers\n%s=====\n%s", what, request->method, request_url(&round->arena, request),
            request->header_count, buffer_text(&texts[SIDE_OLD]), buffer_text(&texts[SIDE_NEW]));
}

static void check(struct round *round, struct buffer texts[SIDES], const change_vector *rows, struct totals *totals)
{
    replay_vector replays = replay_rows(round, rows);
    const struct request *missed = find_missed(round, &replays);
    if (missed && !totals->missed++)
        print_failure(round, texts, "missed", missed);
    for (struct replay *replay = replays.items; replay && replay < replays.items + replays.count; replay++) {
        totals->kinds[replay->row->kind]++;
        if (text_equal(replay->row->answers[SIDE_OLD], replay->row->answers[SIDE_NEW]) && !totals->same_answers++)
            print_failure(round, texts, "same answers", &replay->row->example);
        if (!differs_at(replay->outcomes, 0) && !differs_at(replay->outcomes, 1) && !totals->false_rows++)
            print_failure(round, texts, "invented", &replay->row->example);
    }
    totals->alike += !round->differing.count;
    totals->differing += round->differing.count;
}

static void compare(struct round *round, struct buffer texts[SIDES], struct cluster_side versions[SIDES],
                    struct totals *totals)
{
    for (size_t i = 0; i <= COUNT_OF(omissions); i++) {
        struct omission *left_out = i ? &omissions[i - 1] : NULL;
        struct causes causes = {.arena = &round->arena};
        change_vector rows = {0};
        if (left_out && left_out->misses)
            continue;
        omitted = left_out;
        changes_build(versions, &causes, &(struct record_diff){.causes = &causes}, &rows);
        replay_vector replays = left_out ? replay_rows(round, &rows) : (replay_vector){0};
        if (left_out)
            left_out->misses += find_missed(round, &replays) != NULL;
        else
            check(round, texts, &rows, totals);
        free(rows.items);
        map_free(&causes.by_key);
    }
}

static void run_round(struct totals *totals)
{
    struct round round = {0};
    struct buffer texts[SIDES] = {0};
    struct cluster_side versions[SIDES] = {0};
    random_edit(&texts[SIDE_OLD], &texts[SIDE_NEW]);
    for (size_t side = 0; side < SIDES; side++) {
        struct loaded_input *input = &round.sides[side].input;
        input_load(input, &texts[side], (struct read_options){.rules = true, .compare = true}, false);
        totals->mistakes += input->fleet.clusters->inventory.invalid.count;
        router_start(&round.sides[side].router, &input->fleet, &input->arena, &input->loaded.diagnostics);
        struct responder *responder = gateway_responder_new(&input->fleet, input->fleet.clusters, SNI_RFC2818, false,
                                                            &input->arena, &input->loaded.diagnostics);
        real_ask = responder->ask;
        responder->ask = ask_with_omission;
        version_add(&versions[side], responder);
    }
    try_all_requests(&round);
    compare(&round, texts, versions, totals);
    for (size_t side = 0; side < SIDES; side++) {
        version_free(&versions[side]);
        router_free(&round.sides[side].router);
        input_free(&round.sides[side].input);
        buffer_free(&texts[side]);
    }
    arena_free(&round.arena);
}

static bool all_omissions_detected(void)
{
    for (size_t i = 0; i < COUNT_OF(omissions); i++)
        if (!omissions[i].misses)
            return false;
    return true;
}

/* Both tables are indexed by kind, so the compiler does not notice a missing row. */
static void check_cause_tables(void)
{
    struct arena arena = {0};
    struct map messages = {0}, fingerprints = {0};
    for (enum cause_kind kind = CAUSE_NONE; kind < CAUSE_KINDS; kind++) {
        const struct cause cause = {kind, .subject = "IngressClass/nginx"};
        map_slot(&messages, cause_message(&cause, &arena));
        map_slot(&fingerprints, change_fingerprint(&(struct change){.cause = &cause, .general = true}, &arena));
    }
    tap_ok(messages.count == CAUSE_KINDS, "each kind of cause has its own words");
    /* One more, which all other kinds share. */
    tap_ok(fingerprints.count == CAUSE_KINDS - CAUSE_HTTP_NOT_SERVED + 1, "each general cause has its own fingerprint");
    map_free(&messages);
    map_free(&fingerprints);
    arena_free(&arena);
}

int main(void)
{
    struct totals totals = {0};
    size_t rounds = 0, wanted = scaled_rounds(ROUNDS);
    /* A short run continues until it has shown that it would notice each omission. */
    for (; rounds < wanted || (rounds < ROUNDS_TO_DETECT_MAX && !all_omissions_detected()); rounds++)
        run_round(&totals);
    tap_ok(!totals.mistakes, "the random clusters are valid");
    tap_ok(!totals.missed, "each of %zu requests that differ has its row", totals.differing);
    tap_ok(!totals.false_rows, "each row's example differs when it is replayed");
    tap_ok(!totals.same_answers, "no row goes from an answer to the same answer");
    tap_ok(totals.alike > rounds / 10 && totals.alike < rounds * 2 / 3, "%zu edits of %zu change nothing", totals.alike,
           rounds);
    for (enum change_kind kind = CHANGE_LOST; kind < CHANGE_UNDECIDED; kind++)
        tap_ok(totals.kinds[kind] > rounds / 10, "%zu rows are %s", totals.kinds[kind], change_names[kind]);
    for (size_t i = 0; i < COUNT_OF(omissions); i++)
        tap_ok(omissions[i].misses > 0, "the test fails if the search leaves out %s", omissions[i].name);
    check_cause_tables();
    return tap_done();
}
