#include "base/short_hash.h"
#include "base/text.h"
#include "output/plan/endpoint.h"
#include "output/plan/formats.h"
#include "output/plan/object_name.h"
#include "plan/dns_provider.h"

#define CONTINENT "aws/geolocation-continent-code"
#define COUNTRY "aws/geolocation-country-code"
#define SUBDIVISION "aws/geolocation-subdivision-code"

/* Kuadrant writes a continent as GEO-EU. AF, AS, NA and SA alone are countries; AN, EU and OC are not. */
static struct endpoint_keys keys_of(struct arena *arena, const struct record *record)
{
    struct endpoint_keys keys = {.weight = "aws/weight",
                                 .alias = record->alias && provider_is_aws_target(record->targets[0])};
    if (!record->geo)
        return keys;
    char *geo = text_upper(arena_string(arena, record->geo));
    bool continent =
        text_starts(geo, "GEO-") || text_equal(geo, "AN") || text_equal(geo, "EU") || text_equal(geo, "OC");
    keys.geo[0].name = continent ? CONTINENT : COUNTRY;
    keys.geo[0].value = text_starts(geo, "GEO-") ? geo + strlen("GEO-") : geo;
    if (!continent && strlen(geo) > 3 && strlen(geo) <= 6 && geo[2] == '-') { /* ISO 3166-2, as in US-CA */
        geo[2] = '\0';
        keys.geo[1].name = SUBDIVISION;
        keys.geo[1].value = geo + 3;
    }
    return keys;
}

static bool geo_is_valid(struct endpoint_keys keys)
{
    const char *code = keys.geo[0].value;
    return text_equal(keys.geo[0].name, CONTINENT) ? provider_is_continent(code)
                                                   : text_equal(code, "*") || provider_is_country(code);
}

/* external-dns passes a TXT value on unchanged. Route 53 needs quotes, and Azure would keep them as text. */
static bool quotes_txt(const struct plan *plan)
{
    bool route53 = false;
    for (size_t i = 0; !route53 && i < plan->dns.records.count; i++) {
        const struct record *record = plan->dns.records.items[i];
        route53 =
            record->set_identifier || (record->type == RECORD_CNAME && provider_is_aws_target(record->targets[0]));
    }
    return route53 || plan->quote_text;
}

static void check_txt(const struct plan *plan, const struct record *first, struct arena *arena,
                      diagnostic_vector *diagnostics)
{
    struct diagnostic warning = {.level = LEVEL_WARNING, .caution = true};
    warning.fix = "run it with --managed-record-types once for each of A, AAAA, CNAME and TXT";
    diagnostic_add(diagnostics, arena, warning, "by default external-dns drops TXT records, such as %s", first->name);
    warning.fix = "give --quote-txt if yours needs them";
    if (!quotes_txt(plan))
        diagnostic_add(diagnostics, arena, warning,
                       "Route 53 refuses TXT values without quotes, and the DNS provider is not known");
}

void plan_check_dnsendpoint(const struct plan *plan, struct arena *arena, diagnostic_vector *diagnostics)
{
    const struct record *text = NULL;
    for (size_t i = 0; i < plan->dns.records.count; i++) {
        const struct record *record = plan->dns.records.items[i];
        if (record->type == RECORD_TXT && !text)
            text = record;
        if (record->alias && !plan->dns.options->apex_alias)
            diagnostic_add(diagnostics, arena, (struct diagnostic){.level = LEVEL_NOTE},
                           "the apex %s is planned as an alias, which assumes that the zone is in Route 53",
                           record->name);
        if (record->weight > ROUTE53_WEIGHT_MAX)
            diagnostic_add(diagnostics, arena,
                           (struct diagnostic){.level = LEVEL_ERROR, .fix = "scale the weights of its DNSPolicy down"},
                           "Gateway/%s has the weight %lu, and aws/weight goes up to 255", record->gateway,
                           (unsigned long)record->weight);
        if (record->geo && !geo_is_valid(keys_of(arena, record)))
            diagnostic_add(
                diagnostics, arena,
                (struct diagnostic){.level = LEVEL_WARNING,
                                    .fix = "write a country (IE), a continent (GEO-EU) or a subdivision (US-CA)"},
                "Gateway/%s has the geo %s, which Route 53 does not know", record->gateway, record->geo);
    }
    if (text)
        check_txt(plan, text, arena, diagnostics);
}

static int gateway_order(const void *a, const void *b)
{
    int order = strcmp((*(const struct record *const *)a)->gateway, (*(const struct record *const *)b)->gateway);
    return order ? order : record_order(a, b);
}

/* Plans for different zones must not replace each other's objects. */
static const char *zones_suffix(struct arena *arena, struct hostnames zones)
{
    string_vector names = {0};
    struct buffer all = {0};
    for (size_t i = 0; i < zones.count; i++)
        ARENA_PUSH(arena, &names, zones.items[i].text);
    VECTOR_SORT_UNIQUE(&names, string_order);
    for (size_t i = 0; i < names.count; i++)
        buffer_join(&all, ",", names.items[i]);
    return zones.count ? arena_format(arena, "-%s", short_hash(arena, buffer_finish(&all, arena), CODE_LENGTH)) : "";
}

/* One object for each Gateway, so that applying a later plan also removes the names that are gone. */
void plan_write_dnsendpoint(struct writer *writer, const struct plan *plan, struct arena *arena)
{
    size_t count = plan->dns.records.count;
    const struct record **records = arena_duplicate(arena, plan->dns.records.items, count * sizeof *records);
    const char *suffix = zones_suffix(arena, plan->dns.options->zones);
    VECTOR(struct object_name) names = {0};
    array_sort(records, count, sizeof *records, gateway_order);
    for (size_t i = 0; i < count; i++) {
        const char *gateway = records[i]->gateway, *slash = strchr(gateway, '/');
        if (!i || !text_equal(gateway, records[i - 1]->gateway))
            ARENA_PUSH(arena, &names,
                       (struct object_name){arena_text(arena, gateway, (size_t)(slash - gateway)),
                                            arena_format(arena, "%s%s", slash + 1, suffix), .identity = gateway});
    }
    object_names_assign(arena, names.items, names.count);

    bool quoted = quotes_txt(plan);
    struct emitter yaml;
    for (size_t object = 0, i = 0; object < names.count; object++) {
        yaml_object(&yaml, "externaldns.k8s.io/v1alpha1", "DNSEndpoint", names.items[object].namespace,
                    names.items[object].name);
        yaml_open(&yaml, "endpoints", NODE_SEQUENCE);
        for (; i < count && text_equal(records[i]->gateway, names.items[object].identity); i++) {
            struct endpoint_keys keys = keys_of(arena, records[i]);
            keys.quoted = quoted;
            endpoint_write(&yaml, arena, records[i], &keys);
        }
        emit_close(&yaml, NODE_SEQUENCE);
        yaml_object_end(&yaml, writer);
    }
}
