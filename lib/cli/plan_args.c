#include "cli/plan_args.h"

#include "base/text.h"
#include "cli/dns_args.h"
#include "dns/zone_apex.h"

static const char *const strategies[] = {"direct", "cname", "wildcard", "loadbalanced", NULL};
static const char *const layouts[] = {"lb", "klb", NULL};

#define FIELD(name) offsetof(struct plan_args, name)

const struct option plan_args_options[] = {
    {"output", 'o', OPTION_CHOICE, FIELD(format), "FORMAT", .help = "the output format", CHOICES(plan_formats)},
    {"dns", 0, OPTION_FLAG, FIELD(dns_only), .help = "plan only DNS records"},
    {"certs", 0, OPTION_FLAG, FIELD(certificates_only), .help = "plan only certificates"},
    {"address", 0, OPTION_LIST, FIELD(addresses), "IP|HOST", .help = "use this address for every Gateway; repeatable"},
    {"strategy", 0, OPTION_CHOICE, FIELD(strategy), "NAME", .help = "how names point to Gateways", CHOICES(strategies)},
    {"gateway-host", 0, OPTION_TEXT, FIELD(gateway_host), "NAME", .help = "the CNAME target for --strategy cname"},
    {"layout", 0, OPTION_CHOICE, FIELD(layout), "NAME", .help = "Kuadrant's load-balancing layout", CHOICES(layouts)},
    {"zone", 0, OPTION_LIST, FIELD(zones), "NAME", .help = "plan only within this zone; repeatable"},
    {"ttl", 0, OPTION_NUMBER, FIELD(dns.ttl), "SECONDS", "the TTL of A and AAAA records (default 120)", .min = 1,
     .max = INT32_MAX},
    {"cname-ttl", 0, OPTION_NUMBER, FIELD(dns.cname_ttl), "SECONDS", "the TTL of CNAME and TXT records (default 300)",
     .min = 1, .max = INT32_MAX},
    {"external-dns", 0, OPTION_FLAG, FIELD(dns.external_dns), .help = "plan what external-dns would publish"},
    {"apex-alias", 0, OPTION_FLAG, FIELD(dns.apex_alias), .help = "the DNS provider supports aliases at an apex"},
    {"quote-txt", 0, OPTION_FLAG, FIELD(quote_text), .help = "put TXT values in quotes in -o dnsendpoint"},
    {"resolve", 0, OPTION_FLAG, FIELD(resolve), .help = "use IP addresses where a CNAME is not allowed"},
    {"resolver", 0, OPTION_TEXT, FIELD(resolver), "ADDR[:PORT]",
     .help = "the DNS server for --resolve and --check-dns"},
    {"issuer", 0, OPTION_TEXT, FIELD(issuer_name), "[KIND/]NAME", .help = "the issuer for -o certificate"},
    {"managed-zone", 0, OPTION_TEXT, FIELD(managed_zone), "NAME",
     .help = "the ManagedZone for -o dnsrecord with --layout lb"},
    {"check-zone", 0, OPTION_LIST, FIELD(check_zones), "FILE", "compare the plan with a zone file", .path = true},
    {"check-dns", 0, OPTION_FLAG, FIELD(check_dns), .help = "compare the plan with live DNS"},
    {0},
};

static const char *choose_half(struct plan_args *args)
{
    bool checking = args->check_dns || args->check_zones.count;
    enum plan_half needed = checking                         ? PLAN_DNS
                            : args->format == FORMAT_DEFAULT ? PLAN_BOTH
                                                             : plan_formats[args->format].applied;
    args->half = args->dns_only == args->certificates_only ? needed : args->dns_only ? PLAN_DNS : PLAN_CERTIFICATES;
    if (args->check_dns && args->check_zones.count)
        return "give --check-zone or --check-dns, not both";
    if (checking && args->format > FORMAT_JSON)
        return "--check-zone and --check-dns write only a table, tsv or json; choose one of those with -o";
    if (needed != PLAN_BOTH && args->half != needed)
        return needed == PLAN_DNS ? "this output is about DNS records; leave out --certs"
                                  : "this output is about certificates; leave out --dns";
    if (args->resolver && !args->resolve && !args->check_dns)
        return "--resolver is only used with --resolve or --check-dns; add one of them";
    return NULL;
}

static const char *read_gateway_host(struct plan_args *args, struct arena *arena)
{
    struct dns_options *dns = &args->dns;
    if (args->gateway_host && dns->strategy == STRATEGY_AUTO)
        dns->strategy = STRATEGY_CNAME;
    if (!args->gateway_host)
        return dns->strategy == STRATEGY_CNAME
                   ? "--strategy cname needs --gateway-host NAME, the name that will hold the addresses"
                   : NULL;
    if (dns->strategy != STRATEGY_CNAME)
        return "--gateway-host is only used with --strategy cname";
    const char *problem = hostname_parse(arena, args->gateway_host, PROFILE_PRECISE, &dns->gateway_host);
    if (problem)
        return arena_format(arena, "--gateway-host: %s", problem);
    return name_in_zones(dns->zones, dns->gateway_host)
               ? NULL
               : "--gateway-host is in no zone that --zone names, so it could get no records; add its zone";
}

static const char *read_addresses(struct plan_args *args, struct arena *arena)
{
    struct addresses set = {0};
    const char *problem = NULL, *item = NULL;
    size_t length = 0;
    for (size_t i = 0; i < args->addresses.count; i++)
        for (const char *list = args->addresses.items[i]; !problem && list_next(&list, &item, &length);)
            problem = addresses_add(&set, arena, item, length);
    if (args->addresses.count)
        args->dns.addresses = addresses_finish(&set, arena);
    return problem ? arena_format(arena, "--address: %s", problem) : NULL;
}

bool plan_args_prepare(struct plan_args *args, struct session *session, bool strict)
{
    struct arena *arena = &session->arena;
    struct dns_options *dns = &args->dns;
    dns->strategy = (enum strategy)args->strategy;
    dns->layout = (enum layout)args->layout;
    dns->aws_alias = dns->external_dns ||
                     (args->format != FORMAT_DEFAULT && plan_formats[args->format].write == plan_write_dnsendpoint);
    if (!session_hostnames(session, "--zone", &args->zones, PROFILE_PRECISE, &dns->zones))
        return false;
    const char *problem = choose_half(args);
    if (problem || (problem = read_gateway_host(args, arena)) || (problem = read_addresses(args, arena)) ||
        (args->issuer_name && (problem = issuer_parse(arena, args->issuer_name, &args->issuer))))
        return session_reject(session, "%s", problem);

    if (args->resolve || args->check_dns) {
        args->lookup = (struct address_lookup){source_open_resolver(session, args->resolver), arena};
        if (!args->lookup.source)
            return false;
    }
    dns->resolve = args->resolve ? address_lookup_run : NULL;
    dns->resolve_context = &args->lookup;
    if (args->check_dns)
        args->actual_dns = args->lookup.source;
    else if (args->check_zones.count)
        args->actual_dns = source_open_zones(session, &args->check_zones,
                                             dns->zones.count == 1 ? dns->zones.items[0].text : NULL, strict);
    return args->actual_dns || !args->check_zones.count;
}

void plan_args_free(struct plan_args *args)
{
    if (args->actual_dns != args->lookup.source)
        dns_source_close(args->actual_dns);
    dns_source_close(args->lookup.source);
}
