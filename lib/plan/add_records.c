#include "plan/add_records.h"

#include "base/text.h"
#include "dns/zone_apex.h"
#include "plan/dns_provider.h"

void planner_add(struct dns_plan *plan, const struct dns_target *dns_target, struct record record)
{
    if (record.type != RECORD_NONE)
        record.ttl = record.type >= RECORD_CNAME ? plan->options->cname_ttl : plan->options->ttl;
    if (record.type != RECORD_NONE && dns_target->ttl && text_equal(record.name, dns_target->name.text))
        record.ttl = dns_target->ttl;
    record.gateway = object_key(attachment_gateway(dns_target->first));
    if (!record.cluster)
        record.cluster = dns_target_cluster(dns_target);
    VECTOR_PUSH(&plan->by_dns_target, record);
}

void planner_add_cname(struct dns_plan *plan, const struct dns_target *dns_target, const char *name, const char *target,
                       struct record policy)
{
    policy.name = name;
    policy.type = RECORD_CNAME;
    policy.targets = arena_duplicate(plan->arena, &target, sizeof target);
    policy.target_count = 1;
    planner_add(plan, dns_target, policy);
}

void planner_add_ips(struct dns_plan *plan, const struct dns_target *dns_target, const char *name,
                     const struct addresses *set, const char *cluster)
{
    for (enum address_kind kind = ADDRESSES_IPV4; kind <= ADDRESSES_IPV6; kind++)
        if (set->of[kind].count)
            planner_add(plan, dns_target,
                        (struct record){name, kind == ADDRESSES_IPV4 ? RECORD_A : RECORD_AAAA,
                                        .targets = set->of[kind].items, .target_count = set->of[kind].count,
                                        .cluster = cluster});
}

void planner_skip(struct dns_plan *plan, const struct dns_target *dns_target, enum skip_reason reason,
                  const char *message, const char *fix)
{
    VECTOR_PUSH(&plan->skips, (struct skip){dns_target->name.text, reason, message, fix,
                                            attachment_position(dns_target->first), dns_target_cluster(dns_target)});
}

void planner_warn(struct dns_plan *plan, const struct dns_target *dns_target, const char *message, const char *fix)
{
    const struct object *gateway = attachment_gateway(dns_target->first);
    diagnostic_add(
        plan->diagnostics, plan->arena,
        (struct diagnostic){.level = LEVEL_WARNING, .position = object_position(gateway, gateway->mark), .fix = fix},
        "%s %s", gateway->id, message);
}

static const struct addresses *look_up(struct dns_plan *plan, const struct dns_target *dns_target, const char *hostname)
{
    void **slot = map_slot(&plan->memory, hostname);
    if (*slot)
        return *slot;
    struct addresses found = {0};
    const char *problem =
        plan->failed_look_up ? NULL : plan->options->resolve(plan->options->resolve_context, hostname, &found);
    if (problem) {
        diagnostic_add(plan->diagnostics, plan->arena,
                       (struct diagnostic){.level = LEVEL_ERROR, .position = attachment_position(dns_target->first)},
                       "cannot look up %s for %s: %s", hostname, dns_target->name.text, problem);
        plan->failed_look_up = true;
    }
    *slot = arena_duplicate(plan->arena, addresses_finish(&found, plan->arena), sizeof found);
    return *slot;
}

static void add_resolved(struct dns_plan *plan, const struct dns_target *dns_target)
{
    const string_vector *hostnames = &dns_target->addresses->of[ADDRESSES_HOSTNAME];
    struct addresses all = {0};
    const char *empty = NULL, *moving = provider_aws_target(dns_target->addresses);
    if (moving)
        planner_warn(
            plan, dns_target,
            arena_format(plan->arena,
                         "is reached at %s, whose IP addresses change, so records that hold them will go stale",
                         moving),
            "leave out --resolve, and give --apex-alias for an apex");
    for (size_t i = 0; i < hostnames->count; i++) {
        const struct addresses *found = look_up(plan, dns_target, hostnames->items[i]);
        addresses_add_all(&all, found);
        if (!addresses_ip_count(found))
            empty = hostnames->items[i];
    }
    const struct addresses *set = addresses_finish(&all, plan->arena);
    if (empty)
        planner_skip(plan, dns_target, SKIP_NO_ADDRESS,
                     arena_format(plan->arena, "the Gateway's address %s has no A or AAAA record", empty),
                     "wait until it has, or give --address");
    else
        planner_add_ips(plan, dns_target, dns_target->name.text, set, NULL);
}

static void skip_apex(struct dns_plan *plan, const struct dns_target *dns_target)
{
    planner_skip(plan, dns_target, SKIP_APEX_CNAME,
                 arena_format(plan->arena, "an apex cannot have a CNAME, and %s has only the hostname address %s",
                              attachment_gateway(dns_target->first)->id,
                              dns_target->addresses->of[ADDRESSES_HOSTNAME].items[0]),
                 provider_aws_target(dns_target->addresses)
                     ? "give --apex-alias if your DNS provider has aliases, as Route 53 does"
                     : "give --apex-alias if your DNS provider has aliases or flattens CNAMEs; --resolve suits only "
                       "addresses that never change");
}

static void add_to_hostname(struct dns_plan *plan, const struct dns_target *dns_target)
{
    const struct dns_options *options = plan->options;
    const string_vector *hostnames = &dns_target->addresses->of[ADDRESSES_HOSTNAME];
    bool apex = name_is_apex(options->zones, dns_target->name);
    if (addresses_have(dns_target->addresses, ADDRESSES_HOSTNAME, dns_target->name.text)) {
        planner_skip(plan, dns_target, SKIP_CNAME_LOOP,
                     "it is the Gateway's own address, so a CNAME would point at itself", NULL);
    } else if (options->resolve && !addresses_have_variable(dns_target->addresses) &&
               (apex ? !options->apex_alias : hostnames->count > 1)) {
        add_resolved(plan, dns_target);
    } else if (apex && !options->apex_alias && !(options->aws_alias && provider_is_aws_target(hostnames->items[0]))) {
        skip_apex(plan, dns_target);
    } else {
        if (hostnames->count > 1 && options->external_dns)
            planner_warn(plan, dns_target,
                         arena_format(plan->arena,
                                      "serves %s, for which external-dns finds %zu hostname addresses; a CNAME holds "
                                      "one, and %s is planned",
                                      dns_target->name.text, hostnames->count, hostnames->items[0]),
                         NULL);
        else if (hostnames->count > 1)
            planner_warn(plan, dns_target,
                         arena_format(plan->arena, "has %zu hostname addresses, and a CNAME holds only %s",
                                      hostnames->count, hostnames->items[0]),
                         "use --strategy loadbalanced to reach them all, except at an apex");
        planner_add_cname(plan, dns_target, dns_target->name.text, hostnames->items[0], (struct record){.alias = apex});
    }
}

void planner_add_direct(struct dns_plan *plan, const struct dns_target *dns_target)
{
    const struct addresses *set = dns_target->addresses;
    if (!addresses_count(set)) {
        planner_add(plan, dns_target, (struct record){.name = dns_target->name.text});
        planner_skip(plan, dns_target, SKIP_NO_ADDRESS,
                     arena_format(plan->arena, "%s has no address%s", attachment_gateway(dns_target->first)->id,
                                  dns_target->instances->policy && dns_target->instances->policy->excluded_count
                                      ? " beyond the excludeAddresses of its DNSPolicy"
                                      : ""),
                     "give --address, or read the Gateway with its status from the cluster");
    } else if (!addresses_ip_count(set)) {
        add_to_hostname(plan, dns_target);
    } else {
        if (set->of[ADDRESSES_HOSTNAME].count)
            planner_warn(
                plan, dns_target,
                arena_format(plan->arena,
                             "has both IP addresses and the hostname %s; plain records use only the IP addresses",
                             set->of[ADDRESSES_HOSTNAME].items[0]),
                "--strategy loadbalanced uses both, except at an apex");
        planner_add_ips(plan, dns_target, dns_target->name.text, set, NULL);
    }
}

size_t planner_add_helper(struct dns_plan *plan, struct dns_target model, struct hostname name)
{
    model.name = name;
    model.attachment_count = 0;
    model.ttl = 0;
    VECTOR_PUSH(&plan->dns_targets.list, model);
    return plan->dns_targets.list.count - 1;
}

bool dns_target_preferred(const struct dns_target *dns_target, const struct dns_target *best)
{
    if (!best)
        return true;
    if (!dns_target_owns(best, dns_target->first))
        return object_compare_age(attachment_gateway(dns_target->first), attachment_gateway(best->first)) < 0;
    return addresses_count(dns_target->addresses) > addresses_count(best->addresses);
}
