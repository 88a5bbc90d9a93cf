#include "plan/add_records.h"

#include "base/text.h"
#include "dns/zone_apex.h"
#include "plan/dns_provider.h"

void dns_plan_add(struct dns_plan *plan, const struct dns_target *target, struct record record)
{
    if (record.type != RECORD_NONE)
        record.ttl = record.type >= RECORD_CNAME ? plan->options->cname_ttl : plan->options->ttl;
    if (record.type != RECORD_NONE && target->ttl && text_equal(record.name, target->name.text))
        record.ttl = target->ttl;
    record.gateway = object_key(attachment_gateway(target->first));
    record.uncertainty = target->uncertainty;
    if (!record.cluster)
        record.cluster = dns_target_cluster(target);
    VECTOR_PUSH(&plan->by_target, record);
}

void dns_plan_add_cname(struct dns_plan *plan, const struct dns_target *target, const char *name, const char *canonical,
                        struct record policy)
{
    policy.name = name;
    policy.type = RECORD_CNAME;
    policy.targets = arena_duplicate(plan->arena, &canonical, sizeof canonical);
    policy.target_count = 1;
    dns_plan_add(plan, target, policy);
}

void dns_plan_add_ips(struct dns_plan *plan, const struct dns_target *target, const char *name,
                      const struct addresses *set, const char *cluster)
{
    for (enum address_kind kind = ADDRESSES_IPV4; kind <= ADDRESSES_IPV6; kind++)
        if (set->of[kind].count)
            dns_plan_add(plan, target,
                         (struct record){name, kind == ADDRESSES_IPV4 ? RECORD_A : RECORD_AAAA,
                                         .targets = set->of[kind].items, .target_count = set->of[kind].count,
                                         .cluster = cluster});
}

void dns_plan_skip(struct dns_plan *plan, const struct dns_target *target, enum skip_reason reason, const char *fix,
                   const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    VECTOR_PUSH(&plan->skips,
                (struct skip){target->name.text, reason, arena_format_list(plan->arena, format, arguments), fix,
                              attachment_position(target->first), dns_target_cluster(target)});
    va_end(arguments);
}

void dns_plan_report(const struct dns_plan *plan, enum level level, struct position position, const char *fix,
                     const char *format, ...)
{
    struct diagnostic fields = {.level = level, .position = position, .fix = fix};
    va_list arguments;
    va_start(arguments, format);
    VECTOR_PUSH(plan->diagnostics, diagnostic_vformat(plan->arena, fields, format, arguments));
    va_end(arguments);
}

void dns_plan_warn(const struct dns_plan *plan, const struct dns_target *target, const char *fix, const char *format,
                   ...)
{
    const struct object *gateway = attachment_gateway(target->first);
    va_list arguments;
    va_start(arguments, format);
    dns_plan_report(plan, LEVEL_WARNING, object_position(gateway, gateway->mark), fix, "%s %s", gateway->id,
                    arena_format_list(plan->arena, format, arguments));
    va_end(arguments);
}

static const struct addresses *look_up(struct dns_plan *plan, const struct dns_target *target, const char *hostname)
{
    void **slot = map_slot(&plan->cache, hostname);
    if (*slot)
        return *slot;
    struct addresses found = {0};
    const char *problem =
        plan->lookup_failed ? NULL : plan->options->resolve(plan->options->resolve_context, hostname, &found);
    if (problem) {
        dns_plan_report(plan, LEVEL_ERROR, attachment_position(target->first), NULL, "cannot look up %s for %s: %s",
                        hostname, target->name.text, problem);
        plan->lookup_failed = true;
    }
    *slot = arena_duplicate(plan->arena, addresses_finish(&found, plan->arena), sizeof found);
    return *slot;
}

static void add_resolved(struct dns_plan *plan, const struct dns_target *target)
{
    const string_vector *hostnames = &target->addresses->of[ADDRESSES_HOSTNAME];
    struct addresses all = {0};
    const char *without_ips = NULL, *aws_hostname = provider_aws_target(target->addresses);
    if (aws_hostname)
        dns_plan_warn(plan, target, "leave out --resolve, and give --apex-alias for an apex",
                      "has the address %s, whose IP addresses change, so records with them will go stale",
                      aws_hostname);
    for (size_t i = 0; i < hostnames->count; i++) {
        const struct addresses *found = look_up(plan, target, hostnames->items[i]);
        addresses_add_all(&all, found);
        if (!addresses_ip_count(found))
            without_ips = hostnames->items[i];
    }
    const struct addresses *set = addresses_finish(&all, plan->arena);
    if (without_ips)
        dns_plan_skip(plan, target, SKIP_NO_ADDRESS, "wait until it has, or give --address",
                      "the Gateway's address %s has no A or AAAA record", without_ips);
    else
        dns_plan_add_ips(plan, target, target->name.text, set, NULL);
}

static void skip_apex(struct dns_plan *plan, const struct dns_target *target)
{
    dns_plan_skip(plan, target, SKIP_APEX_CNAME,
                  provider_aws_target(target->addresses)
                      ? "give --apex-alias if your DNS provider has aliases, as Route 53 does"
                      : "give --apex-alias if your DNS provider has aliases or flattens CNAMEs; --resolve suits only "
                        "addresses that never change",
                  "an apex cannot have a CNAME, and %s has only the hostname address %s",
                  attachment_gateway(target->first)->id, target->addresses->of[ADDRESSES_HOSTNAME].items[0]);
}

static void add_to_hostname(struct dns_plan *plan, const struct dns_target *target)
{
    const struct dns_options *options = plan->options;
    const string_vector *hostnames = &target->addresses->of[ADDRESSES_HOSTNAME];
    bool apex = name_is_apex(options->zones, target->name);
    if (addresses_have(target->addresses, ADDRESSES_HOSTNAME, target->name.text)) {
        dns_plan_skip(plan, target, SKIP_CNAME_LOOP, NULL,
                      "it is the Gateway's own address, so a CNAME would point at itself");
    } else if (options->resolve && !addresses_have_variable(target->addresses) &&
               (apex ? !options->apex_alias : hostnames->count > 1)) {
        add_resolved(plan, target);
    } else if (apex && !options->apex_alias && !(options->aws_alias && provider_is_aws_target(hostnames->items[0]))) {
        skip_apex(plan, target);
    } else {
        if (hostnames->count > 1 && options->external_dns)
            dns_plan_warn(plan, target, NULL,
                          "serves %s, for which external-dns finds %zu hostname addresses; a CNAME holds "
                          "one, and %s is planned",
                          target->name.text, hostnames->count, hostnames->items[0]);
        else if (hostnames->count > 1)
            dns_plan_warn(plan, target, "use --strategy loadbalanced to reach them all, except at an apex",
                          "has %zu hostname addresses, and a CNAME holds only %s", hostnames->count,
                          hostnames->items[0]);
        dns_plan_add_cname(plan, target, target->name.text, hostnames->items[0], (struct record){.alias = apex});
    }
}

void dns_plan_add_direct(struct dns_plan *plan, const struct dns_target *target)
{
    const struct addresses *set = target->addresses;
    if (!addresses_count(set)) {
        dns_plan_add(plan, target, (struct record){.name = target->name.text});
        dns_plan_skip(plan, target, SKIP_NO_ADDRESS,
                      "give --address, or read the Gateway with its status from the cluster", "%s has no address%s",
                      attachment_gateway(target->first)->id,
                      target->instances->policy && target->instances->policy->excluded_count
                          ? " besides those in the excludeAddresses of its DNSPolicy"
                          : "");
    } else if (!addresses_ip_count(set)) {
        add_to_hostname(plan, target);
    } else {
        if (set->of[ADDRESSES_HOSTNAME].count)
            dns_plan_warn(plan, target, "--strategy loadbalanced uses both, except at an apex",
                          "has both IP addresses and the hostname %s; plain records use only the IP addresses",
                          set->of[ADDRESSES_HOSTNAME].items[0]);
        dns_plan_add_ips(plan, target, target->name.text, set, NULL);
    }
}

const struct dns_target *dns_plan_add_target(struct dns_plan *plan, struct dns_target model, struct hostname name)
{
    model.name = name;
    model.attachment_count = 0;
    model.ttl = 0;
    VECTOR_PUSH(&plan->targets.list, model);
    return &plan->targets.list.items[plan->targets.list.count - 1];
}

bool dns_target_preferred(const struct dns_target *target, const struct dns_target *best)
{
    if (!best)
        return true;
    if (!dns_target_owns(best, target->first))
        return object_compare_age(attachment_gateway(target->first), attachment_gateway(best->first)) < 0;
    return addresses_count(target->addresses) > addresses_count(best->addresses);
}
