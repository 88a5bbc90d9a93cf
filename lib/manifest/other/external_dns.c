#include "manifest/other/external_dns.h"

#include "base/text.h"
#include "manifest/unevaluated_settings.h"
#include "repository/helm/release.h"

#define ENVIRONMENT_PREFIX "EXTERNAL_DNS_"

/* From charts/external-dns/templates/deployment.yaml of kubernetes-sigs/external-dns. */
static const struct chart_flag chart_flags[] = {
    {"namespaced", "namespace"},
    {"gatewayNamespace", "gateway-namespace"},
    {"enableGatewayListenerSets", "gateway-listener-sets"},
    {"domainFilters", "domain-filter"},
    {"excludeDomains", "exclude-domains"},
    {"labelFilter", "label-filter"},
    {"annotationFilter", "annotation-filter"},
    {"annotationPrefix", "annotation-prefix"},
    {"managedRecordTypes", "managed-record-types"},
    {0},
};

/* These choose zones or set a lower limit for TTLs, so a name is treated alike on every Gateway. */
static bool is_about_zones(const struct unevaluated_flag *found)
{
    const char *name = found->flag.name;
    return found->listed && (strstr(name, "domain") || strstr(name, "zone") || text_ends(name, "min-ttl"));
}

/* An environment variable has one source on each line. */
static unsigned route_kinds_of(struct arena *arena, const char *sources)
{
    unsigned kinds = 0;
    EACH_KIND (kind)
        if (kind_is_route(kind) && strstr(sources, text_lower(ARENA_JOIN(arena, "gateway-", kind_name(kind)))))
            kinds |= 1U << kind;
    return kinds;
}

static struct object *decode_flags(struct decoder *decoder, flag_vector flags)
{
    const struct read_options *options = decoder->options;
    struct external_dns found = {0};
    for (struct flag *flag = flags.items; flag && flag < flags.items + flags.count; flag++) {
        if (text_starts(flag->name, "no-") && !flag->value) {
            flag->name += strlen("no-");
            flag->value = "false";
        }
        if (text_equal(flag->name, "source") && flag->value)
            found.route_kinds |= route_kinds_of(decoder->arena, flag->value);
        else if (text_equal(flag->name, "gateway-listener-sets"))
            found.listener_sets = text_compare(flag->value, "false") != 0;
    }
    if (!found.route_kinds)
        return NULL;
    unevaluated_flag_vector others = flags_find_unevaluated(decoder->arena, &flags, &external_dns_flags);
    for (size_t i = 0; i < others.count; i++) {
        bool zones = is_about_zones(&others.items[i]);
        found.selective |= !zones;
        if (options->for_lint || options->external_dns)
            decoder_report_setting(decoder, &others.items[i],
                                   (struct unknown_setting){.unknown.routine = zones && options->for_lint},
                                   "external-dns", "which DNS records are made");
    }
    return arena_duplicate(decoder->arena, &found, sizeof found);
}

static flag_vector flags_of_values(struct arena *arena, const struct node *values)
{
    const struct node *sources = node_get(values, "sources");
    flag_vector flags = {0};
    for (size_t i = 0; i < node_length(sources); i++)
        if (node_is_scalar(&sources->items[i]))
            ARENA_PUSH(arena, &flags, (struct flag){"source", sources->items[i].text});
    flags_add_chart_values(&flags, arena, values, chart_flags);
    flags_add(&flags, arena, node_get(values, "extraArgs"));
    flags_add_environment(&flags, arena, node_get(values, "env"), ENVIRONMENT_PREFIX, '-');
    return flags;
}

struct object *external_dns_decode(struct decoder *decoder)
{
    if (decoder->release)
        return decode_flags(decoder, flags_of_values(decoder->arena, &decoder->release->values));
    const struct node *containers = node_at(decoder->root, "spec.template.spec.containers");
    struct object *object = NULL;
    for (size_t i = 0; !object && i < node_length(containers); i++) {
        flag_vector flags = flags_of_container(decoder->arena, &containers->items[i]);
        flags_add_environment(&flags, decoder->arena, node_get(&containers->items[i], "env"), ENVIRONMENT_PREFIX, '-');
        object = decode_flags(decoder, flags);
    }
    return object;
}
