/* The objects of auxiliary kinds in one cluster. Where several have one identity, all the deployed ones count. */
#ifndef GWHOST_TOPOLOGY_AUX_OBJECTS_H
#define GWHOST_TOPOLOGY_AUX_OBJECTS_H

#include "base/hash_map.h"
#include "manifest/object.h"

struct aux_objects {
    object_vector services, policies, traefiks, route_hints, ingresses, ingress_classes, nginxes; /* in the arena */
    object_vector external_dns, contents;
    struct map by_id;    /* of Services, EnvoyProxies and the Secrets of operators */
    struct map replaced; /* by id: undeployed objects that have a deployed one, and are in no other index */
    struct map charts;   /* by namespace; "" for those that may be in any */
};

/* The index points into `all` and the arena. */
void aux_objects_index(struct aux_objects *aux_objects, const object_vector *all, struct arena *arena);

/* The definitions of a Service or an EnvoyProxy, or the sources of a Secret; or NULL. */
const struct object_list *aux_objects_find(const struct aux_objects *aux_objects, const char *kind,
                                           const char *namespace, const char *name);

/* Whether a chart, or something else that is not evaluated, may create more objects in the namespace. */
bool aux_objects_incomplete(const struct aux_objects *aux_objects, const char *namespace);

void aux_objects_free(struct aux_objects *aux_objects);

#endif
