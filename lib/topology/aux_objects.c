#include "topology/aux_objects.h"

#include "topology/object_inventory.h"

void aux_objects_index(struct aux_objects *aux_objects, const object_vector *all, struct arena *arena)
{
    for (size_t i = 0; i < all->count; i++) {
        const struct object *object = all->items[i];
        switch (object->kind) {
        case KIND_POLICY:
            ARENA_PUSH(arena, &aux_objects->policies, object);
            break;
        case KIND_TRAEFIK:
            ARENA_PUSH(arena, &aux_objects->traefiks, object);
            break;
        case KIND_ROUTE_HINT:
            ARENA_PUSH(arena, &aux_objects->route_hints, object);
            break;
        case KIND_INGRESS:
            ARENA_PUSH(arena, &aux_objects->ingresses, object);
            break;
        case KIND_INGRESS_CLASS:
            ARENA_PUSH(arena, &aux_objects->ingress_classes, object);
            break;
        case KIND_NGINX:
            ARENA_PUSH(arena, &aux_objects->nginxes, object);
            break;
        case KIND_CHART:
            object_list_add(&aux_objects->charts, object->namespace, object, arena);
            break;
        case KIND_EXTERNAL_DNS:
            aux_objects->external_dns = true;
            break;
        default:
            if (object->kind == KIND_SERVICE)
                ARENA_PUSH(arena, &aux_objects->services, object);
            object_list_add(&aux_objects->by_id, object->id, object, arena);
        }
    }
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
    map_free(&aux_objects->charts);
}
