#include "plan/dns_plan.h"

#include "base/text.h"
#include "dns/zone_apex.h"
#include "plan/add_records.h"
#include "plan/external_dns_plan.h"
#include "plan/load_balanced_strategy.h"
#include "plan/txt_records.h"
#include "plan/wildcard_strategy.h"

#include <stdlib.h>

enum { CHAIN_MOST = 16 };

static void skip_unplannable(struct dns_plan *plan)
{
    struct sites *sites = &plan->sites;
    struct hostnames zones = plan->options->zones;
    if (sites->catch_all)
        VECTOR_PUSH(&plan->skips,
                    (struct skip){"*", SKIP_CATCH_ALL, "neither the listener nor the Route has a hostname",
                                  "give the Route hostnames to get records for them",
                                  attachment_position(sites->catch_all), sites->catch_all_cluster});
    for (size_t i = 0; i < sites->rivals.count; i++) {
        const struct rival *rival = &sites->rivals.items[i];
        if (name_in_zones(zones, rival->loser->hostname))
            VECTOR_PUSH(
                &plan->skips,
                (struct skip){rival->loser->hostname.text, SKIP_CONFLICT,
                              arena_format(plan->arena, "%s has it too, but the records go to the older %s",
                                           attachment_gateway(rival->loser)->id, attachment_gateway(rival->winner)->id),
                              "keep the name on one Gateway, or choose with --gateway",
                              attachment_position(rival->loser), rival->cluster});
    }
    size_t kept = 0;
    for (size_t i = 0; i < sites->list.count; i++) {
        if (name_in_zones(zones, sites->list.items[i].name))
            sites->list.items[kept++] = sites->list.items[i];
        else
            planner_skip(plan, &sites->list.items[i], SKIP_OUTSIDE_ZONE, "it is in no zone that --zone names", NULL);
    }
    sites->sorted = sites->list.count = kept;
}

static void warn_of_idle_clusters(struct dns_plan *plan, const struct site *site)
{
    for (size_t i = 0; addresses_count(site->addresses) && i < site->member_count; i++)
        if (!addresses_count(site->members[i].addresses))
            planner_warn(plan, site,
                         arena_format(plan->arena, "has no address in %s, so that cluster gets no traffic",
                                      site->members[i].gateway->topology->cluster),
                         NULL);
}

static void choose_form(const struct dns_options *options, struct site *site)
{
    bool asked = false, current_policy = false;
    for (size_t i = 0; i < site->member_count; i++) {
        const struct dns_policy *policy = site->members[i].policy;
        asked |= policy && policy->load_balanced;
        current_policy |= policy && !policy->legacy;
    }
    site->balanced = options->strategy == STRATEGY_AUTO ? asked : options->strategy == STRATEGY_BALANCED;
    site->legacy_layout =
        options->layout == LAYOUT_AUTO ? site->balanced && !current_policy : options->layout == LAYOUT_LB;
}

/* The site whose records stand at --gateway-host, or NULL if no Gateway has an address. */
static const struct site *place_gateway_host(struct dns_plan *plan)
{
    const struct site *best = sites_find(&plan->sites, plan->options->gateway_host.text);
    if (best)
        return best;
    for (size_t i = 0; i < plan->sites.list.count; i++) {
        const struct site *site = &plan->sites.list.items[i];
        if (addresses_count(site->addresses) && site_preferred(site, best))
            best = site;
    }
    if (!best)
        return NULL;
    size_t index = planner_add_helper(plan, *best, plan->options->gateway_host);
    return &plan->sites.list.items[index];
}

static void add_through_host(struct dns_plan *plan, const struct site *site, const struct site *host)
{
    bool usable = site != host && addresses_count(site->addresses) && !name_is_apex(plan->options->zones, site->name) &&
                  !addresses_have(site->addresses, ADDRESSES_HOSTNAME, site->name.text);
    if (usable && addresses_equal(site->addresses, host->addresses)) {
        planner_add_cname(plan, site, site->name.text, host->name.text, (struct record){0});
        return;
    }
    if (usable)
        planner_warn(plan, site,
                     arena_format(plan->arena,
                                  "serves names at other addresses than those of %s, so they get records of their own",
                                  host->name.text),
                     "plan each Gateway by itself, with --gateway and its own --gateway-host");
    planner_add_direct(plan, site);
}

static void add_records(struct dns_plan *plan)
{
    enum strategy strategy = plan->options->strategy;
    const struct site *host = strategy == STRATEGY_CNAME ? place_gateway_host(plan) : NULL;
    const bool *answered = strategy == STRATEGY_WILDCARD ? wildcards_place(plan) : NULL;
    for (size_t i = 0; i < plan->sites.list.count; i++) {
        struct site *site = &plan->sites.list.items[i];
        site->first_record = plan->by_site.count;
        if (host)
            add_through_host(plan, site, host);
        else if (site->balanced && addresses_count(site->addresses) && !name_is_apex(plan->options->zones, site->name))
            balanced_add(plan, site);
        else if (!answered || !answered[i])
            planner_add_direct(plan, site);
        text_records_add(plan, site);
        site->record_count = plan->by_site.count - site->first_record;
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

/* Gateways whose addresses are each other's hostnames would give CNAMEs that go round. */
static void refuse_loops(struct dns_plan *plan)
{
    for (size_t i = 0; i < plan->sites.list.count; i++) {
        const struct site *site = &plan->sites.list.items[i], *next = site;
        size_t steps = 0;
        for (; next && next->record_count && steps < CHAIN_MOST; steps++) {
            const string_vector *hostnames = &next->addresses->of[ADDRESSES_HOSTNAME];
            bool alias = plan->by_site.items[next->first_record].type == RECORD_CNAME && hostnames->count;
            next = alias ? sites_find(&plan->sites, hostnames->items[0]) : NULL;
        }
        if (steps == CHAIN_MOST)
            diagnostic_add(
                plan->diagnostics, plan->arena, LEVEL_ERROR, attachment_position(site->first),
                "the CNAME of %s would lead round in a circle, since a Gateway's address is itself a planned name",
                site->name.text)
                ->fix = "give that Gateway its real address";
    }
}

void dns_plan_build(struct dns_plan *plan, const struct fleet *fleet, const attachment_vector *attachments,
                    const struct dns_options *options, struct arena *arena, diagnostic_vector *diagnostics)
{
    *plan = (struct dns_plan){.options = options, .arena = arena, .diagnostics = diagnostics};
    if (options->external_dns)
        external_plan_sites(plan, fleet);
    else
        sites_build(&plan->sites, fleet, attachments, options->addresses, arena, diagnostics);
    skip_unplannable(plan);
    for (size_t i = 0; i < plan->sites.list.count; i++) {
        choose_form(options, &plan->sites.list.items[i]);
        warn_of_idle_clusters(plan, &plan->sites.list.items[i]);
    }
    add_records(plan);
    refuse_loops(plan);
    for (size_t i = 0; i < plan->by_site.count; i++)
        VECTOR_PUSH(&plan->records, &plan->by_site.items[i]);
    VECTOR_SORT_UNIQUE(&plan->records, record_order);
    skips_sort(&plan->skips);
    if (!options->external_dns)
        external_plan_compare(plan, fleet, attachments);
}

void dns_plan_free(struct dns_plan *plan)
{
    sites_free(&plan->sites);
    free(plan->by_site.items);
    free(plan->records.items);
    free(plan->skips.items);
    map_free(&plan->memory);
}
