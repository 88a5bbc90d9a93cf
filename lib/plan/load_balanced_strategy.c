#include "plan/load_balanced_strategy.h"

#include "base/short_code.h"
#include "base/text.h"
#include "dns/zone_apex.h"
#include "plan/add_records.h"

#define GEO_LABEL "kuadrant.io/lb-attribute-geo-code"
#define NO_GEO "default"

enum { WEIGHT_WITHOUT_POLICY = 100 };

/* A member as the chain sees it. */
struct chain_instance {
    const struct gateway_instance *member;
    const char *geo; /* as written; NULL for none */
    uint32_t weight;
    const char *ip_name; /* where its A and AAAA records are, or NULL */
    struct chain_instance *next_in_geo;
    bool follows; /* an earlier one has its geo */
};

struct chain {
    struct dns_plan *plan;
    const struct dns_target *target;
    const char *root; /* lb-G.H or klb.H */
    struct chain_instance *instances;
    size_t count;
    struct arena *scratch;
};

static const char *code(struct dns_plan *plan, const char *text)
{
    const char *key = arena_format(plan->arena, "code of %s", text);
    void **slot = map_slot(&plan->cache, key);
    if (!*slot)
        *slot = arena_string(plan->arena, short_code(plan->arena, text, CODE_LENGTH));
    return *slot;
}

static const char *label_value(const void *labels, const char *key)
{
    const struct pair *label = pairs_find(*(const struct pairs *)labels, key);
    return label ? label->value : NULL;
}

static uint32_t weight_of(const struct gateway_instance *member)
{
    const struct dns_policy *policy = member->policy;
    for (size_t i = 0; policy && i < policy->custom_weight_count; i++)
        if (selector_matches(policy->custom_weights[i].selector, label_value, &parent_gateway(member->gateway)->labels))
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
        diagnostic_add(plan->diagnostics, plan->arena,
                       (struct diagnostic){.level = LEVEL_ERROR,
                                           .position = object_position(object, mark),
                                           .fix = "write a code such as IE or GEO-EU"},
                       "%s: the geo \"%s\" cannot be a DNS label", object->id, geo);
    return geo;
}

/* Under v1alpha1, labels count only when the policy has a geo strategy. */
static const char *geo_of(struct dns_plan *plan, const struct gateway_instance *member)
{
    const struct dns_policy *policy = member->policy;
    if (!policy)
        return NULL;
    const struct pair *label = pairs_find(parent_gateway(member->gateway)->labels, GEO_LABEL);
    if (!policy->geo && policy->default_geo && label)
        return checked_geo(plan, label->value, parent_object(member->gateway), label->mark);
    return checked_geo(plan, policy->geo ? policy->geo : policy->default_geo, &policy->object, policy->geo_mark);
}

static const char *geo_key(const struct chain *chain, const char *geo)
{
    char *key = arena_string(chain->scratch, geo);
    text_lower(key);
    return key;
}

/* The geo for clients that no other matches. It must be one in which the name has a Route. */
static const char *default_geo(const struct chain *chain)
{
    struct map defaults = {0};
    for (size_t i = 0; i < chain->count; i++) {
        const struct dns_policy *policy = chain->instances[i].member->policy;
        if (policy && policy->default_geo)
            *map_slot(&defaults, geo_key(chain, policy->default_geo)) = &chain->instances[i];
    }
    const char *first = NULL, *chosen = NULL;
    bool ambiguous = false;
    for (size_t i = 0; i < chain->count; i++) {
        const char *geo = chain->instances[i].geo;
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
            chain->plan, chain->target,
            arena_format(
                chain->plan->arena,
                "has %s default geo among the clusters that serve some of its names, so %s is the default for those",
                chosen ? "more than one" : "no", chosen ? chosen : first),
            "make one geo the default, and give every name a Route there");
    return chosen ? chosen : first;
}

/* `places` has the index of the pool's record for each target. */
static void add_weighted(struct chain *chain, struct map *places, const char *pool, const char *canonical,
                         const struct chain_instance *instance)
{
    struct dns_plan *plan = chain->plan;
    void **place = map_slot(places, canonical);
    if (*place) { /* two clusters behind one load balancer */
        struct record *record = &plan->by_target.items[*(const size_t *)*place];
        record->weight = record->weight > INT32_MAX - instance->weight ? INT32_MAX : record->weight + instance->weight;
        record->cluster = NULL;
        return;
    }
    *place = arena_duplicate(chain->scratch, &plan->by_target.count, sizeof plan->by_target.count);
    dns_plan_add_cname(plan, chain->target, pool, canonical,
                       (struct record){.set_identifier = canonical,
                                       .weighted = true,
                                       .weight = instance->weight,
                                       .cluster = instance->member->gateway->topology->cluster});
}

static const char *pool_name(const struct chain *chain, const char *geo)
{
    char *name = arena_format(chain->plan->arena, "%s.%s", geo ? geo : NO_GEO, chain->root);
    text_lower(name);
    return name;
}

static void add_instance(struct chain *chain, struct map *places, const char *pool,
                         const struct chain_instance *instance)
{
    const string_vector *hostnames = &instance->member->addresses->of[ADDRESSES_HOSTNAME];
    if (instance->ip_name)
        add_weighted(chain, places, pool, instance->ip_name, instance);
    for (size_t i = 0; i < hostnames->count; i++)
        add_weighted(chain, places, pool, hostnames->items[i], instance);
}

/* The weighted records of the geo that `first` leads, or of all instances for NULL. */
static void add_pool(struct chain *chain, const struct chain_instance *first)
{
    const char *pool = pool_name(chain, first ? first->geo : NULL);
    struct map places = {0};
    for (const struct chain_instance *instance = first; instance; instance = instance->next_in_geo)
        add_instance(chain, &places, pool, instance);
    for (size_t i = 0; !first && i < chain->count; i++)
        add_instance(chain, &places, pool, &chain->instances[i]);
    map_free(&places);
}

static void link_geos(struct chain *chain, const char *fallback)
{
    struct map latest = {0};
    for (struct chain_instance *instance = chain->instances; instance < chain->instances + chain->count; instance++) {
        if (!instance->geo)
            instance->geo = fallback;
        struct chain_instance **earlier = (struct chain_instance **)map_slot(&latest, geo_key(chain, instance->geo));
        instance->follows = *earlier != NULL;
        if (*earlier)
            (*earlier)->next_in_geo = instance;
        *earlier = instance;
    }
    map_free(&latest);
}

static void add_chain(struct chain *chain)
{
    struct dns_plan *plan = chain->plan;
    const char *fallback = default_geo(chain);
    if (fallback)
        link_geos(chain, fallback);

    dns_plan_add_cname(plan, chain->target, chain->target->name.text, chain->root, (struct record){0});
    dns_plan_add_cname(plan, chain->target, chain->root, pool_name(chain, fallback),
                       (struct record){.set_identifier = NO_GEO, .geo = "*"});
    for (size_t i = 0; fallback && i < chain->count; i++) {
        const char *geo = chain->instances[i].geo;
        if (chain->instances[i].follows)
            continue;
        dns_plan_add_cname(plan, chain->target, chain->root, pool_name(chain, geo),
                           (struct record){.set_identifier = geo, .geo = geo});
        add_pool(chain, &chain->instances[i]);
    }
    if (!fallback || chain->target->legacy_layout)
        add_pool(chain, NULL);
    for (const struct chain_instance *instance = chain->instances; instance < chain->instances + chain->count;
         instance++)
        if (instance->ip_name)
            dns_plan_add_ips(plan, chain->target, instance->ip_name, instance->member->addresses,
                             instance->member->gateway->topology->cluster);
}

static bool same_members(const struct dns_target *a, const struct dns_target *b)
{
    for (size_t i = 0; a->instance_count == b->instance_count && i < a->instance_count; i++)
        if (a->instances[i].gateway != b->instances[i].gateway || a->instances[i].policy != b->instances[i].policy ||
            !addresses_equal(a->instances[i].addresses, b->instances[i].addresses))
            return false;
    return a->instance_count == b->instance_count;
}

/*
 * "*.H" and "H" have chains of one name. They may share it only if they would fill it alike; otherwise one would
 * get the other's clusters, so the wildcard takes a name of its own.
 */
static bool needs_own_root(const struct dns_plan *plan, const struct dns_target *target)
{
    const struct dns_target *twin =
        hostname_is_wildcard(target->name) ? dns_targets_find(&plan->targets, hostname_base(target->name).text) : NULL;
    return twin && twin->balanced && twin->legacy_layout == target->legacy_layout &&
           (!target->legacy_layout || dns_target_owns(target, twin->first)) &&
           !name_is_apex(plan->options->zones, twin->name) && !same_members(target, twin);
}

static void name_chain(struct chain *chain)
{
    struct dns_plan *plan = chain->plan;
    const struct dns_target *target = chain->target;
    const struct object *gateway = attachment_gateway(target->first);
    const char *gateway_code = code(plan, arena_format(plan->arena, "%s-%s", gateway->name, gateway->namespace));
    chain->root = arena_format(plan->arena, "%s%s%s.%s", target->legacy_layout ? "lb-" : "klb",
                               target->legacy_layout ? gateway_code : "",
                               needs_own_root(plan, target) ? "-wildcard" : "", hostname_base(target->name).text);
    for (const struct gateway_instance *member = target->instances; member < target->instances + target->instance_count;
         member++) {
        const char *cluster = member->gateway->topology->cluster;
        if (!addresses_count(member->addresses))
            continue;
        struct chain_instance *instance = &chain->instances[chain->count++];
        *instance = (struct chain_instance){member, geo_of(plan, member), .weight = weight_of(member)};
        if (addresses_ip_count(member->addresses))
            instance->ip_name =
                arena_format(plan->arena, "%s%s%s.%s", code(plan, cluster ? cluster : gateway->name),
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
    struct chain chain = {plan, target, .instances = ARENA_NEW(&scratch, struct chain_instance, target->instance_count),
                          .scratch = &scratch};
    size_t first = plan->by_target.count;
    name_chain(&chain);
    add_chain(&chain);
    arena_free(&scratch);

    for (size_t i = first + 1; i < plan->by_target.count; i++) {
        const char *name = plan->by_target.items[i].name;
        if (strlen(name) > NAME_LENGTH_MAX) {
            dns_plan_skip(plan, target, SKIP_TOO_LONG,
                          arena_format(plan->arena, "its chain needs a name of %zu characters, and the DNS allows 253",
                                       strlen(name)),
                          "shorten the hostname, or use --strategy direct");
            plan->by_target.count = first;
        } else if (dns_targets_find(&plan->targets, name)) {
            diagnostic_add(
                plan->diagnostics, plan->arena,
                (struct diagnostic){.level = LEVEL_ERROR,
                                    .position = attachment_position(dns_targets_find(&plan->targets, name)->first),
                                    .fix = "give the Route another hostname, or use another --layout"},
                "the chain of %s needs the name %s, which this Route has", target->name.text, name);
            plan->by_target.count = first;
        }
    }
}
