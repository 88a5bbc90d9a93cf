/* Names that cannot get the DNS records they need, and annotations that external-dns ignores. */
#include "base/text.h"
#include "base/variable_syntax.h"
#include "dns/zone_apex.h"
#include "lint/check_helpers.h"
#include "manifest/other/external_dns.h"
#include "plan/dns_provider.h"
#include "plan/dns_target.h"
#include "plan/external_dns_names.h"
#include "topology/attach_routes.h"

bool has_external_dns_annotation(const struct object *object)
{
    for (size_t i = 0; i < object->annotations.count; i++)
        if (text_starts(object->annotations.items[i].key, "external-dns."))
            return true;
    return false;
}

static bool has_external_dns(const struct topology *topology, bool selective)
{
    const object_vector *all = &topology->aux_objects.external_dns;
    for (size_t i = 0; i < all->count; i++)
        if (((const struct external_dns *)all->items[i])->selective == selective)
            return true;
    return false;
}

bool external_dns_in_use(const struct attachment *attachment)
{
    const struct parent *parent = attachment->listener->parent;
    return !external_dns_skips_attachment(attachment) &&
           (has_external_dns(parent->topology, false) || has_external_dns_annotation(&attachment->route->object) ||
            has_external_dns_annotation(parent_object(parent)) ||
            has_external_dns_annotation(attachment_gateway(attachment)));
}

/* Whether external-dns publishes one name on one Gateway. */
struct publishing {
    bool visible; /* some Route is not hidden from external-dns */
    bool seen;    /* the input shows external-dns in use for some Route */
};

static void check_conflict(struct linter *linter, const struct name_conflict *conflict, bool published)
{
    if (!addresses_count(conflict->loser_addresses) || !addresses_count(conflict->winner_addresses) ||
        addresses_equal(conflict->loser_addresses, conflict->winner_addresses))
        return;
    bool swap = conflict->loser->route->object.origin->context;
    const struct attachment *there = swap ? conflict->loser : conflict->winner;
    struct diagnostic finding = finding_at_attachment(
        RULE_DNS_CONFLICT, swap ? conflict->winner : conflict->loser,
        "keep the name on one Gateway, unless each has its own DNS, as inside and outside a network");
    finding_relate_object(&finding, attachment_gateway(there), attachment_gateway(there)->mark);
    finding.severity = published ? LEVEL_SILENT : LEVEL_NOTE;
    linter_report(
        linter, finding, "%s: %s is on two Gateways\nit is on %s (%s) and on %s (%s), and %s", finding.object->id,
        conflict->loser->hostname.text, attachment_gateway(conflict->loser)->id,
        addresses_describe(linter->arena, conflict->loser_addresses), attachment_gateway(conflict->winner)->id,
        addresses_describe(linter->arena, conflict->winner_addresses),
        published ? "its DNS records can lead to only one" : "the input does not show what publishes it for each");
}

/* Checks all conflicts for one name, which start at `next`. Returns the index after them. */
static size_t check_conflicts(struct linter *linter, const struct dns_targets *targets, size_t next)
{
    const struct dns_target *target = dns_targets_find(targets, targets->conflicts.items[next].loser->hostname.text);
    struct publishing *states = ARENA_NEW(linter->arena, struct publishing, target->attachment_count);
    struct map by_gateway = {0};
    for (size_t i = 0; i < target->attachment_count; i++) {
        void **slot = map_slot(&by_gateway, attachment_gateway(target->attachments[i])->id);
        struct publishing *state = *slot ? *slot : &states[i];
        state->visible |= !external_dns_skips_attachment(target->attachments[i]);
        state->seen |= external_dns_in_use(target->attachments[i]);
        *slot = state;
    }
    const struct publishing *winner = map_get(&by_gateway, attachment_gateway(target->first)->id);
    for (; next < targets->conflicts.count && targets->conflicts.items[next].winner == target->first; next++) {
        const struct name_conflict *conflict = &targets->conflicts.items[next];
        const struct publishing *loser = map_get(&by_gateway, attachment_gateway(conflict->loser)->id);
        check_conflict(linter, conflict,
                       conflict->under_policy || (loser->visible && winner->visible && (loser->seen || winner->seen)));
    }
    map_free(&by_gateway);
    return next;
}

/* external-dns makes an alias for an AWS load balancer, and Cloudflare flattens a CNAME at an apex. */
static bool apex_served(const struct dns_target *target)
{
    const char *address = target->addresses->of[ADDRESSES_HOSTNAME].items[0];
    bool may_publish =
        external_dns_in_use(target->first) || (has_external_dns(target->first->listener->parent->topology, true) &&
                                               !external_dns_skips_attachment(target->first));
    return (provider_is_aws_target(address) && may_publish) || text_ends(address, ".cfargotunnel.com") ||
           object_external_dns(&target->first->route->object, "cloudflare-proxied");
}

static void check_apex(struct linter *linter, const struct dns_target *target)
{
    if (!addresses_count(target->addresses) || addresses_ip_count(target->addresses) ||
        !name_is_apex((struct hostnames){0}, target->name) || apex_served(target))
        return;
    const struct object *gateway = attachment_gateway(target->first);
    struct diagnostic finding = finding_at_attachment(RULE_DNS_APEX_CNAME, target->first,
                                                      provider_aws_target(target->addresses)
                                                          ? "use an alias record, as external-dns does on Route 53"
                                                          : "use your DNS provider's alias record or CNAME flattening");
    finding_relate_object(&finding, gateway, gateway->mark);
    linter_report(linter, finding, "%s: the apex %s cannot have a CNAME\n%s has only the hostname address %s",
                  finding.object->id, target->name.text, gateway->id,
                  addresses_describe(linter->arena, target->addresses));
}

/* `wildcards` maps example.com to the target for *.example.com. */
static void check_hole(struct linter *linter, const struct map *wildcards, const struct dns_target *target)
{
    struct hostname hole = {0};
    for (struct hostname above = hostname_parent(hostname_base(target->name)); above.length;
         above = hostname_parent(above)) {
        const struct dns_target *wildcard = map_get_bytes(wildcards, above.text, above.length);
        if (!wildcard) {
            hole = above;
            continue;
        }
        if (!hole.text)
            return;
        struct diagnostic finding = finding_at_attachment(
            RULE_DNS_WILDCARD_HOLE, target->first,
            arena_format(linter->arena, "if other names there should resolve, add *.%s to a Route's hostnames",
                         hole.text));
        finding_relate_object(&finding, &wildcard->first->route->object, attachment_position(wildcard->first).mark);
        finding.group = wildcard->name.text;
        linter_report(
            linter, finding,
            "%s: %s leaves a gap in a DNS wildcard\nits record stops %s from answering for other names under %s",
            finding.object->id, target->name.text, wildcard->name.text, hole.text);
        return;
    }
}

void lint_dns(struct linter *linter, const struct fleet *fleet, const attachment_vector *attachments)
{
    struct dns_targets targets;
    struct map wildcards = {0};
    dns_targets_build(&targets, fleet, attachments, NULL, APPLY_DNS_POLICIES, linter->arena, &linter->discarded);
    for (size_t i = 0; i < targets.conflicts.count;)
        i = check_conflicts(linter, &targets, i);
    for (size_t i = 0; i < targets.list.count; i++) {
        struct dns_target *target = &targets.list.items[i];
        check_apex(linter, target);
        if (hostname_is_wildcard(target->name))
            *map_slot(&wildcards, hostname_base(target->name).text) = target;
    }
    for (size_t i = 0; wildcards.count && i < targets.list.count; i++)
        check_hole(linter, &wildcards, &targets.list.items[i]);
    map_free(&wildcards);
    dns_targets_free(&targets);
}

static enum tristate has_same_target(struct linter *linter, const struct object *route, const struct parent *parent,
                                     const struct addresses *addresses)
{
    const struct pair *wanted = object_external_dns(route, "target");
    const struct pair *given = object_external_dns(parent_object(parent), "target");
    if (!given)
        given = object_external_dns(parent_object(parent->gateway), "target");
    if (given && text_equal(given->value, wanted->value))
        return TRISTATE_YES;
    if (addresses_count(addresses) && addresses_equal(addresses, addresses_of_target(route, linter->arena)))
        return TRISTATE_YES;
    return variable_find(wanted->value) || (given && variable_find(given->value)) ? TRISTATE_UNKNOWN : TRISTATE_NO;
}

static void check_target(struct linter *linter, const struct route_result *result, const struct pair *target)
{
    const struct object *route = &result->route->object;
    struct diagnostic finding = {
        RULE_DNS_ANNOTATION_IGNORED, route, .position.mark = target->mark,
        .fix = !result->attempt_count
                   ? "remove it"
                   : "remove it, or attach the Route to a Gateway or ListenerSet of its own that has it; "
                     "on the current one it would move every name"};
    enum tristate worst = result->attachment_count ? TRISTATE_YES : TRISTATE_UNKNOWN;
    const char *outcome = "it is not known whether its Gateway has the same target";
    const struct parent *compared = NULL;
    for (size_t i = 0; worst != TRISTATE_NO && i < result->attachment_count; i++) {
        const struct attachment *attachment = &linter->topology->attachments.items[result->first_attachment + i];
        if (attachment->listener->parent == compared || external_dns_skips_attachment(attachment))
            continue;
        compared = attachment->listener->parent;
        const struct addresses *addresses = addresses_of_parent(compared, linter->arena, &linter->discarded);
        enum tristate same = has_same_target(linter, route, compared, addresses);
        if (same >= worst)
            continue;
        worst = same;
        finding_relate_object(&finding, parent_object(compared), parent_object(compared)->mark);
        outcome = arena_format(
            linter->arena, "%s %s point to %s%s", attachment->hostname.text ? attachment->hostname.text : "its name",
            has_external_dns(linter->topology, true) ? "may" : "will",
            addresses_count(addresses) ? addresses_describe(linter->arena, addresses) : "the Gateway's address",
            worst == TRISTATE_UNKNOWN ? "; whether that is the same depends on a variable" : "");
    }
    finding.severity = worst == TRISTATE_UNKNOWN ? LEVEL_NOTE : LEVEL_SILENT;
    if (worst != TRISTATE_YES)
        linter_report(linter, finding, "%s: external-dns ignores the target annotation on a Route\n%s", route->id,
                      outcome);
}

static bool some_listener_matches(const struct topology *topology, const struct route_result *result,
                                  struct hostname name)
{
    for (size_t i = 0; i < result->attempt_count; i++)
        if (attempt_try_hostname(&topology->attempts.items[result->first_attempt + i], name) >=
            REASON_LISTENER_NOT_ACCEPTED)
            return true;
    return false;
}

static void check_hostnames(struct linter *linter, const struct route_result *result, const struct pair *annotation)
{
    const struct object *route = &result->route->object;
    annotated_name_vector items = external_dns_parse_hostnames(linter->arena, annotation->value);
    for (size_t i = 0; i < items.count; i++) {
        const struct annotated_name *item = &items.items[i];
        if (!*item->text || variable_find(item->text) ||
            (item->name.text &&
             some_listener_matches(linter->topology, result, item->dotted ? hostname_of(item->text) : item->name)))
            continue;
        struct diagnostic why = external_dns_explain_ignored(linter->arena, item);
        why.position = object_position(route, annotation->mark);
        linter_report(linter, finding_from_reason(RULE_DNS_ANNOTATION_IGNORED, route, why, annotation->mark), "%s: %s",
                      route->id, why.message);
    }
}

void lint_dns_annotations(struct linter *linter, const struct route_result *result)
{
    const struct object *route = &result->route->object;
    const struct pair *target = object_external_dns(route, "target"), *names = object_external_dns(route, "hostname");
    if (target && !external_dns_skips(route))
        check_target(linter, result, target);
    if (names && external_dns_reads_hostnames(route) && route_fully_attached(linter->topology, result))
        check_hostnames(linter, result, names);
}
