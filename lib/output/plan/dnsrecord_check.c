/* What Kuadrant would refuse, drop or overwrite in the DNSRecords of a plan. */
#include "base/text.h"
#include "dns/zone_apex.h"
#include "output/plan/dnsrecord.h"
#include "output/plan/formats.h"
#include "plan/dns_provider.h"

struct checker {
    const struct plan *plan;
    struct arena *arena;
    diagnostic_vector *diagnostics;
};

PRINTF_LIKE(4, 5)
static void warn(const struct checker *checker, struct position position, const char *fix, const char *format, ...)
{
    struct diagnostic warning = {.level = LEVEL_WARNING, .position = position, .caution = true, .fix = fix};
    va_list arguments;
    va_start(arguments, format);
    VECTOR_PUSH(checker->diagnostics, diagnostic_vformat(checker->arena, warning, format, arguments));
    va_end(arguments);
}

static void check_layout(const struct checker *checker)
{
    warn(checker, (struct position){0}, "use --layout klb",
         "no release of Kuadrant's dns-operator takes DNSRecords of the lb layout, which have dnsName instead of "
         "rootHost");
    if (!checker->plan->managed_zone)
        warn(checker, (struct position){0}, "give --managed-zone NAME, or use --layout klb for today's Kuadrant",
             "DNSRecords of the lb layout need a managedZone, and these have none");
}

/* The operator keeps a DNSRecord for each listener of the Gateway itself that has a hostname and a Route: see
 * internal/controller/effective_dnspolicies_reconciler.go of Kuadrant/kuadrant-operator. */
static void check_owner(const struct checker *checker, const struct dns_target *target, const struct dns_policy *policy,
                        const struct object_name *name)
{
    struct position position = object_position(&policy->object, policy->object.mark);
    const char *fix = "apply either the DNSPolicy or these records, not both";
    for (size_t i = 0; i < target->attachment_count; i++) {
        const struct listener *listener = target->attachments[i]->listener;
        if (!dns_target_owns(target, target->attachments[i]) || listener->parent != listener->parent->gateway ||
            hostname_is_any(listener->spec->hostname) ||
            (policy->section && !text_equal(policy->section, listener->spec->name)))
            continue;
        const char *owned = dnsrecord_name(checker->arena, listener);
        if (text_equal(owned, name->name))
            warn(checker, position, fix,
                 "%s owns the name of DNSRecord/%s/%s, and while it is live Kuadrant overwrites or "
                 "deletes that record",
                 policy->object.id, name->namespace, owned);
        else if (hostname_equal(listener->spec->hostname, target->name))
            warn(checker, position, fix, "%s owns DNSRecord/%s/%s, which publishes %s too while it is live",
                 policy->object.id, name->namespace, owned, target->name.text);
    }
}

static void check_policy(const struct checker *checker, const struct dns_target *target,
                         const struct dns_policy *policy)
{
    const struct health_check *health = policy->health_check;
    struct position position = object_position(&policy->object, health ? health->mark : policy->object.mark);
    if (policy->delegate && policy->provider)
        warn(checker, object_position(&policy->object, policy->object.mark), "remove one of them",
             "%s: delegate excludes providerRefs, so the records get no providerRef", policy->object.id);
    if (health && health->problem)
        warn(checker, position, health->problem, "%s: Kuadrant refuses this healthCheck, so the records get none",
             policy->object.id);
    else if (health && hostname_is_wildcard(target->name))
        diagnostic_add(checker->diagnostics, checker->arena,
                       (struct diagnostic){.level = LEVEL_NOTE, .position = position},
                       "Kuadrant probes no wildcard, so the healthCheck does nothing for %s", target->name.text);
}

/* Such as europe-west1. */
static bool is_google_region(const char *geo)
{
    const char *dash = strchr(geo, '-');
    return dash && ascii_letter(dash[1]) && ascii_digit(geo[strlen(geo) - 1]);
}

/*
 * The provider is given by the type of a Secret, which is not read. The Route 53 and CoreDNS providers fail the whole
 * record for a bad code; the others pass it on. See internal/provider/ of Kuadrant/dns-operator.
 */
static void check_geo(const struct checker *checker, const struct dns_target *target, const char *written)
{
    char *geo = text_upper(arena_string(checker->arena, written));
    if (text_equal(geo, "*") || provider_is_country(geo) ||
        (text_starts(geo, "GEO-") && provider_is_continent(geo + strlen("GEO-"))))
        return;
    struct position position = {0};
    for (size_t i = 0; i < target->instance_count; i++) {
        const struct dns_policy *policy = target->instances[i].policy;
        if (policy && text_compare(policy->geo, written) == 0)
            position = object_position(&policy->object, policy->geo_mark);
    }
    bool google = is_google_region(geo);
    struct diagnostic report = {.level = google && !provider_aws_target(target->addresses) ? LEVEL_NOTE : LEVEL_WARNING,
                                .position = position,
                                .caution = true};
    report.fix = provider_is_continent(geo) ? arena_format(checker->arena, "write the continent as GEO-%s", geo)
                 : google ? "keep it for Google Cloud DNS; else write a country (IE) or a continent (GEO-EU)"
                          : "write a country (IE) or a continent (GEO-EU), unless the provider has this code";
    diagnostic_add(checker->diagnostics, checker->arena, report,
                   "Kuadrant refuses the geo %s on Route 53 and CoreDNS, and the DNS provider is not known", written);
}

static void check_records(const struct checker *checker, const struct dns_target *target)
{
    for (size_t i = 0; i < target->record_count; i++) {
        const struct record *record = &checker->plan->dns.by_target.items[target->first_record + i];
        if (record->type == RECORD_TXT)
            warn(checker, attachment_position(target->first),
                 "publish it another way, such as with -o dnsendpoint or -o zone",
                 "Kuadrant manages no TXT records, so %s will not be published", record->name);
        if (record->geo && !target->legacy_layout)
            check_geo(checker, target, record->geo);
        if (record->weight > ROUTE53_WEIGHT_MAX && provider_aws_target(target->addresses))
            warn(checker, (struct position){0}, "if that is the provider, scale the weights of its DNSPolicy down",
                 "Gateway/%s has the weight %lu, and Route 53 takes none above 255", record->gateway,
                 (unsigned long)record->weight);
    }
    if (name_is_apex(checker->plan->dns.options->zones, target->name))
        warn(checker, attachment_position(target->first), "there, publish it another way, such as with -o dnsendpoint",
             "Kuadrant publishes no apex, such as %s, on Route 53, Azure or Google Cloud", target->name.text);
}

void plan_check_dnsrecord(const struct plan *plan, struct arena *arena, diagnostic_vector *diagnostics)
{
    const struct checker checker = {plan, arena, diagnostics};
    const struct object_name *name = dnsrecord_names(&plan->dns.targets, arena);
    bool legacy = false;
    for (size_t i = 0; i < plan->dns.targets.list.count; i++) {
        const struct dns_target *target = &plan->dns.targets.list.items[i];
        const struct dns_policy *policy = dns_target_policy(target);
        legacy |= target->legacy_layout;
        if (!target->record_count)
            continue;
        check_records(&checker, target);
        if (policy)
            check_owner(&checker, target, policy, name);
        if (policy && !target->legacy_layout)
            check_policy(&checker, target, policy);
        name++;
    }
    if (legacy)
        check_layout(&checker);
}
