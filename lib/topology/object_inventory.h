/* The objects of one cluster, with duplicates removed, and the indexes to look them up. */
#ifndef GWHOST_TOPOLOGY_OBJECT_INVENTORY_H
#define GWHOST_TOPOLOGY_OBJECT_INVENTORY_H

#include "base/hash_map.h"
#include "manifest/cluster_view.h"
#include "manifest/gateway/reference_grant.h"

struct inventory {
    const struct cluster_view *view; /* NULL but in gwhost-diff */
    object_vector objects;           /* in the order of the input */
    object_vector non_routes;        /* those that are not Routes; most objects are */
    object_vector invalid;           /* those left out as invalid */
    struct map by_id, left_out;
    struct map overridden;     /* earlier definitions by id; empty without `keep_duplicates` */
    bool grants_have_variable; /* some ReferenceGrant has a variable */
    struct map grants;         /* by namespace, by namespace/from-namespace, and by namespace/from-namespace/name */
};

/*
 * The objects must outlive the inventory. Of two with one id, a deployed one wins, and else the later. But with
 * `keep_duplicates`, if the files of a directory define one Gateway several times, all definitions of parents, Routes
 * and grants are kept.
 */
void inventory_build(struct inventory *inventory, const object_vector *all, bool keep_duplicates, struct arena *arena,
                     diagnostic_vector *diagnostics);

/* Looks up "a/b/c"; `b` may be NULL. */
void *map_find_joined(const struct map *map, const char *a, const char *b, const char *c);

/* Looks in any map whose keys are object ids. `namespace` is not used for a kind without namespaces. */
void *identity_find(const struct map *map, enum kind kind, const char *namespace, const char *name);

/* The object, or NULL. Does not find Routes, parents and ReferenceGrants, which are too many to index here. */
const struct object *inventory_find(const struct inventory *inventory, enum kind kind, const char *namespace,
                                    const char *name);

/* The object if it is in the input but left out as invalid, else NULL. */
const struct object *inventory_left_out(const struct inventory *inventory, enum kind kind, const char *namespace,
                                        const char *name);

/*
 * What only the other version of a diff has, and `user`, if that is given, would have used; or NULL. `namespace` is
 * NULL for a kind without one. For ReferenceGrants it is NULL too, and `name` is their namespace.
 */
const struct absence *inventory_absence(const struct inventory *inventory, enum kind kind, const char *namespace,
                                        const char *name, const struct object *user);

/* The absence of the target's ReferenceGrants, if `owner` needs one; else of the target, if it has this kind. */
const struct absence *inventory_target_absence(const struct inventory *inventory, const struct object *owner,
                                               const struct reference *target, enum kind kind);

/*
 * Whether `owner` may refer to `target`. Unknown when the target's namespace has no ReferenceGrant in the input, nor in
 * the other version.
 */
enum tristate inventory_permits(const struct inventory *inventory, const struct object *owner,
                                const struct reference *target);

/* Whether a ReferenceGrant of that namespace is in the input but left out. */
bool inventory_grant_left_out(const struct inventory *inventory, const char *namespace);

void inventory_free(struct inventory *inventory);

#endif
