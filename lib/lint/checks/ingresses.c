/* Hostnames that are on both a Route and an Ingress. */
#include "base/text.h"
#include "ingress/controller.h"
#include "lint/check_helpers.h"
#include "plan/dns_target.h"
#include "plan/external_dns_names.h"

struct ingress_host {
    const struct ingress *ingress;
    struct mark mark;
};

static bool is_published(const struct ingress *ingress)
{
    const struct pair *source = object_external_dns(&ingress->object, "ingress-hostname-source");
    return !external_dns_skips(&ingress->object) && !(source && text_equal_folded(source->value, "annotation-only"));
}

static const struct addresses *addresses_of_ingress(const struct ingress *ingress, struct arena *arena)
{
    const struct addresses *target = addresses_of_target(&ingress->object, arena);
    struct addresses set = {0};
    if (addresses_count(target))
        return target;
    for (size_t i = 0; i < ingress->addresses.count; i++)
        addresses_add(&set, arena, ingress->addresses.items[i], strlen(ingress->addresses.items[i]));
    return addresses_finish(&set, arena);
}

static const char *in_parentheses(struct arena *arena, const struct addresses *addresses)
{
    return addresses_count(addresses) ? arena_format(arena, " (%s)", addresses_describe(arena, addresses)) : "";
}

/* A migration has both for a while, so this is a warning only if the input shows that the DNS records conflict. */
static void check_shared_host(struct linter *linter, const struct attachment *attachment,
                              const struct ingress_host *host)
{
    struct arena *arena = linter->arena;
    const struct object *ingress = &host->ingress->object;
    const struct addresses *own = addresses_of_parent(attachment->listener->parent, arena, &linter->discarded),
                           *other = addresses_of_ingress(host->ingress, arena);
    bool known = addresses_count(own) && addresses_count(other) && !addresses_have_variable(own) &&
                 !addresses_have_variable(other);
    if (addresses_count(own) && addresses_equal(own, other))
        return;
    bool clash = known && (external_dns_in_use(attachment) || has_external_dns_annotation(ingress));
    struct diagnostic finding = finding_at_attachment(
        RULE_DNS_CONFLICT, attachment,
        !clash ? "check with gwhost-diff --migration before its DNS records move, and remove the Ingress after"
               : "let only one publish it: until gwhost-diff --migration agrees, hide the Route with the annotation "
                 "external-dns.alpha.kubernetes.io/controller: none; then move that annotation to the Ingress");
    finding_relate_object(&finding, ingress, host->mark);
    finding.severity = clash ? LEVEL_SILENT : LEVEL_NOTE;
    finding.group = clash ? NULL : "an Ingress";
    linter_report(
        linter, finding,
        "%s: %s is also on an Ingress\nit is on %s%s and still on %s%s, and its DNS records can lead to only one",
        finding.object->id, attachment->hostname.text, attachment_gateway(attachment)->id, in_parentheses(arena, own),
        ingress->id, in_parentheses(arena, other));
}

void lint_ingresses(struct linter *linter)
{
    ingress_vector ingresses = ingresses_of(linter->topology, linter->arena);
    struct map hosts = {0};
    for (size_t i = 0; i < ingresses.count; i++) {
        const struct ingress *ingress = ingresses.items[i];
        for (size_t j = 0; is_published(ingress) && !ingress->object.origin->undeployed && j < ingress->rule_count;
             j++) {
            void **slot =
                hostname_is_any(ingress->rules[j].host) ? NULL : map_slot(&hosts, ingress->rules[j].host.text);
            if (slot && (!*slot || object_compare_age(&ingress->object,
                                                      &((const struct ingress_host *)*slot)->ingress->object) < 0))
                *slot = ARENA_MAKE(linter->arena, struct ingress_host, ingress, ingress->rules[j].mark);
        }
    }
    for (size_t i = 0; hosts.count && i < linter->attachments.count; i++) {
        const struct attachment *attachment = linter->attachments.items[i];
        const struct ingress_host *host = attachment->hostname.text ? map_get(&hosts, attachment->hostname.text) : NULL;
        if (!host || external_dns_skips_attachment(attachment))
            continue;
        check_shared_host(linter, attachment, host);
        *map_slot(&hosts, attachment->hostname.text) = NULL;
    }
    map_free(&hosts);
}
