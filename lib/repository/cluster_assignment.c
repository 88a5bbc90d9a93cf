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

struct group_member {
    struct deployment *root;
    struct group_member *parent; /* towards the head of its group; itself for the head */
    const char *name;
    bool has_gitops_peer;           /* it is one of several alternatives that deploy through Flux or Argo CD */
    bool duplicate_name;            /* another root has its name and one of its Flux Kustomizations */
    bool gateway_api, gateways;     /* it has such objects; for a head, any member has */
    bool collides, needs_long_name; /* for a head: two members define one object; two such got one name */
    size_t size;                    /* for a head: the number of members */
    string_vector common_names;     /* for a head: the components that the paths of all members have */
};

struct assigner {
    struct evaluation *evaluation;
    struct arena *arena;
    struct group_member *members, *end, *current;
    struct map definitions, bases; /* the first root with each object id or base; for a deployer's id, the last */
    struct map names;
};

struct definition {
    struct group_member *member;
    const struct resource *object; /* NULL for a Flux Kustomization or an Application */
};

static struct group_member *head_of(struct group_member *member)
{
    while (member->parent != member)
        member = member->parent = member->parent->parent;
    return member;
}

static void merge_groups(struct group_member *a, struct group_member *b, bool collide)
{
    a = head_of(a);
    b = head_of(b);
    b->parent = a;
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
static bool repeats(const struct definition *first, const struct group_member *member, const struct resource *object)
{
    return first->member->root->gitops && !member->root->gitops && object && first->object &&
           ((first->object->document == object->document && !cluster_name_marked(member->root->folder)) ||
            node_equal(&first->object->root, &object->root));
}

static void add_definition(struct assigner *assigner, struct group_member *member, const char *key,
                           const struct resource *object)
{
    void **slot = key ? map_slot(&assigner->definitions, key) : NULL;
    const struct definition *first = slot ? *slot : NULL;
    if (slot && (!first || !object))
        *slot = ARENA_MAKE(assigner->arena, struct definition, member, object);
    if (first && first->member != member && !repeats(first, member, object))
        merge_groups(first->member, member, true);
    if (first && !object && first->member != member && member->name &&
        text_compare(first->member->name, member->name) == 0)
        member->duplicate_name = true;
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
static void share_base(void *context, const struct trace_event *event)
{
    struct assigner *assigner = context;
    struct group_member *member = assigner->current;
    if (event->type != TRACE_BASE)
        return;
    void **slot = map_slot(&assigner->bases, event->base->real);
    struct group_member *first = *slot = *slot ? *slot : member;
    if (first != member && !member->root->gitops &&
        (cluster_name_marked(member->root->folder) || (!first->root->gitops && has_routing(event->base))))
        merge_groups(first, member, false);
}

static void find_alternatives(struct assigner *assigner, struct group_member *member)
{
    struct deployment *root = member->root;
    for (size_t i = 0; i < root->objects.count; i++)
        if (!root->objects.items[i].only_compared)
            add_definition(assigner, member, object_key(assigner->arena, &root->objects.items[i]),
                           &root->objects.items[i]);
    for (size_t i = 0; i < root->deployers.count; i++)
        add_definition(assigner, member, root->deployers.items[i], NULL);
    assigner->current = member;
    trace_walk(assigner->evaluation, root->trace, share_base, assigner);
}

/* A root of Applications is best named after the overlays that it chooses. */
static const char *short_name(struct assigner *assigner, struct group_member *member)
{
    const struct group_member *head = head_of(member);
    const char *name = cluster_name_marked(member->root->folder);
    for (size_t i = 0; !name && i < member->root->deployed_folders.count && !member->has_gitops_peer; i++)
        name = cluster_name_marked(member->root->deployed_folders.items[i]);
    return name ? name : cluster_name_distinct(assigner->arena, member->root->folder, &head->common_names);
}

/* Two members with one name and one object would be one cluster that defines it twice. */
static void find_clashes(struct assigner *assigner, struct group_member *const *named, size_t count)
{
    struct map taken = {0};
    for (size_t i = 0; i < count; i++) {
        const resource_vector *objects = &named[i]->root->objects;
        for (size_t j = 0; j < objects->count; j++) {
            const char *key = object_key(assigner->arena, &objects->items[j]);
            void **slot = key ? map_slot(&taken, arena_format(assigner->arena, "%s %s", named[i]->name, key)) : NULL;
            if (slot && *slot && *slot != named[i] && head_of(*slot) == head_of(named[i]))
                head_of(named[i])->needs_long_name = true;
            if (slot)
                *slot = named[i];
        }
    }
    map_free(&taken);
}

static void collect_groups(struct assigner *assigner)
{
    for (struct group_member *member = assigner->members; member < assigner->end; member++)
        member->size = 0;
    for (struct group_member *member = assigner->members; member < assigner->end; member++) {
        struct group_member *head = head_of(member);
        cluster_name_narrow(&head->common_names, member->root->folder, head->size++ == 0, assigner->arena);
        head->gateway_api |= member->gateway_api;
        head->gateways |= member->gateways;
    }
}

/* Names the members of each group that has several members and some Gateway API object. */
static void name_groups(struct assigner *assigner)
{
    VECTOR(struct group_member *) named = {0};
    collect_groups(assigner);
    for (struct group_member *member = assigner->members; member < assigner->end; member++) {
        const struct group_member *head = head_of(member);
        if (!member->name && head->size > 1 && head->gateway_api) {
            member->name = short_name(assigner, member);
            ARENA_PUSH(assigner->arena, &named, member);
        }
    }
    find_clashes(assigner, named.items, named.count);
    for (size_t i = 0; i < named.count; i++) {
        const struct group_member *head = head_of(named.items[i]);
        if (head->needs_long_name)
            named.items[i]->name =
                cluster_name_distinct(assigner->arena, named.items[i]->root->folder, &head->common_names);
    }
}

static void collect_names(struct assigner *assigner, bool only_gateways)
{
    map_free(&assigner->names);
    for (struct group_member *member = assigner->members; member < assigner->end; member++) {
        if (member->name && (!only_gateways || member->root->gitops || head_of(member)->gateways))
            *map_slot(&assigner->names, member->name) = assigner;
        for (size_t i = 0; member->root->gitops && i < member->root->objects.count; i++)
            if (member->root->objects.items[i].destination && !member->root->objects.items[i].only_compared)
                *map_slot(&assigner->names, member->root->objects.items[i].destination) = assigner;
    }
}

static void join_named(struct assigner *assigner)
{
    collect_names(assigner, false);
    for (struct group_member *member = assigner->members; member < assigner->end; member++)
        if (!member->name && (head_of(member)->size == 1 || !head_of(member)->gateway_api))
            member->name = cluster_name_among(member->root->folder, &assigner->names);
}

/* If the Gateways define clusters with other names, roots that only share a base are tenants of those clusters. */
static void merge_tenants(struct assigner *assigner)
{
    collect_names(assigner, true);
    for (struct group_member *member = assigner->members; member < assigner->end; member++)
        head_of(member)->collides |= member->name && map_get(&assigner->names, member->name);
    for (struct group_member *member = assigner->members; assigner->names.count && member < assigner->end; member++)
        if (head_of(member)->size > 1 && !head_of(member)->collides && !cluster_name_marked(member->root->folder))
            member->name = NULL;
}

static void name_gitops_roots(struct assigner *assigner)
{
    for (struct group_member *member = assigner->members; member < assigner->end; member++) {
        if (!member->root->gitops)
            continue;
        member->name = cluster_name_of_flux(member->root->folder);
        find_alternatives(assigner, member);
    }
    collect_groups(assigner);
    for (struct group_member *member = assigner->members; member < assigner->end; member++)
        member->has_gitops_peer = head_of(member)->size > 1;
    for (struct group_member *member = assigner->members; member < assigner->end; member++)
        head_of(member)->needs_long_name |= member->duplicate_name;
    for (struct group_member *member = assigner->members; member < assigner->end; member++) {
        const struct group_member *head = head_of(member);
        if (member->name && head->needs_long_name)
            member->name = cluster_name_distinct(assigner->arena, member->root->folder, &head->common_names);
    }
    name_groups(assigner);
}

const char **clusters_assign(struct evaluation *evaluation, const deployment_vector *roots)
{
    struct group_member *members = ARENA_NEW(evaluation->arena, struct group_member, roots->count);
    struct assigner assigner = {evaluation, evaluation->arena, members, .end = members + roots->count};
    for (size_t i = 0; i < roots->count; i++) {
        struct group_member *member = &members[i];
        *member = (struct group_member){roots->items[i], member, .gateway_api = roots->items[i]->has_gateway_api};
        for (size_t j = 0; j < member->root->objects.count; j++)
            member->gateways |= member->root->objects.items[j].kind == KIND_GATEWAY;
    }
    name_gitops_roots(&assigner);
    join_named(&assigner);
    for (size_t i = 0; i < roots->count; i++)
        if (!members[i].root->gitops && !members[i].name && !roots->items[i]->plain)
            find_alternatives(&assigner, &members[i]);
    name_groups(&assigner);
    merge_tenants(&assigner);
    join_named(&assigner);

    const char **names = ARENA_NEW(evaluation->arena, const char *, roots->count);
    for (size_t i = 0; i < roots->count; i++)
        names[i] = members[i].name;
    map_free(&assigner.definitions);
    map_free(&assigner.bases);
    map_free(&assigner.names);
    return names;
}
