#include "topology/aux_objects.h"

#include "topology/object_inventory.h"

/* Whether it is not deployed, and a deployed object has its name. A policy is still linted. */
static bool is_replaced(const struct map *deployed, const struct object *object)
{
    if (!object->origin->undeployed || object->name_generated || object->kind == KIND_POLICY)
        return false;
    const struct object_list *twins = map_get(deployed, object->id);
    return twins && object_replaces_undeployed(twins->object, object);
}

void aux_objects_index(struct aux_objects *aux_objects, const object_vector *all, struct arena *arena)
{
    object_vector *const lists[KIND_COUNT] = {
        [KIND_SERVICE] = &aux_objects->services,  [KIND_POLICY] = &aux_objects->policies,
        [KIND_TRAEFIK] = &aux_objects->traefiks,  [KIND_ROUTE_HINT] = &aux_objects->route_hints,
        [KIND_INGRESS] = &aux_objects->ingresses, [KIND_INGRESS_CLASS] = &aux_objects->ingress_classes,
        [KIND_NGINX] = &aux_objects->nginxes,     [KIND_EXTERNAL_DNS] = &aux_objects->external_dns,
        [KIND_CONTENTS] = &aux_objects->contents,
    };
    struct map deployed = {0};
    bool mixed = false;
    for (size_t i = 0; i < all->count; i++)
        mixed |= all->items[i]->origin->undeployed;
    for (size_t i = 0; mixed && i < all->count; i++)
        if (!all->items[i]->origin->undeployed && *all->items[i]->name)
            object_list_add(&deployed, all->items[i]->id, all->items[i], arena);
    for (size_t i = 0; i < all->count; i++) {
        const struct object *object = all->items[i];
        if (is_replaced(&deployed, object)) {
            object_list_add(&aux_objects->replaced, object->id, object, arena);
            continue;
        }
        if (lists[object->kind])
            ARENA_PUSH(arena, lists[object->kind], object);
        if (object->kind == KIND_CHART)
            object_list_add(&aux_objects->charts, object->namespace, object, arena);
        else if (object->kind == KIND_SERVICE || !lists[object->kind])
            object_list_add(&aux_objects->by_id, object->id, object, arena);
    }
    map_free(&deployed);
}

const struct object_list *aux_objects_find(const struct aux_objects *aux_objects, const char *kind,
                                           const char *namespace, const char *name)
{
    return aux_objects->by_id.count ? map_find_joined(&aux_objects->by_id, kind, namespace, name) : NULL;
}

bool aux_objects_incomplete(const struct aux_objects *aux_objects, const char *namespace)
{
    return map_get(&aux_objects->charts, namespace) || map_get(&aux_objects->charts, "");
}

void aux_objects_free(struct aux_objects *aux_objects)
{
    map_free(&aux_objects->by_id);
    map_free(&aux_objects->replaced);
    map_free(&aux_objects->charts);
}
