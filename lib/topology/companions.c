#include "topology/companions.h"

#include "topology/inventory.h"

void object_list_add(struct map *map, const char *key, const struct object *object, struct arena *arena)
{
    void **first = map_slot(map, key);
    *first = arena_duplicate(arena, &(struct object_list){object, *first}, sizeof(struct object_list));
}

static object_vector *list_of(struct companions *companions, enum companion companion)
{
    switch (companion) {
    case COMPANION_POLICY:
        return &companions->policies;
    case COMPANION_WORKLOAD:
        return &companions->traefiks;
    case COMPANION_SKETCH:
        return &companions->sketches;
    case COMPANION_INGRESS:
        return &companions->ingresses;
    case COMPANION_INGRESS_CLASS:
        return &companions->ingress_classes;
    case COMPANION_NGINX:
        return &companions->nginxes;
    default:
        return NULL;
    }
}

void companions_index(struct companions *companions, const object_vector *all, struct arena *arena)
{
    for (size_t i = 0; i < all->count; i++) {
        const struct object *object = all->items[i];
        object_vector *list = list_of(companions, (enum companion)object->companion);
        if (object->companion == COMPANION_SERVICE)
            ARENA_PUSH(arena, &companions->services, object);
        if (list)
            ARENA_PUSH(arena, list, object);
        else if (object->companion == COMPANION_CHART)
            object_list_add(&companions->charts, object->namespace, object, arena);
        else if (object->companion == COMPANION_PUBLISHER)
            companions->external_dns = true;
        else
            object_list_add(&companions->by_id, object->id, object, arena);
    }
}

const struct object_list *companions_find(const struct companions *companions, const char *kind, const char *namespace,
                                          const char *name)
{
    return companions->by_id.count ? map_find_joined(&companions->by_id, kind, namespace, name) : NULL;
}

bool companions_hide(const struct companions *companions, const char *namespace)
{
    return map_get(&companions->charts, namespace) || map_get(&companions->charts, "");
}

void companions_free(struct companions *companions)
{
    map_free(&companions->by_id);
    map_free(&companions->charts);
}
