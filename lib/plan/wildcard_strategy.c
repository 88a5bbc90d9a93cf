/* The wildcard strategy: one record for each wildcard listener, instead of one for each name below it. */
#include "plan/strategies.h"

#include "dns/name_tree.h"
#include "dns/zone_apex.h"
#include "plan/add_records.h"
#include "plan/txt_records.h"

#include <stdlib.h>

/* One wildcard listener hostname, and the target whose addresses its record gets. */
struct wildcard {
    struct hostname name;
    size_t owner;
    bool is_target; /* it is itself an intersected hostname */
};

typedef VECTOR(struct wildcard *) wildcard_vector;

/* The most specific wildcard listener that the target is on; no text if none can have a record. */
static struct hostname wildcard_of(const struct dns_plan *plan, const struct dns_target *target)
{
    struct hostname best = {0};
    for (size_t i = 0; addresses_count(target->addresses) && i < target->attachment_count; i++) {
        struct hostname own = target->attachments[i]->listener->spec->hostname;
        if (hostname_is_wildcard(own) && !hostname_is_any(own) && own.length > best.length &&
            dns_target_owns(target, target->attachments[i]))
            best = own;
    }
    struct hostnames zones = plan->options->zones;
    bool possible =
        best.text && (zones.count ? name_in_zones(zones, best) : !name_is_public_suffix(hostname_base(best)));
    return possible ? best : (struct hostname){0};
}

static struct wildcard *assign_wildcard(struct dns_plan *plan, struct map *by_name, wildcard_vector *all, size_t index)
{
    const struct dns_target *targets = plan->targets.list.items;
    struct hostname name = wildcard_of(plan, &targets[index]);
    if (!name.text)
        return NULL;
    void **slot = map_slot(by_name, name.text);
    struct wildcard *wildcard = *slot;
    if (!wildcard) {
        const struct dns_target *same = dns_targets_find(&plan->targets, name.text);
        *slot = wildcard = ARENA_NEW(plan->arena, struct wildcard, 1);
        *wildcard = (struct wildcard){name, same ? (size_t)(same - targets) : index, same != NULL};
        VECTOR_PUSH(all, wildcard);
    }
    if (!wildcard->is_target && dns_target_preferred(&targets[index], &targets[wildcard->owner]))
        wildcard->owner = index;
    return wildcard;
}

/* A name with its own record may block the wildcard for others (RFC 4592), so this repeats until nothing changes. */
static void find_blocked_names(const struct dns_plan *plan, struct name_tree *tree, struct wildcard *const *wildcards,
                               bool *answered, size_t count)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < count; i++) {
            struct hostname name = plan->targets.list.items[i].name;
            if (answered[i] && !hostname_equal(name_tree_encloser(tree, name), hostname_base(wildcards[i]->name))) {
                name_tree_add(tree, name);
                answered[i] = false;
                changed = true;
            }
        }
    }
}

const bool *wildcards_add(struct dns_plan *plan)
{
    size_t count = plan->targets.list.count;
    struct wildcard **wildcards = ARENA_NEW(plan->arena, struct wildcard *, count);
    struct map by_name = {0};
    wildcard_vector all = {0};
    struct name_tree tree = {0};
    for (size_t i = 0; i < count; i++)
        wildcards[i] = assign_wildcard(plan, &by_name, &all, i);

    bool *answered = ARENA_NEW(plan->arena, bool, count + all.count);
    for (size_t i = 0; i < count; i++) {
        const struct dns_target *target = &plan->targets.list.items[i];
        answered[i] = wildcards[i] &&
                      addresses_equal(target->addresses, plan->targets.list.items[wildcards[i]->owner].addresses) &&
                      !txt_records_wanted(target) &&
                      !addresses_have(target->addresses, ADDRESSES_HOSTNAME, target->name.text);
        if (!answered[i])
            name_tree_add(&tree, target->name);
    }
    for (size_t i = 0; i < plan->options->zones.count; i++)
        name_tree_add(&tree, plan->options->zones.items[i]);
    for (size_t i = 0; i < all.count; i++) {
        const struct dns_target *owner = &plan->targets.list.items[all.items[i]->owner];
        const string_vector *hostnames = &owner->addresses->of[ADDRESSES_HOSTNAME];
        for (size_t j = 0; j < hostnames->count; j++) /* not planned, but it must exist, perhaps in this very zone */
            name_tree_add(&tree, hostname_of(hostnames->items[j]));
        name_tree_add(&tree, all.items[i]->name);
        if (!all.items[i]->is_target)
            dns_plan_add_target(plan, *owner, all.items[i]->name);
    }
    find_blocked_names(plan, &tree, wildcards, answered, count);
    name_tree_free(&tree);
    map_free(&by_name);
    free(all.items);
    return answered;
}
