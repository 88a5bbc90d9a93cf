/*
 * Roots that deploy through Flux or Argo CD are named first, since they describe whole clusters. Each other root then
 * joins a cluster whose name is in its path, or is compared with the rest. Roots that are alternatives form a group,
 * kept as a union-find forest whose top member is the group's head.
 */
#include "repository/cluster_assignment.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/cluster_name.h"
#include "repository/kustomize/kustomization_file.h"

struct member {
    struct deployment *root;
    struct member *family; /* towards the head of its group; itself for the head */
    const char *name;
    bool peer;                   /* it is one of several alternatives that deploy through Flux or Argo CD */
    bool namesake;               /* another root has its name and one of its Flux Kustomizations */
    bool gateway_api, gateways;  /* it has such objects; for a head, any member has */
    bool collides, needs_detail; /* for a head: two members define one object; two such got one name */
    VECTOR(const struct file_entry *) anchors; /* for a head, those of all members */
};

struct sorter {
    struct evaluation *evaluation;
    struct arena *arena;
    struct member *members, *current;
    size_t count;
    struct map definitions, bases; /* the first root with each object id or base; for a deployer's id, the last */
    struct map names;
};

struct definition {
    struct member *member;
    const struct resource *object; /* NULL for a Flux Kustomization or an Application */
};

static struct member *head_of(struct member *member)
{
    while (member->family != member)
        member = member->family = member->family->family;
    return member;
}

static void unite(struct member *a, struct member *b, bool collide)
{
    a = head_of(a);
    b = head_of(b);
    b->family = a;
    a->collides |= collide || b->collides;
}

static const char *object_key(struct arena *arena, const struct resource *object)
{
    if (!resource_is_gateway_api(object) || object->inferred || variable_find(object->name))
        return NULL;
    const char *id = resource_id(arena, object);
    return object->destination ? arena_format(arena, "%s %s", id, object->destination) : id;
}

/* A root that only repeats a cluster's objects is no alternative to it, unless its path marks it as an overlay. */
static bool repeats(const struct definition *first, const struct member *member, const struct resource *object)
{
    return first->member->root->gitops && !member->root->gitops && object && first->object &&
           ((first->object->document == object->document && !cluster_name_marked(member->root->anchor)) ||
            node_equal(&first->object->root, &object->root));
}

static void define(struct sorter *sorter, struct member *member, const char *key, const struct resource *object)
{
    void **slot = key ? map_slot(&sorter->definitions, key) : NULL;
    const struct definition *first = slot ? *slot : NULL;
    if (slot && (!first || !object))
        *slot = arena_duplicate(sorter->arena, &(struct definition){member, object}, sizeof *first);
    if (first && first->member != member && !repeats(first, member, object))
        unite(first->member, member, true);
    if (first && !object && first->member != member && member->name &&
        text_compare(first->member->name, member->name) == 0)
        member->namesake = true;
}

static bool has_routing(const struct file_entry *base)
{
    const resource_vector *resources = &base->kustomization->built.resources;
    for (size_t i = 0; i < resources->count; i++)
        if (resource_is_gateway_api(&resources->items[i]) || resources->items[i].kind == KIND_HELM_RELEASE)
            return true;
    return false;
}

/*
 * Unrelated applications may share a base of network policies, so only a base with Routes or an overlay's path counts.
 */
static void share_base(void *context, const struct trace_entry *step)
{
    struct sorter *sorter = context;
    struct member *member = sorter->current;
    if (step->type != STEP_BASE)
        return;
    void **slot = map_slot(&sorter->bases, step->base->real);
    struct member *first = *slot = *slot ? *slot : member;
    if (first != member && !member->root->gitops &&
        (cluster_name_marked(member->root->anchor) || (!first->root->gitops && has_routing(step->base))))
        unite(first, member, false);
}

static void compare(struct sorter *sorter, struct member *member)
{
    struct deployment *root = member->root;
    for (size_t i = 0; i < root->objects.count; i++)
        define(sorter, member, object_key(sorter->arena, &root->objects.items[i]), &root->objects.items[i]);
    for (size_t i = 0; i < root->deployers.count; i++)
        define(sorter, member, root->deployers.items[i], NULL);
    sorter->current = member;
    trace_walk(sorter->evaluation, root->trace, share_base, sorter);
}

/* A root of Applications is best named after the overlays that it chooses. */
static const char *short_name(struct sorter *sorter, struct member *member)
{
    const struct member *head = head_of(member);
    const char *name = cluster_name_marked(member->root->anchor);
    for (size_t i = 0; !name && i < member->root->folders.count && !member->peer; i++)
        name = cluster_name_marked(member->root->folders.items[i]);
    return name ? name
                : cluster_name_distinct(sorter->arena, member->root->anchor, head->anchors.items, head->anchors.count);
}

/* Two members with one name and one object would be one cluster that defines it twice. */
static void find_clashes(struct sorter *sorter, struct member *const *fresh, size_t count)
{
    struct map taken = {0};
    for (size_t i = 0; i < count; i++) {
        const resource_vector *objects = &fresh[i]->root->objects;
        for (size_t j = 0; j < objects->count; j++) {
            const char *key = object_key(sorter->arena, &objects->items[j]);
            void **slot = key ? map_slot(&taken, arena_format(sorter->arena, "%s %s", fresh[i]->name, key)) : NULL;
            if (slot && *slot && *slot != fresh[i] && head_of(*slot) == head_of(fresh[i]))
                head_of(fresh[i])->needs_detail = true;
            if (slot)
                *slot = fresh[i];
        }
    }
    map_free(&taken);
}

static void gather_families(struct sorter *sorter)
{
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++)
        member->anchors.count = 0;
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++) {
        struct member *head = head_of(member);
        ARENA_PUSH(sorter->arena, &head->anchors, member->root->anchor);
        head->gateway_api |= member->gateway_api;
        head->gateways |= member->gateways;
    }
}

/* Names the members of each group that has several members and some Gateway API object. */
static void name_families(struct sorter *sorter)
{
    VECTOR(struct member *) fresh = {0};
    gather_families(sorter);
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++) {
        const struct member *head = head_of(member);
        if (!member->name && head->anchors.count > 1 && head->gateway_api) {
            member->name = short_name(sorter, member);
            ARENA_PUSH(sorter->arena, &fresh, member);
        }
    }
    find_clashes(sorter, fresh.items, fresh.count);
    for (size_t i = 0; i < fresh.count; i++) {
        const struct member *head = head_of(fresh.items[i]);
        if (head->needs_detail)
            fresh.items[i]->name = cluster_name_distinct(sorter->arena, fresh.items[i]->root->anchor,
                                                         head->anchors.items, head->anchors.count);
    }
}

static void learn_names(struct sorter *sorter, bool only_gateways)
{
    map_free(&sorter->names);
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++) {
        if (member->name && (!only_gateways || member->root->gitops || head_of(member)->gateways))
            *map_slot(&sorter->names, member->name) = sorter;
        for (size_t i = 0; member->root->gitops && i < member->root->objects.count; i++)
            if (member->root->objects.items[i].destination)
                *map_slot(&sorter->names, member->root->objects.items[i].destination) = sorter;
    }
}

static void join_named(struct sorter *sorter)
{
    learn_names(sorter, false);
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++)
        if (!member->name && (head_of(member)->anchors.count == 1 || !head_of(member)->gateway_api))
            member->name = cluster_name_among(member->root->anchor, &sorter->names);
}

/* If the Gateways define clusters with other names, roots that only share a base are tenants of those clusters. */
static void merge_tenants(struct sorter *sorter)
{
    learn_names(sorter, true);
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++)
        head_of(member)->collides |= member->name && map_get(&sorter->names, member->name);
    for (struct member *member = sorter->members; sorter->names.count && member < sorter->members + sorter->count;
         member++)
        if (head_of(member)->anchors.count > 1 && !head_of(member)->collides &&
            !cluster_name_marked(member->root->anchor))
            member->name = NULL;
}

static void settle_leaders(struct sorter *sorter)
{
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++) {
        if (!member->root->gitops)
            continue;
        member->name = cluster_name_of_flux(member->root->anchor);
        compare(sorter, member);
    }
    gather_families(sorter);
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++)
        member->peer = head_of(member)->anchors.count > 1;
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++)
        head_of(member)->needs_detail |= member->namesake;
    for (struct member *member = sorter->members; member < sorter->members + sorter->count; member++) {
        const struct member *head = head_of(member);
        if (member->name && head->needs_detail)
            member->name =
                cluster_name_distinct(sorter->arena, member->root->anchor, head->anchors.items, head->anchors.count);
    }
    name_families(sorter);
}

const char **clusters_assign(struct evaluation *evaluation, const deployment_vector *roots)
{
    struct sorter sorter = {evaluation, evaluation->arena, ARENA_NEW(evaluation->arena, struct member, roots->count),
                            .count = roots->count};
    for (size_t i = 0; i < roots->count; i++) {
        struct member *member = &sorter.members[i];
        *member = (struct member){roots->items[i], member, .gateway_api = roots->items[i]->has_gateway_api};
        for (size_t j = 0; j < member->root->objects.count; j++)
            member->gateways |= member->root->objects.items[j].kind == KIND_GATEWAY;
    }
    settle_leaders(&sorter);
    join_named(&sorter);
    for (size_t i = 0; i < roots->count; i++)
        if (!sorter.members[i].root->gitops && !sorter.members[i].name && !roots->items[i]->plain)
            compare(&sorter, &sorter.members[i]);
    name_families(&sorter);
    merge_tenants(&sorter);
    join_named(&sorter);

    const char **names = ARENA_NEW(evaluation->arena, const char *, roots->count);
    for (size_t i = 0; i < roots->count; i++)
        names[i] = sorter.members[i].name;
    map_free(&sorter.definitions);
    map_free(&sorter.bases);
    map_free(&sorter.names);
    return names;
}
