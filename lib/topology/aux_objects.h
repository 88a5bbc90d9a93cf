/* The companions of one cluster. Where several have one identity, all count. */
#ifndef GWHOST_TOPOLOGY_AUX_OBJECTS_H
#define GWHOST_TOPOLOGY_AUX_OBJECTS_H

#include "base/hash_map.h"
#include "manifest/object.h"

struct object_list {
    const struct object *object;
    const struct object_list *next;
};

/* Puts the object first in the list that the map has for the key. */
void object_list_add(struct map *map, const char *key, const struct object *object, struct arena *arena);

struct companions {
    object_vector services, policies, traefiks, sketches, ingresses, ingress_classes, nginxes; /* in the arena */
    struct map by_id;  /* of Services, EnvoyProxies and the Secrets of operators */
    struct map charts; /* by namespace; "" for those that may be in any */
    bool external_dns; /* one runs that publishes the Routes of every Gateway */
};

void companions_index(struct companions *companions, const object_vector *all, struct arena *arena);

/* The definitions of a Service or an EnvoyProxy, or the sources of a Secret; or NULL. */
const struct object_list *companions_find(const struct companions *companions, const char *kind, const char *namespace,
                                          const char *name);

/* Whether a chart, or something else that is not seen into, may make objects in the namespace. */
bool companions_hide(const struct companions *companions, const char *namespace);

void companions_free(struct companions *companions);

#endif
