/* Properties of DNS and certificate plans for random clusters, under every strategy. */
#include "cert/certificate_plan.h"

#include "base/short_hash.h"
#include "base/text.h"
#include "dns/zone.h"
#include "plan/drift.h"
#include "support/random_cluster.h"
#include "support/tap.h"

#include <stdlib.h>

enum { ROUNDS = 200 };

struct tally {
    size_t cnames, certified, resolved;
    size_t beside, at_apex, wildcards, unresolved;
};

static void check_cnames(const struct dns_plan *plan, struct tally *tally)
{
    for (size_t i = 0; i < plan->by_target.count; i++) {
        const struct record *record = &plan->by_target.items[i];
        if (record->type != RECORD_CNAME)
            continue;
        tally->cnames++;
        tally->at_apex += text_equal(record->name, "example.com") || text_equal(record->name, "example.co.uk") ||
                          text_equal(record->name, "ample.com");
        for (size_t j = 0; j < plan->by_target.count; j++) {
            const struct record *other = &plan->by_target.items[j];
            if (!text_equal(other->name, record->name))
                continue;
            bool same_set = text_compare(other->set_identifier, record->set_identifier) == 0;
            tally->beside += other->type != RECORD_CNAME || !other->set_identifier != !record->set_identifier ||
                             (same_set && !text_equal(other->targets[0], record->targets[0]));
        }
    }
}

/* Serves the plan as a zone, and asks it for every name that was not skipped. */
static void check_resolution(const struct dns_plan *plan, struct tally *tally)
{
    struct zone *zone = zone_new(plan->arena);
    for (size_t i = 0; i < plan->records.count; i++) {
        const struct record *record = plan->records.items[i];
        if (i && record->set_identifier && text_equal(plan->records.items[i - 1]->name, record->name))
            continue; /* a provider answers with one of a weighted or geographic set */
        for (size_t j = 0; j < record->target_count; j++)
            zone_add_record(zone, (struct zone_record){record->name,
                                                       RR_DATA,
                                                       record->type,
                                                       {record->targets[j], strlen(record->targets[j]), 1},
                                                       .part = ARENA_NEW(zone->arena, struct zone_part, 1)});
    }
    struct drift drift;
    tally->unresolved += drift_find(&drift, plan, 1, &zone->source) != NULL;
    for (size_t i = 0; i < drift.checks.count; i++) {
        bool skipped = false;
        for (size_t j = 0; j < plan->skips.count; j++)
            skipped |= plan->skips.items[j].reason >= SKIP_NO_ADDRESS &&
                       text_equal(plan->skips.items[j].hostname, drift.checks.items[i].name);
        tally->resolved += drift.checks.items[i].status == DRIFT_OK;
        tally->unresolved += !skipped && drift.checks.items[i].status != DRIFT_OK;
    }
    dns_source_close(&zone->source);
}

static void check_input(struct loaded_input *input, struct tally *tally)
{
    struct report report;
    struct certificate_plan certificates;
    report_build(&report, &input->fleet, &(struct report_filter){0});
    certificate_plan_build(&certificates, &report.attachments, &input->arena, &input->loaded.diagnostics);
    for (size_t i = 0; i < certificates.certificates.count; i++)
        for (size_t j = 0; j < certificates.certificates.items[i]->names.count; j++, tally->certified++)
            tally->wildcards += strchr(certificates.certificates.items[i]->names.items[j], '*') != NULL;

    for (enum strategy strategy = STRATEGY_DIRECT; strategy <= STRATEGY_BALANCED; strategy++) {
        struct dns_options options = {strategy, random_below(2) ? LAYOUT_LB : LAYOUT_KLB, .ttl = 1, .cname_ttl = 1,
                                      .gateway_host =
                                          hostname_of(random_below(2) ? "a.example.com" : "gw.example.com")};
        struct dns_plan plan;
        dns_plan_build(&plan, &input->fleet, &report.attachments, &options, &input->arena, &input->loaded.diagnostics);
        check_cnames(&plan, tally);
        check_resolution(&plan, tally);
        dns_plan_free(&plan);
    }
    report_free(&report);
}

int main(void)
{
    struct tally tally = {0};
    struct arena arena = {0};
    tap_same(short_hash(&arena, "edge-infra", CODE_LENGTH), "1bky67", "the code of a Gateway");
    tap_same(short_hash(&arena, "eu-1", CODE_LENGTH), "2n8thi", "the code of a cluster");
    for (size_t round = 0; round < ROUNDS; round++) {
        struct loaded_input input;
        struct buffer text = {0};
        random_cluster(&arena, &text);
        input_load(&input, &text, (struct read_options){0}, false);
        check_input(&input, &tally);
        input_free(&input);
        buffer_free(&text);
    }
    arena_free(&arena);
    tap_ok(tally.cnames > ROUNDS && tally.certified > ROUNDS && tally.resolved > ROUNDS,
           "the plans have CNAMEs (%zu) and certificate names (%zu)", tally.cnames, tally.certified);
    tap_ok(!tally.beside, "no CNAME stands beside other data");
    tap_ok(!tally.at_apex, "no CNAME stands at an apex");
    tap_ok(!tally.wildcards, "no certificate has a wildcard");
    tap_ok(!tally.unresolved, "every name that is not skipped resolves to its Gateway");
    return tap_done();
}
