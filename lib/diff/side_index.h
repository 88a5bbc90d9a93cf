/* What one version has loaded, indexed so that the other version can ask about it. */
#ifndef GWHOST_DIFF_SIDE_INDEX_H
#define GWHOST_DIFF_SIDE_INDEX_H

#include "diff/cluster_side.h"
#include "diff/reconcile.h"
#include "topology/duplicate_objects.h"

/* An object, or the record of a part that was not evaluated. */
struct side_item {
    const struct object *object;     /* NULL for a record */
    const struct diagnostic *record; /* NULL for an object */
    const char *id;
    const struct origin *origin;
    struct side_item *next;                      /* with the same id */
    struct side_item *next_in_cluster, *sibling; /* with the same id and cluster; with the same cluster */
    struct side_item *contents;                  /* the item that has its contents; only for twins_reconcile */
    bool dropped;                                /* it is not in the cluster, and leaves the input */
    bool undeployed_there;                       /* an item of the other side was dropped in its place */
    bool root_removed;                           /* only because the kustomization at its top is deleted */
};

struct side_index {
    struct loaded_side side;
    struct arena *scratch;         /* for all that the topologies do not need */
    struct side_item *items, *end; /* the objects, then the records; `end` points at a zeroed one */
    struct map by_id;              /* the item that was loaded last */
    duplicate_vector duplicates;   /* to warn of, since a dropped definition is in no topology */
    object_vector shadowed;        /* stand-ins that side_index_finish adds to the side; see reconcile_twins.c */
    struct map by_place;
    struct side_item **by_cluster; /* by the number in their origin */
};

void side_index_build(struct side_index *index);

/* Makes side_find and `by_cluster` work. */
void side_index_clusters(struct side_index *index);

/* The first item with this id and number of a cluster, or NULL. */
const struct side_item *side_find(const struct side_index *index, const char *id, uint16_t cluster);

/* Takes the dropped items out of the side. The pointers to records are invalid afterwards. */
void side_index_finish(struct side_index *index);

/* A path of the side, in a form that is equal on both sides for one file or folder. NULL stays NULL. */
const char *side_path(const struct side_index *index, const char *path);

/* The item's object. Lists of objects are const for the later steps, and none of those has started. */
static inline struct object *item_edit(const struct side_item *item)
{
    union {
        const struct object *loaded;
        struct object *editable;
    } object = {item->object};
    return object.editable;
}

/* The side_path of the item's file. */
const char *item_file(const struct side_index *index, const struct side_item *item);

/* The name of the item's cluster; NULL if it is in all. */
static inline const char *item_cluster(const struct side_index *index, const struct side_item *item)
{
    return item->origin->cluster ? index->side.clusters->names.items[item->origin->cluster - 1] : NULL;
}

static inline bool item_serves_requests(const struct side_item *item)
{
    return kind_is_route(item->object->kind) || item->object->kind == KIND_INGRESS;
}

/* The view with this name, or the only one if both sides have one; or NULL. */
struct cluster_view *side_view(const struct side_index *index, const struct side_index *other, const char *name);

#endif
