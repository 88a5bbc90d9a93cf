#include "plan/external_dns_plan.h"

#include "base/buffer.h"
#include "dns/zone_apex.h"
#include "plan/add_records.h"
#include "plan/external_dns_names.h"
#include "plan/txt_records.h"

#include <stdlib.h>

/* The lowest TTL that the Routes of a name ask for, or 0. `*differing` is one that disagrees with the first. */
static uint32_t min_ttl(const struct attachment *const *attachments, size_t count, const struct object **differing)
{
    uint32_t first = external_dns_ttl(&attachments[0]->route->object), min = first;
    *differing = NULL;
    for (size_t i = 1; i < count; i++) {
        uint32_t ttl = external_dns_ttl(&attachments[i]->route->object);
        if (ttl != first && !*differing)
            *differing = &attachments[i]->route->object;
        if (ttl && (!min || ttl < min))
            min = ttl;
    }
    return min;
}

static void apply_annotations(struct dns_plan *plan, struct dns_target *target)
{
    const struct object *differing = NULL;
    target->ttl = min_ttl(target->attachments, target->attachment_count, &differing);
    if (differing)
        dns_plan_report(
            plan, LEVEL_WARNING, object_position(differing, differing->mark), "give them the same ttl annotation",
            "%s and %s ask for different TTLs for %s\nthe lowest is planned, but external-dns may use another",
            target->attachments[0]->route->object.id, differing->id, target->name.text);
    if (txt_records_wanted(target))
        dns_plan_report(plan, LEVEL_WARNING, attachment_position(target->first), "apply -o dnsendpoint",
                        "external-dns makes no TXT record from a Route, so those of %s need a DNSEndpoint",
                        target->name.text);
}

static void report_conflict(struct dns_plan *plan, const struct dns_target *target,
                            const struct name_conflict *conflict)
{
    const char *both = arena_format(plan->arena, "the addresses of both %s and %s",
                                    attachment_gateway(target->first)->id, attachment_gateway(conflict->loser)->id);
    struct position position = attachment_position(conflict->loser);
    if (!addresses_count(conflict->loser_addresses) || !addresses_count(conflict->winner_addresses))
        VECTOR_PUSH(&plan->skips,
                    (struct skip){target->name.text, SKIP_NO_ADDRESS,
                                  arena_format(plan->arena, "external-dns gives it %s, and not all are known", both),
                                  "read the Gateways with their status from the cluster, or choose with --gateway",
                                  position, conflict->cluster});
    else if (!addresses_equal(conflict->loser_addresses, conflict->winner_addresses))
        dns_plan_report(plan, LEVEL_WARNING, position, "if it watches only one of them, name that with --gateway",
                        "external-dns gives %s %s", target->name.text, both);
}

/*
 * external-dns prefers no Gateway: a name gets the addresses of all that have it. Merges the conflicts from `next` on
 * that are for one name, and returns the index after them.
 */
static size_t merge_conflicts(struct dns_plan *plan, size_t next)
{
    const struct name_conflict *conflicts = plan->targets.conflicts.items;
    struct dns_target *target = dns_targets_find(&plan->targets, conflicts[next].loser->hostname.text);
    bool planned = name_in_zones(plan->options->zones, target->name);
    struct addresses all = {0};
    addresses_add_all(&all, target->addresses);
    for (; next < plan->targets.conflicts.count && conflicts[next].winner == target->first; next++) {
        if (!planned)
            continue;
        report_conflict(plan, target, &conflicts[next]);
        addresses_add_all(&all, conflicts[next].loser_addresses);
    }
    target->addresses = addresses_finish(&all, plan->arena);
    return next;
}

void external_dns_find_targets(struct dns_plan *plan, const struct fleet *fleet)
{
    struct external_names names = external_dns_names(fleet, plan->arena, plan->diagnostics);
    plan->variable_route = names.variable_route;
    dns_targets_build(&plan->targets, fleet, &names.attachments, plan->options->addresses, IGNORE_DNS_POLICIES,
                      plan->arena, plan->diagnostics);
    for (size_t i = 0; i < plan->targets.list.count; i++)
        if (name_in_zones(plan->options->zones, plan->targets.list.items[i].name))
            apply_annotations(plan, &plan->targets.list.items[i]);
    for (size_t i = 0; i < plan->targets.conflicts.count;)
        i = merge_conflicts(plan, i);
    plan->targets.conflicts.count = 0;
}

struct difference {
    const char *verb, *first;
    size_t count;
};

static void count_difference(struct difference *difference, const char *name)
{
    if (!difference->count++)
        difference->first = name;
}

static void find_differences(const struct dns_plan *plan, const attachment_vector *published, struct difference *added,
                             struct difference *dropped, struct difference *other_ttl)
{
    bool *kept = ARENA_NEW(plan->arena, bool, plan->targets.list.count);
    for (size_t start = 0, end = 0; start < published->count; start = end) {
        struct hostname name = published->items[start]->hostname;
        const struct dns_target *target = dns_targets_find(&plan->targets, name.text);
        const struct object *differing = NULL;
        end = attachments_name_end(published, start);
        if (!target) {
            if (name_in_zones(plan->options->zones, name))
                count_difference(added, name.text);
            continue;
        }
        kept[target - plan->targets.list.items] = true;
        uint32_t ttl = min_ttl(published->items + start, end - start, &differing);
        if (ttl && target->record_count && plan->by_target.items[target->first_record].ttl != ttl)
            count_difference(other_ttl, name.text);
    }
    for (size_t i = 0; i < plan->targets.sorted; i++)
        if (!kept[i])
            count_difference(dropped, plan->targets.list.items[i].name.text);
}

void external_dns_compare(const struct dns_plan *plan, const struct fleet *fleet, const attachment_vector *attachments)
{
    bool annotated = false;
    for (size_t i = 0; !annotated && i < attachments->count; i++)
        annotated = external_dns_annotated(attachments->items[i]);
    if (!annotated)
        return;
    diagnostic_vector ignored = {0};
    struct external_names names = external_dns_names(fleet, plan->arena, &ignored);
    free(ignored.items);

    struct difference differences[] = {{.verb = "add"}, {.verb = "leave out"}, {.verb = "change the TTL of"}};
    struct buffer text = {0};
    find_differences(plan, &names.attachments, &differences[0], &differences[1], &differences[2]);
    for (size_t i = 0; i < COUNT_OF(differences); i++) {
        if (differences[i].count)
            buffer_join(&text, ", ", arena_format(plan->arena, "%s %s", differences[i].verb, differences[i].first));
        if (differences[i].count > 1)
            buffer_format(&text, " and %zu more", differences[i].count - 1);
    }
    if (text.length || names.variable_route)
        diagnostic_add(plan->diagnostics, plan->arena,
                       (struct diagnostic){.level = LEVEL_NOTE, .fix = "give --external-dns to plan what it publishes"},
                       "the annotations of external-dns %s %s", text.length ? "would" : "may",
                       text.length ? buffer_text(&text) : "change the plan");
    buffer_free(&text);
}
