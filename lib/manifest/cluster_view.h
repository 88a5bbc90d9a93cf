/* One cluster of a version, as gwhost-diff reads it once it has seen the other version. */
#ifndef GWHOST_MANIFEST_CLUSTER_VIEW_H
#define GWHOST_MANIFEST_CLUSTER_VIEW_H

#include "manifest/object.h"

/* An object that only the other version has. It was added or removed, and so is not deployed from elsewhere. */
struct absence {
    const struct object *counterpart; /* in the other version */
    const char *uncertainty;          /* why it may still exist, or NULL */
};

/* The maps are in an arena. */
struct cluster_view {
    const char *name;    /* NULL if it is the only one, and has no name */
    uint16_t source;     /* it has the objects of this cluster, numbered as in struct origin, and the shared ones */
    struct map left_out; /* by address: the objects and the structs unknown that belong to another view */
    struct map absences; /* by id; by ReferenceGrant/NAMESPACE for a namespace's only grants */
};

/* `address` is that of an object, or of the struct unknown of a record. */
static inline bool view_includes(const struct cluster_view *view, const struct origin *origin, const void *address)
{
    return (!origin->cluster || origin->cluster == view->source) &&
           !(view->left_out.count && map_get_bytes(&view->left_out, &address, sizeof address));
}

static inline bool view_has(const struct cluster_view *view, const struct object *object)
{
    return view_includes(view, object->origin, object);
}

#endif
