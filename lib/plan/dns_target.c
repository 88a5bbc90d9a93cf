#include "plan/dns_target.h"

#include "base/text.h"
#include "topology/parents.h"

#include <stdlib.h>

/* The addresses of a Gateway or ListenerSet depend on the policy, so both are the key of their cache. */
struct address_key {
    const struct parent *parent;
    const struct dns_policy *policy;
};

struct builder {
    struct dns_targets *targets;
    const struct fleet *fleet;
    const struct addresses *override;
    struct arena *arena;
    diagnostic_vector *diagnostics;
    struct map *policies; /* for each cluster, by "Gateway/namespace/name" and by that with "/listener" */
    struct map addresses; /* by struct address_key */
    VECTOR(struct gateway_instance) instances; /* of the current target */
    size_t *latest; /* by cluster, the index of its latest instance, perhaps of an earlier target */
};

/* With several clusters, a shared policy need not find its Gateway in each. */
static bool check_target_ref(struct builder *builder, const struct topology *topology, const struct dns_policy *policy)
{
    const struct parent *gateway =
        reference_is(&policy->target, KIND_GATEWAY) ? parent_find(topology, &policy->target) : NULL;
    if (gateway && (!policy->section || parent_listener(gateway, policy->section)))
        return true;
    if (gateway ? gateway->selected
                : missing_parent_selected(topology, &policy->target) &&
                      (!topology->cluster || policy->object.origin->cluster))
        diagnostic_add(builder->diagnostics, builder->arena,
                       (struct diagnostic){.level = LEVEL_WARNING,
                                           .position = object_position(&policy->object, policy->target.mark),
                                           .fix = "correct its targetRef"},
                       "%s applies to nothing: the input has no %s%s", policy->object.id,
                       gateway ? arena_format(builder->arena, "listener %s in ", policy->section) : "",
                       reference_id(builder->arena, &policy->target));
    return false;
}

static void index_policies(struct builder *builder, const struct topology *topology, struct map *policies)
{
    for (size_t i = 0; i < topology->inventory.non_routes.count; i++) {
        const struct object *object = topology->inventory.non_routes.items[i];
        const struct dns_policy *policy = (const struct dns_policy *)object;
        if (object->kind != KIND_DNS_POLICY || !check_target_ref(builder, topology, policy))
            continue;
        const char *id = reference_id(builder->arena, &policy->target);
        void **slot =
            map_slot(policies, policy->section ? arena_format(builder->arena, "%s/%s", id, policy->section) : id);
        if (!*slot || object_compare_age(object, *(const struct object **)*slot) < 0)
            *slot = &topology->inventory.non_routes.items[i];
    }
    /* Without its policy a name would get plain records, which is not the plan that was asked for. */
    for (size_t i = 0; i < topology->inventory.invalid.count; i++) {
        const struct object *object = topology->inventory.invalid.items[i];
        struct diagnostic error = {
            .level = LEVEL_ERROR, .position = object->fault->position, .fix = object->fault->fix};
        if (object->kind == KIND_DNS_POLICY)
            diagnostic_add(builder->diagnostics, builder->arena, error, "the DNS cannot be planned without %s\n%s",
                           object->id, object->fault->message);
    }
}

static const struct dns_policy *policy_of(struct builder *builder, const struct listener *listener)
{
    const struct parent *gateway = listener->parent->gateway;
    const struct map *policies = &builder->policies[gateway->topology - builder->fleet->clusters];
    if (!policies->count)
        return NULL;
    const struct object *const *found = NULL;
    if (listener->parent == gateway)
        found = identity_find(policies, KIND_GATEWAY, object_key(parent_object(gateway)), listener->spec->name);
    if (!found)
        found = map_get(policies, parent_object(gateway)->id);
    return found ? (const struct dns_policy *)*found : NULL;
}

static const struct addresses *addresses_of(struct builder *builder, const struct parent *parent,
                                            const struct dns_policy *policy)
{
    struct address_key key = {object_external_dns(parent_object(parent), "target") ? parent : parent->gateway, policy};
    const struct addresses **known = map_get_bytes(&builder->addresses, &key, sizeof key);
    if (known)
        return *known;
    const struct addresses *set =
        builder->override ? builder->override : addresses_of_parent(key.parent, builder->arena, builder->diagnostics);
    if (policy && policy->excluded_count)
        set = addresses_exclude(set, policy, builder->arena, builder->diagnostics);
    *map_slot_bytes(&builder->addresses, arena_duplicate(builder->arena, &key, sizeof key), sizeof key) =
        arena_duplicate(builder->arena, &set, sizeof set);
    return set;
}

static const struct addresses *addresses_union(struct builder *builder, const struct addresses *a,
                                               const struct addresses *b)
{
    if (!a || addresses_equal(a, b))
        return b;
    struct addresses both = {0};
    addresses_add_all(&both, a);
    addresses_add_all(&both, b);
    return addresses_finish(&both, builder->arena);
}

static struct gateway_instance *find_instance(struct builder *builder, const struct parent *gateway)
{
    size_t *index = &builder->latest[gateway->topology - builder->fleet->clusters];
    bool seen =
        *index < builder->instances.count && builder->instances.items[*index].gateway->topology == gateway->topology;
    /* A cluster has several instances only if its folders each define the Gateway. */
    for (size_t i = 0; seen && i <= *index; i++)
        if (builder->instances.items[*index - i].gateway == gateway)
            return &builder->instances.items[*index - i];
    *index = builder->instances.count;
    VECTOR_PUSH(&builder->instances, (struct gateway_instance){.gateway = gateway});
    return &builder->instances.items[*index];
}

/* A policy for one listener takes precedence over one for the whole Gateway. */
static struct gateway_instance *instance_of(struct builder *builder, const struct attachment *attachment)
{
    size_t known = builder->instances.count;
    struct gateway_instance *instance = find_instance(builder, attachment->listener->parent->gateway);
    const struct dns_policy *policy = policy_of(builder, attachment->listener);
    if (builder->instances.count > known ||
        (policy && policy->section && !(instance->policy && instance->policy->section)))
        instance->policy = policy;
    return instance;
}

static const struct addresses *addresses_of_instances(struct builder *builder, const struct dns_target *target)
{
    if (target->instance_count == 1)
        return target->instances->addresses;
    struct addresses all = {0};
    for (size_t i = 0; i < target->instance_count; i++)
        addresses_add_all(&all, target->instances[i].addresses);
    return addresses_finish(&all, builder->arena);
}

static int instance_order(const void *a, const void *b)
{
    return text_compare(((const struct gateway_instance *)a)->gateway->topology->cluster,
                        ((const struct gateway_instance *)b)->gateway->topology->cluster);
}

bool dns_target_owns(const struct dns_target *target, const struct attachment *attachment)
{
    return text_compare(attachment_gateway(attachment)->id, attachment_gateway(target->first)->id) == 0;
}

static void find_instances(struct builder *builder, struct dns_target *target)
{
    builder->instances.count = 0;
    /* The first pass finds each instance's policy, on which the addresses in the second depend. */
    for (int pass = target->attachment_count == 1; pass < 2; pass++) {
        for (size_t i = 0; i < target->attachment_count; i++) {
            const struct attachment *attachment = target->attachments[i];
            if (!dns_target_owns(target, attachment))
                continue;
            struct gateway_instance *instance = instance_of(builder, attachment);
            if (pass)
                instance->addresses =
                    addresses_union(builder, instance->addresses,
                                    addresses_of(builder, attachment->listener->parent, instance->policy));
        }
    }
    VECTOR_SORT(&builder->instances, instance_order);
    target->instances =
        arena_duplicate(builder->arena, builder->instances.items, builder->instances.count * sizeof *target->instances);
    target->instance_count = builder->instances.count;
    target->addresses = addresses_of_instances(builder, target);
}

static void find_conflicts(struct builder *builder, const struct dns_target *target)
{
    struct map seen = {0};
    for (size_t i = 0; i < target->attachment_count; i++) {
        const struct attachment *attachment = target->attachments[i];
        if (dns_target_owns(target, attachment))
            continue;
        void **slot = map_slot(&seen, attachment_gateway(attachment)->id);
        if (*slot) {
            struct name_conflict *conflict = &builder->targets->conflicts.items[*(const size_t *)*slot];
            conflict->cluster = conflict->cluster == attachment_cluster(attachment) ? conflict->cluster : NULL;
            continue;
        }
        *slot = arena_duplicate(builder->arena, &builder->targets->conflicts.count, sizeof(size_t));
        const struct dns_policy *policy = policy_of(builder, attachment->listener);
        const struct addresses *addresses = addresses_of(builder, attachment->listener->parent, policy);
        VECTOR_PUSH(&builder->targets->conflicts,
                    (struct name_conflict){attachment, target->first, addresses, target->addresses,
                                           attachment_cluster(attachment), policy || dns_target_policy(target)});
    }
    map_free(&seen);
}

static void add_target(struct builder *builder, const struct attachment *const *attachments, size_t count)
{
    struct dns_target target = {.name = attachments[0]->hostname,
                                .first = attachments[0],
                                .attachments = attachments,
                                .attachment_count = count};
    for (size_t i = 1; i < count; i++)
        if (attachment_gateway(attachments[i]) != attachment_gateway(target.first) &&
            object_compare_age(attachment_gateway(attachments[i]), attachment_gateway(target.first)) < 0)
            target.first = attachments[i];
    find_instances(builder, &target);
    if (count > 1)
        find_conflicts(builder, &target);
    VECTOR_PUSH(&builder->targets->list, target);
}

static void add_catch_all(struct dns_targets *targets, const struct attachment *const *attachments, size_t count)
{
    targets->catch_all = attachments[0];
    targets->catch_all_cluster = attachment_cluster(attachments[0]);
    for (size_t i = 1; i < count; i++)
        if (attachment_cluster(attachments[i]) != targets->catch_all_cluster)
            targets->catch_all_cluster = NULL;
}

void dns_targets_build(struct dns_targets *targets, const struct fleet *fleet, const attachment_vector *attachments,
                       const struct addresses *addresses, enum dns_policy_use policies, struct arena *arena,
                       diagnostic_vector *diagnostics)
{
    struct builder builder = {targets, fleet, addresses, arena, diagnostics};
    *targets = (struct dns_targets){0};
    VECTOR_RESERVE(&targets->list, attachments->count / fleet->count);
    builder.policies = ARENA_NEW(arena, struct map, fleet->count);
    builder.latest = ARENA_NEW(arena, size_t, fleet->count);
    for (size_t i = 0; policies == APPLY_DNS_POLICIES && i < fleet->count; i++)
        index_policies(&builder, &fleet->clusters[i], &builder.policies[i]);
    for (size_t start = 0, end = 0; start < attachments->count; start = end) {
        struct hostname name = attachments->items[start]->hostname;
        end = attachments_name_end(attachments, start);
        if (name.text && hostname_is_any(name))
            add_catch_all(targets, attachments->items + start, end - start);
        else if (name.text)
            add_target(&builder, attachments->items + start, end - start);
    }
    targets->sorted = targets->list.count;
    for (size_t i = 0; i < fleet->count; i++)
        map_free(&builder.policies[i]);
    map_free(&builder.addresses);
    free(builder.instances.items);
}

void dns_targets_free(struct dns_targets *targets)
{
    free(targets->list.items);
    free(targets->conflicts.items);
}

static int name_order(const void *name, const void *target)
{
    return strcmp(name, ((const struct dns_target *)target)->name.text);
}

struct dns_target *dns_targets_find(const struct dns_targets *targets, const char *name)
{
    return targets->sorted
               ? bsearch(name, targets->list.items, targets->sorted, sizeof *targets->list.items, name_order)
               : NULL;
}

const struct dns_policy *dns_target_policy(const struct dns_target *target)
{
    for (size_t i = 0; i < target->instance_count; i++)
        if (target->instances[i].policy)
            return target->instances[i].policy;
    return NULL;
}

const char *dns_target_cluster(const struct dns_target *target)
{
    return target->instance_count == 1 ? target->instances[0].gateway->topology->cluster : NULL;
}
