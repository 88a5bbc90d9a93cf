/* The objects of one cluster, each identity once. */
#ifndef GWHOST_TOPOLOGY_OBJECT_INVENTORY_H
#define GWHOST_TOPOLOGY_OBJECT_INVENTORY_H

#include "base/hash_map.h"
#include "manifest/gateway/reference_grant.h"

struct inventory {
    object_vector objects; /* in the order of the input */
    object_vector others;  /* those of them that are not Routes, which are the many */
    object_vector rejects; /* those left out for a mistake */
    struct map by_id, left_out;
    struct map overridden;     /* by id; empty unless twins are kept */
    bool grants_have_variable; /* some ReferenceGrant has a variable */
    struct map grants; /* by their namespace, and by that with each namespace that they admit and perhaps a name */
};

/*
 * Takes the objects of one cluster, which must outlive it. Of two with one identity the later wins. But with
 * `keep_duplicates`, where the files of a directory define one Gateway several times, all parents, Routes and grants
 * stay.
 */
void inventory_build(struct inventory *inventory, const object_vector *all, bool keep_duplicates, struct arena *arena,
                     diagnostic_vector *diagnostics);

/* Looks up "a/b/c"; `b` may be NULL. */
void *map_find_joined(const struct map *map, const char *a, const char *b, const char *c);

/* Looks in any map whose keys are object ids. `namespace` is not used for a kind without namespaces. */
void *identity_find(const struct map *map, enum kind kind, const char *namespace, const char *name);

/* Not for Routes, parents and ReferenceGrants, which are the many, and have indexes of their own where they need one.
 */
const struct object *inventory_find(const struct inventory *inventory, enum kind kind, const char *namespace,
                                    const char *name);

/* An object of that identity that is in the input but was left out for a mistake, or NULL. */
const struct object *inventory_left_out(const struct inventory *inventory, enum kind kind, const char *namespace,
                                        const char *name);

/* Whether `owner` may refer to `target`. Unknown when the target's namespace has no ReferenceGrant in the input. */
enum tristate inventory_permits(const struct inventory *inventory, const struct object *owner,
                                const struct reference *target);

/* Whether a ReferenceGrant of that namespace is in the input but left out. */
bool inventory_grant_left_out(const struct inventory *inventory, const char *namespace);

void inventory_free(struct inventory *inventory);

#endif
