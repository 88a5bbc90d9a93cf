#include "plan/dns_plan.h"

#include "base/text.h"
#include "dns/zone_apex.h"
#include "plan/add_records.h"
#include "plan/external_dns_plan.h"
#include "plan/strategies.h"
#include "plan/txt_records.h"
#include "topology/answer_uncertainty.h"

#include <stdlib.h>

enum { CHAIN_MAX = 16 };

static void skip_unplannable(struct dns_plan *plan)
{
    struct dns_targets *targets = &plan->targets;
    struct hostnames zones = plan->options->zones;
    if (targets->catch_all)
        VECTOR_PUSH(&plan->skips,
                    (struct skip){"*", SKIP_CATCH_ALL, "neither the listener nor the Route has a hostname",
                                  "give the Route hostnames to get records for them",
                                  attachment_position(targets->catch_all), targets->catch_all_cluster});
    for (size_t i = 0; i < targets->conflicts.count; i++) {
        const struct name_conflict *conflict = &targets->conflicts.items[i];
        if (name_in_zones(zones, conflict->loser->hostname))
            VECTOR_PUSH(&plan->skips,
                        (struct skip){conflict->loser->hostname.text, SKIP_CONFLICT,
                                      arena_format(plan->arena, "%s has it too, but the records go to the older %s",
                                                   attachment_gateway(conflict->loser)->id,
                                                   attachment_gateway(conflict->winner)->id),
                                      "keep the name on one Gateway, or choose with --gateway",
                                      attachment_position(conflict->loser), conflict->cluster});
    }
    size_t kept = 0;
    for (size_t i = 0; i < targets->list.count; i++) {
        if (name_in_zones(zones, targets->list.items[i].name))
            targets->list.items[kept++] = targets->list.items[i];
        else
            dns_plan_skip(plan, &targets->list.items[i], SKIP_OUTSIDE_ZONE, NULL, "it is in no zone that --zone names");
    }
    targets->sorted = targets->list.count = kept;
}

static void warn_of_clusters_without_address(struct dns_plan *plan, const struct dns_target *target)
{
    for (size_t i = 0; addresses_count(target->addresses) && i < target->instance_count; i++)
        if (!addresses_count(target->instances[i].addresses))
            dns_plan_warn(plan, target, NULL, "has no address in %s, so that cluster gets no traffic",
                          target->instances[i].gateway->topology->cluster);
}

static void choose_layout(const struct dns_options *options, struct dns_target *target)
{
    bool policy_balances = false, current_policy = false;
    for (size_t i = 0; i < target->instance_count; i++) {
        const struct dns_policy *policy = target->instances[i].policy;
        policy_balances |= policy && policy->load_balanced;
        current_policy |= policy && !policy->legacy;
    }
    target->balanced = options->strategy == STRATEGY_AUTO ? policy_balances : options->strategy == STRATEGY_BALANCED;
    target->legacy_layout =
        options->layout == LAYOUT_AUTO ? target->balanced && !current_policy : options->layout == LAYOUT_LB;
}

/* The target for --gateway-host, or NULL if no Gateway has an address. */
static const struct dns_target *add_gateway_host(struct dns_plan *plan)
{
    const struct dns_target *best = dns_targets_find(&plan->targets, plan->options->gateway_host.text);
    if (best)
        return best;
    for (size_t i = 0; i < plan->targets.list.count; i++) {
        const struct dns_target *target = &plan->targets.list.items[i];
        if (addresses_count(target->addresses) && dns_target_preferred(target, best))
            best = target;
    }
    return best ? dns_plan_add_target(plan, *best, plan->options->gateway_host) : NULL;
}

static void add_through_host(struct dns_plan *plan, const struct dns_target *target, const struct dns_target *host)
{
    bool usable = target != host && addresses_count(target->addresses) &&
                  !name_is_apex(plan->options->zones, target->name) &&
                  !addresses_have(target->addresses, ADDRESSES_HOSTNAME, target->name.text);
    if (usable && addresses_equal(target->addresses, host->addresses)) {
        dns_plan_add_cname(plan, target, target->name.text, host->name.text, (struct record){0});
        return;
    }
    if (usable)
        dns_plan_warn(plan, target, "plan each Gateway by itself, with --gateway and its own --gateway-host",
                      "serves names at other addresses than those of %s, so they get records of their own",
                      host->name.text);
    dns_plan_add_direct(plan, target);
}

static void add_records(struct dns_plan *plan)
{
    enum strategy strategy = plan->options->strategy;
    const struct dns_target *host = strategy == STRATEGY_CNAME ? add_gateway_host(plan) : NULL;
    const bool *answered = strategy == STRATEGY_WILDCARD ? wildcards_add(plan) : NULL;
    for (size_t i = 0; i < plan->targets.list.count; i++) {
        struct dns_target *target = &plan->targets.list.items[i];
        target->first_record = plan->by_target.count;
        if (host)
            add_through_host(plan, target, host);
        else if (target->balanced && addresses_count(target->addresses) &&
                 !name_is_apex(plan->options->zones, target->name))
            balanced_add(plan, target);
        else if (!answered || !answered[i])
            dns_plan_add_direct(plan, target);
        txt_records_add(plan, target);
        target->record_count = plan->by_target.count - target->first_record;
    }
}

size_t dns_plan_find(const struct dns_plan *plan, const char *name, const struct record *const **first)
{
    size_t low = 0, high = plan->records.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(plan->records.items[middle]->name, name) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    while (high < plan->records.count && text_equal(plan->records.items[high]->name, name))
        high++;
    *first = high > low ? plan->records.items + low : NULL;
    return high - low;
}

/* Gateways whose addresses are each other's hostnames would get a CNAME loop. */
static void refuse_loops(struct dns_plan *plan)
{
    for (size_t i = 0; i < plan->targets.list.count; i++) {
        const struct dns_target *target = &plan->targets.list.items[i], *next = target;
        size_t steps = 0;
        for (; next && next->record_count && steps < CHAIN_MAX; steps++) {
            const string_vector *hostnames = &next->addresses->of[ADDRESSES_HOSTNAME];
            bool alias = plan->by_target.items[next->first_record].type == RECORD_CNAME && hostnames->count;
            next = alias ? dns_targets_find(&plan->targets, hostnames->items[0]) : NULL;
        }
        if (steps == CHAIN_MAX)
            dns_plan_report(plan, LEVEL_ERROR, attachment_position(target->first), "give that Gateway its real address",
                            "the CNAME of %s would form a loop, since a Gateway's address is itself a planned name",
                            target->name.text);
    }
}

/* In each cluster, one Route that certainly has the name is enough for its records. */
static const char *target_uncertainty(const struct dns_plan *plan, const struct dns_target *target)
{
    enum answer_topic topic = plan->options->external_dns ? TOPIC_EXTERNAL_DNS : TOPIC_ATTACHMENT;
    const char *first = NULL;
    for (size_t i = 0; !first && i < target->instance_count; i++) {
        for (size_t j = 0; j < target->attachment_count; j++) {
            const struct attachment *attachment = target->attachments[j];
            if (attachment->listener->parent->gateway != target->instances[i].gateway)
                continue;
            const char *why = attachment_uncertainty(plan->arena, attachment, topic);
            first = first && why ? first : why;
            if (!why)
                break;
        }
    }
    return first;
}

void dns_plan_build(struct dns_plan *plan, const struct fleet *fleet, const attachment_vector *attachments,
                    const struct dns_options *options, struct arena *arena, diagnostic_vector *diagnostics)
{
    *plan = (struct dns_plan){.options = options, .arena = arena, .diagnostics = diagnostics};
    if (options->external_dns)
        external_dns_find_targets(plan, fleet);
    else
        dns_targets_build(&plan->targets, fleet, attachments, options->addresses, APPLY_DNS_POLICIES, arena,
                          diagnostics);
    skip_unplannable(plan);
    bool unknowns = options->external_dns || fleet_has_unknowns(fleet);
    for (size_t i = 0; i < plan->targets.list.count; i++) {
        plan->targets.list.items[i].uncertainty =
            unknowns ? target_uncertainty(plan, &plan->targets.list.items[i]) : NULL;
        choose_layout(options, &plan->targets.list.items[i]);
        warn_of_clusters_without_address(plan, &plan->targets.list.items[i]);
    }
    add_records(plan);
    refuse_loops(plan);
    for (size_t i = 0; i < plan->by_target.count; i++)
        VECTOR_PUSH(&plan->records, &plan->by_target.items[i]);
    VECTOR_SORT_UNIQUE(&plan->records, record_order);
    skips_sort(&plan->skips);
    if (!options->external_dns)
        external_dns_compare(plan, fleet, attachments);
}

void dns_plan_free(struct dns_plan *plan)
{
    dns_targets_free(&plan->targets);
    free(plan->by_target.items);
    free(plan->records.items);
    free(plan->skips.items);
    map_free(&plan->cache);
}
