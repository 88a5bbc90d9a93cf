#include "topology/aux_objects.h"

#include "topology/object_inventory.h"

void object_list_add(struct map *map, const char *key, const struct object *object, struct arena *arena)
{
    void **first = map_slot(map, key);
    *first = arena_duplicate(arena, &(struct object_list){object, *first}, sizeof(struct object_list));
}

void companions_index(struct companions *companions, const object_vector *all, struct arena *arena)
{
    for (size_t i = 0; i < all->count; i++) {
        const struct object *object = all->items[i];
        switch (object->companion) {
        case COMPANION_POLICY:
            ARENA_PUSH(arena, &companions->policies, object);
            break;
        case COMPANION_WORKLOAD:
            ARENA_PUSH(arena, &companions->traefiks, object);
            break;
        case COMPANION_SKETCH:
            ARENA_PUSH(arena, &companions->sketches, object);
            break;
        case COMPANION_INGRESS:
            ARENA_PUSH(arena, &companions->ingresses, object);
            break;
        case COMPANION_INGRESS_CLASS:
            ARENA_PUSH(arena, &companions->ingress_classes, object);
            break;
        case COMPANION_NGINX:
            ARENA_PUSH(arena, &companions->nginxes, object);
            break;
        case COMPANION_CHART:
            object_list_add(&companions->charts, object->namespace, object, arena);
            break;
        case COMPANION_PUBLISHER:
            companions->external_dns = true;
            break;
        default:
            if (object->companion == COMPANION_SERVICE)
                ARENA_PUSH(arena, &companions->services, object);
            object_list_add(&companions->by_id, object->id, object, arena);
        }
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
