/* gwhost-diff misses no change that involves Ingresses, compared with routing a large grid of requests. */
#include "base/text.h"
#include "diff/find_differences.h"
#include "diff/gateway_responder.h"
#include "diff/merge_changes.h"
#include "ingress/ingress.h"
#include "support/random_cluster.h"
#include "support/random_edit.h"
#include "support/tap.h"

#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 150 };

static const char *const hosts[] = {"t", "a.t", "b.t", "z.t", "a.a.t", "z.a.t", "z.b.t", "z.z.a.t", "z"};
static const char *const paths[] = {"/",   "/a", "/a/",  "/a/b", "/a/b/", "/a/bz", "/a/b/z", "/a/z",    "/a/1",
                                    "/ab", "/A", "/A/b", "/b",   "/b/",   "/z",    "/z/",    "/healthz"};

struct round {
    struct cluster_side versions[SIDES];
    struct arena arena;
    divergence_vector found;
    size_t differing, missed, rows, same_answers;
};

/* Some divergence on that name and port must have the same matches and the same result. */
static bool is_found(const struct round *round, const struct request *request, const struct reply *old,
                     const struct reply *new, struct reply_difference difference)
{
    for (size_t i = 0; i < round->found.count; i++) {
        const struct divergence *divergence = &round->found.items[i];
        const struct row_key *key = &divergence->key;
        bool same = (!reply_served(old) || key->matches[SIDE_OLD] == old->match) &&
                    (!reply_served(new) || key->matches[SIDE_NEW] == new->match) && key->kind == difference.kind;
        if (same && key->port == request->port && hostname_covers(divergence->hostname, request->host.name))
            return true;
    }
    return false;
}

/* Checks only where each side has at most one frontend, so that it is clear which replies to compare. */
static void check(struct round *round, const struct request *request, struct buffer texts[SIDES])
{
    reply_vector replies[SIDES] = {0};
    struct reply absent = REPLY_ABSENT;
    for (size_t side = 0; side < SIDES; side++)
        version_ask(&round->versions[side], &round->arena, request, false, &replies[side]);
    const struct reply *old = replies[SIDE_OLD].count ? replies[SIDE_OLD].items : &absent,
                       *new = replies[SIDE_NEW].count ? replies[SIDE_NEW].items : &absent;
    struct reply_difference difference = replies_compare(&round->arena, old, new);
    if (replies[SIDE_NEW].count <= 1 && difference.kind < CHANGE_UNDECIDED) {
        round->differing++;
        if (!is_found(round, request, old, new, difference) && !round->missed++)
            fprintf(stderr, "# missed: %s, %zu headers\n%s=====\n%s", request_url(&round->arena, request),
                    request->header_count, buffer_text(&texts[SIDE_OLD]), buffer_text(&texts[SIDE_NEW]));
    }
    free(replies[SIDE_OLD].items);
    free(replies[SIDE_NEW].items);
}

static void try_all_requests(struct round *round, struct buffer texts[SIDES])
{
    static const struct header header = {"x", "1"};
    for (size_t i = 0; i < 4 * COUNT_OF(hosts) * COUNT_OF(paths); i++) {
        struct request request;
        const char *url = arena_format(&round->arena, "%s://%s%s", i % 2 ? "https" : "http",
                                       hosts[i / 4 % COUNT_OF(hosts)], paths[i / 4 / COUNT_OF(hosts)]);
        if (request_parse(&round->arena, url, &(struct request_extras){.headers = &header, i / 2 % 2}, &request))
            abort();
        check(round, &request, texts);
    }
}

static void check_rows(struct round *round)
{
    struct causes causes = {.arena = &round->arena};
    change_vector rows = {0};
    changes_build(round->versions, &causes, &(struct record_diff){.causes = &causes}, &rows);
    for (size_t i = 0; i < rows.count; i++)
        round->same_answers +=
            rows.items[i].versions && text_equal(rows.items[i].answers[SIDE_OLD], rows.items[i].answers[SIDE_NEW]);
    round->rows += rows.count;
    free(rows.items);
    map_free(&causes.by_key);
}

static void run_round(struct round *round, bool migration)
{
    struct loaded_input versions[SIDES];
    struct buffer texts[SIDES] = {0};
    random_ingress_edit(&texts[SIDE_OLD], &texts[SIDE_NEW], migration);
    for (size_t side = 0; side < SIDES; side++) {
        struct loaded_input *input = &versions[side];
        input_load(input, &texts[side], (struct read_options){.rules = true, .compare = true, .ingress = true}, false);
        round->versions[side] = (struct cluster_side){0};
        version_add(&round->versions[side], gateway_responder_new(&input->fleet, input->fleet.clusters, SNI_RFC2818,
                                                                  false, &input->arena, &input->loaded.diagnostics));
        version_add(&round->versions[side], ingresses_respond(input->fleet.clusters, &(struct ingress_options){0},
                                                              &input->arena, &input->loaded.diagnostics));
    }
    round->found.count = 0;
    struct successors successors = {round->versions, .arena = &round->arena};
    divergences_find(round->versions, &successors, &round->arena, &round->found);
    successors_free(&successors);
    try_all_requests(round, texts);
    check_rows(round);
    for (size_t side = 0; side < SIDES; side++) {
        version_free(&round->versions[side]);
        input_free(&versions[side]);
        buffer_free(&texts[side]);
    }
    arena_reset(&round->arena);
}

int main(void)
{
    size_t rounds = scaled_rounds(ROUNDS);
    for (int migration = 0; migration < 2; migration++) {
        struct round round = {0};
        for (size_t i = 0; i < rounds; i++)
            run_round(&round, migration);
        tap_ok(!round.missed && round.differing > rounds * 10,
               "from Ingresses to %s, %zu of %zu requests that differ are missed", migration ? "Gateways" : "others",
               round.missed, round.differing);
        tap_ok(!round.same_answers && round.rows > rounds, "%zu of %zu rows go from an answer to the same answer",
               round.same_answers, round.rows);
        free(round.found.items);
        arena_free(&round.arena);
    }
    return tap_done();
}
