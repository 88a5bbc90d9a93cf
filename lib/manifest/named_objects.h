/* Finds the objects that a field names, by the conventions that APIs share and with no knowledge of any one of them. */
#ifndef GWHOST_MANIFEST_NAMED_OBJECTS_H
#define GWHOST_MANIFEST_NAMED_OBJECTS_H

#include "manifest/contents.h"

struct named_object {
    const char *id;
    uint16_t port; /* of a Service; 0 for all */
    bool modelled; /* the reference itself is */
};

typedef VECTOR(struct named_object) named_object_vector;

/* Adds the object to the index, if it is a Service, a ConfigMap or a custom resource. Secrets are never found. */
void named_objects_index(struct map *by_name, const struct object *object, struct arena *arena);

/*
 * Appends, in the arena, those of the index that a field of `owner` names: by a kind and a name; by a name under a key
 * that has their kind, as in "middlewares" or "configMapRef"; or by the DNS name of a Service. An annotation
 * may have several names. One that is named with its kind need not be there.
 */
void named_objects_find(const struct map *by_name, const struct object *owner, const struct unmodelled_field *field,
                        struct arena *arena, named_object_vector *found);

#endif
