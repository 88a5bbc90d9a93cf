#include "manifest/other/external_dns.h"

#include "base/text.h"
#include "repository/helm/release.h"

struct external_dns_flags {
    bool routes, filtered;
};

/* --gateway-name covers --gateway-namespace. A flag of a chart's extraArgs may come without its dashes. */
static void read_flag(struct external_dns_flags *found, const struct node *node)
{
    if (!node_is_scalar(node))
        return;
    const char *flag = node->text + strspn(node->text, "-");
    found->routes |= text_starts(flag, EXTERNAL_DNS_MARKER);
    found->filtered |= text_starts(flag, "gateway-name") || text_starts(flag, "gateway-label-filter") ||
                       text_starts(flag, "label-filter") || text_starts(flag, "annotation-filter");
}

static void read_flags(struct external_dns_flags *found, const struct node *flags)
{
    for (size_t i = 0; i < node_length(flags); i++)
        read_flag(found, &flags->items[i]);
    for (size_t i = 0; i < node_pairs(flags); i++)
        read_flag(found, node_key(flags, i));
}

/* From charts/external-dns/values.yaml of kubernetes-sigs/external-dns. */
static void read_values(struct external_dns_flags *found, const struct node *values)
{
    const struct node *sources = node_get(values, "sources");
    for (size_t i = 0; i < node_length(sources); i++)
        found->routes |= node_is_scalar(&sources->items[i]) && text_starts(sources->items[i].text, "gateway-");
    read_flags(found, node_get(values, "extraArgs"));
    found->filtered |= node_get_nonempty(values, "gatewayNamespace") || node_get_nonempty(values, "labelFilter") ||
                       node_get_nonempty(values, "annotationFilter");
}

struct object *external_dns_decode(struct decoder *decoder)
{
    const struct node *containers = node_at(decoder->root, "spec.template.spec.containers");
    struct external_dns_flags found = {0};
    for (size_t i = 0; i < node_length(containers); i++) {
        read_flags(&found, node_get(&containers->items[i], "command"));
        read_flags(&found, node_get(&containers->items[i], "args"));
    }
    if (decoder->release)
        read_values(&found, &decoder->release->values);
    if (!found.routes || found.filtered)
        return NULL;
    return ARENA_NEW(decoder->arena, struct object, 1);
}
