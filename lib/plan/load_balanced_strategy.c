/* Kuadrant's load-balanced chain: the hostname, a CNAME for each geo, a weighted CNAME for each address. */
#include "plan/strategies.h"

#include "base/short_hash.h"
#include "base/text.h"
#include "dns/zone_apex.h"
#include "plan/add_records.h"

#define GEO_LABEL "kuadrant.io/lb-attribute-geo-code"
#define NO_GEO "default"

enum { WEIGHT_WITHOUT_POLICY = 100 };

/* A Gateway instance with its place in the chain. */
struct pool_entry {
    const struct gateway_instance *instance;
    const char *geo; /* as written; NULL for none */
    uint32_t weight;
    const char *ip_name; /* where its A and AAAA records are, or NULL */
    struct pool_entry *next_in_geo;
    bool geo_seen; /* an earlier entry has the same geo */
};

struct chain {
    struct dns_plan *plan;
    const struct dns_target *target;
    const char *root; /* lb-G.H or klb.H */
    struct pool_entry *entries;
    size_t count;
    struct arena *scratch;
};

static const char *cached_code(struct dns_plan *plan, const char *text)
{
    const char *key = arena_format(plan->arena, "code of %s", text);
    void **slot = map_slot(&plan->cache, key);
    if (!*slot)
        *slot = arena_string(plan->arena, short_hash(plan->arena, text, CODE_LENGTH));
    return *slot;
}

static const char *label_value(const void *labels, const char *key)
{
    const struct pair *label = pairs_find(*(const struct pairs *)labels, key);
    return label ? label->value : NULL;
}

static uint32_t weight_of(const struct gateway_instance *instance)
{
    const struct dns_policy *policy = instance->policy;
    for (size_t i = 0; policy && i < policy->custom_weight_count; i++)
        if (selector_matches(policy->custom_weights[i].selector, label_value,
                             &parent_gateway(instance->gateway)->labels))
            return policy->custom_weights[i].weight;
    return policy ? policy->weight : WEIGHT_WITHOUT_POLICY;
}

static const char *checked_geo(struct dns_plan *plan, const char *geo, const struct object *object, struct mark mark)
{
    struct name_report report;
    if (!geo || text_equal_folded(geo, NO_GEO))
        return NULL;
    name_validate(geo, strlen(geo), PROFILE_HOST, &report);
    if (report.faults || strchr(geo, '.'))
        dns_plan_report(plan, LEVEL_ERROR, object_position(object, mark), "write a code such as IE or GEO-EU",
                        "%s: the geo \"%s\" cannot be a DNS label", object->id, geo);
    return geo;
}

/* Under v1alpha1, labels count only when the policy has a geo strategy. */
static const char *geo_of(struct dns_plan *plan, const struct gateway_instance *instance)
{
    const struct dns_policy *policy = instance->policy;
    if (!policy)
        return NULL;
    const struct pair *label = pairs_find(parent_gateway(instance->gateway)->labels, GEO_LABEL);
    if (!policy->geo && policy->default_geo && label)
        return checked_geo(plan, label->value, parent_object(instance->gateway), label->mark);
    return checked_geo(plan, policy->geo ? policy->geo : policy->default_geo, &policy->object, policy->geo_mark);
}

static const char *geo_key(const struct chain *chain, const char *geo)
{
    return text_lower(arena_string(chain->scratch, geo));
}

/* The geo for clients that no other matches. It must be one in which the name has a Route. */
static const char *default_geo(const struct chain *chain)
{
    struct map defaults = {0};
    for (size_t i = 0; i < chain->count; i++) {
        const struct dns_policy *policy = chain->entries[i].instance->policy;
        if (policy && policy->default_geo)
            *map_slot(&defaults, geo_key(chain, policy->default_geo)) = &chain->entries[i];
    }
    const char *first = NULL, *chosen = NULL;
    bool ambiguous = false;
    for (size_t i = 0; i < chain->count; i++) {
        const char *geo = chain->entries[i].geo;
        if (geo && (!first || strcmp(geo, first) < 0))
            first = geo;
        if (!geo || !map_get(&defaults, geo_key(chain, geo)))
            continue;
        ambiguous |= chosen && !text_equal_folded(chosen, geo);
        if (!chosen || strcmp(geo, chosen) < 0)
            chosen = geo;
    }
    map_free(&defaults);
    if (first && (!chosen || ambiguous))
        dns_plan_warn(
            chain->plan, chain->target, "make one geo the default, and give every name a Route there",
            "has %s default geo among the clusters that serve some of its names, so %s is the default for those",
            chosen ? "more than one" : "no", chosen ? chosen : first);
    return chosen ? chosen : first;
}

/* `indexes` has the index of the pool's record for each canonical name. */
static void add_weighted(struct chain *chain, struct map *indexes, const char *pool, const char *canonical,
                         const struct pool_entry *entry)
{
    struct dns_plan *plan = chain->plan;
    void **slot = map_slot(indexes, canonical);
    if (*slot) { /* two clusters behind one load balancer */
        struct record *record = &plan->by_target.items[*(const size_t *)*slot];
        record->weight = record->weight > INT32_MAX - entry->weight ? INT32_MAX : record->weight + entry->weight;
        record->cluster = NULL;
        return;
    }
    *slot = arena_duplicate(chain->scratch, &plan->by_target.count, sizeof plan->by_target.count);
    dns_plan_add_cname(plan, chain->target, pool, canonical,
                       (struct record){.set_identifier = canonical,
                                       .weighted = true,
                                       .weight = entry->weight,
                                       .cluster = entry->instance->gateway->topology->cluster});
}

static const char *pool_name(const struct chain *chain, const char *geo)
{
    return text_lower(arena_format(chain->plan->arena, "%s.%s", geo ? geo : NO_GEO, chain->root));
}

static void add_entry(struct chain *chain, struct map *indexes, const char *pool, const struct pool_entry *entry)
{
    const string_vector *hostnames = &entry->instance->addresses->of[ADDRESSES_HOSTNAME];
    if (entry->ip_name)
        add_weighted(chain, indexes, pool, entry->ip_name, entry);
    for (size_t i = 0; i < hostnames->count; i++)
        add_weighted(chain, indexes, pool, hostnames->items[i], entry);
}

/* The weighted records of the geo whose first entry is given, or of all entries for NULL. */
static void add_pool(struct chain *chain, const struct pool_entry *first)
{
    const char *pool = pool_name(chain, first ? first->geo : NULL);
    struct map indexes = {0};
    for (const struct pool_entry *entry = first; entry; entry = entry->next_in_geo)
        add_entry(chain, &indexes, pool, entry);
    for (size_t i = 0; !first && i < chain->count; i++)
        add_entry(chain, &indexes, pool, &chain->entries[i]);
    map_free(&indexes);
}

static void group_by_geo(struct chain *chain, const char *fallback)
{
    struct map latest = {0};
    for (struct pool_entry *entry = chain->entries; entry < chain->entries + chain->count; entry++) {
        if (!entry->geo)
            entry->geo = fallback;
        struct pool_entry **earlier = (struct pool_entry **)map_slot(&latest, geo_key(chain, entry->geo));
        entry->geo_seen = *earlier != NULL;
        if (*earlier)
            (*earlier)->next_in_geo = entry;
        *earlier = entry;
    }
    map_free(&latest);
}

static void add_chain(struct chain *chain)
{
    struct dns_plan *plan = chain->plan;
    const char *fallback = default_geo(chain);
    if (fallback)
        group_by_geo(chain, fallback);

    dns_plan_add_cname(plan, chain->target, chain->target->name.text, chain->root, (struct record){0});
    dns_plan_add_cname(plan, chain->target, chain->root, pool_name(chain, fallback),
                       (struct record){.set_identifier = NO_GEO, .geo = "*"});
    for (size_t i = 0; fallback && i < chain->count; i++) {
        const char *geo = chain->entries[i].geo;
        if (chain->entries[i].geo_seen)
            continue;
        dns_plan_add_cname(plan, chain->target, chain->root, pool_name(chain, geo),
                           (struct record){.set_identifier = geo, .geo = geo});
        add_pool(chain, &chain->entries[i]);
    }
    if (!fallback || chain->target->legacy_layout)
        add_pool(chain, NULL);
    for (const struct pool_entry *entry = chain->entries; entry < chain->entries + chain->count; entry++)
        if (entry->ip_name)
            dns_plan_add_ips(plan, chain->target, entry->ip_name, entry->instance->addresses,
                             entry->instance->gateway->topology->cluster);
}

static bool same_instances(const struct dns_target *a, const struct dns_target *b)
{
    for (size_t i = 0; a->instance_count == b->instance_count && i < a->instance_count; i++)
        if (a->instances[i].gateway != b->instances[i].gateway || a->instances[i].policy != b->instances[i].policy ||
            !addresses_equal(a->instances[i].addresses, b->instances[i].addresses))
            return false;
    return a->instance_count == b->instance_count;
}

/*
 * "*.H" and "H" would have chains with the same names. They can share one only if its records are the same for both.
 * Otherwise one would get the other's clusters, so the wildcard gets its own root.
 */
static bool needs_own_root(const struct dns_plan *plan, const struct dns_target *target)
{
    const struct dns_target *base =
        hostname_is_wildcard(target->name) ? dns_targets_find(&plan->targets, hostname_base(target->name).text) : NULL;
    return base && base->balanced && base->legacy_layout == target->legacy_layout &&
           (!target->legacy_layout || dns_target_owns(target, base->first)) &&
           !name_is_apex(plan->options->zones, base->name) && !same_instances(target, base);
}

static void start_chain(struct chain *chain)
{
    struct dns_plan *plan = chain->plan;
    const struct dns_target *target = chain->target;
    const struct object *gateway = attachment_gateway(target->first);
    const char *gateway_code = cached_code(plan, arena_format(plan->arena, "%s-%s", gateway->name, gateway->namespace));
    chain->root = arena_format(plan->arena, "%s%s%s.%s", target->legacy_layout ? "lb-" : "klb",
                               target->legacy_layout ? gateway_code : "",
                               needs_own_root(plan, target) ? "-wildcard" : "", hostname_base(target->name).text);
    for (const struct gateway_instance *instance = target->instances;
         instance < target->instances + target->instance_count; instance++) {
        const char *cluster = instance->gateway->topology->cluster;
        if (!addresses_count(instance->addresses))
            continue;
        struct pool_entry *entry = &chain->entries[chain->count++];
        *entry = (struct pool_entry){instance, geo_of(plan, instance), .weight = weight_of(instance)};
        if (addresses_ip_count(instance->addresses))
            entry->ip_name =
                arena_format(plan->arena, "%s%s%s.%s", cached_code(plan, cluster ? cluster : gateway->name),
                             target->legacy_layout ? "" : "-", target->legacy_layout ? "" : gateway_code, chain->root);
    }
}

void balanced_add(struct dns_plan *plan, const struct dns_target *target)
{
    if (addresses_have(target->addresses, ADDRESSES_HOSTNAME, target->name.text)) {
        dns_plan_add_direct(plan, target);
        return;
    }
    struct arena scratch = {0};
    struct chain chain = {plan, target, .entries = ARENA_NEW(&scratch, struct pool_entry, target->instance_count),
                          .scratch = &scratch};
    size_t first = plan->by_target.count;
    start_chain(&chain);
    add_chain(&chain);
    arena_free(&scratch);

    for (size_t i = first + 1; i < plan->by_target.count; i++) {
        const char *name = plan->by_target.items[i].name;
        const struct dns_target *taken = dns_targets_find(&plan->targets, name);
        if (strlen(name) > NAME_LENGTH_MAX) {
            dns_plan_skip(plan, target, SKIP_TOO_LONG, "shorten the hostname, or use --strategy direct",
                          "its CNAME chain needs a name of %zu characters, and the DNS allows 253", strlen(name));
            plan->by_target.count = first;
        } else if (taken) {
            dns_plan_report(plan, LEVEL_ERROR, attachment_position(taken->first),
                            "give the Route another hostname, or use another --layout",
                            "the CNAME chain of %s needs the name %s, which this Route has", target->name.text, name);
            plan->by_target.count = first;
        }
    }
}
