/* The header that every typed object starts with. Objects live in the arena that they were loaded into. */
#ifndef GWHOST_MANIFEST_OBJECT_H
#define GWHOST_MANIFEST_OBJECT_H

#include "base/diagnostic.h"
#include "base/hash_map.h"
#include "base/undeployed.h"
#include "kind/kind.h"

#define CREATED_UNKNOWN INT64_MAX
#define IGNORE_ANNOTATION "gwhost/ignore"

/* A label or an annotation. */
struct pair {
    const char *key, *value;
    struct mark mark; /* of the key */
};

struct pairs {
    const struct pair *items;
    size_t count;
};

/* The condition Accepted or ResolvedRefs of a status. A NULL pointer means that it is absent or stale. */
struct status_condition {
    bool accepted;
    const char *reason, *message; /* empty if not given */
    struct mark mark;
};

struct object {
    enum kind kind;
    bool namespace_assumed; /* it has no metadata.namespace */
    bool name_generated;    /* the name is its generateName, which several objects may share */
    bool has_variable;      /* some field has a variable without a value */
    bool added;             /* gwhost-diff's old version lacks it */
    uint8_t first_release;  /* an enum api_release: the first that serves its apiVersion; for gwhost-lint alone */
    const char *id;         /* Kind/namespace/name, or Kind/name for a kind without namespaces */
    const char *namespace;  /* empty for such a kind */
    const char *name;
    const struct origin *origin;
    struct mark mark; /* of the name */
    int64_t created;
    struct pairs annotations;               /* only those of gwhost, external-dns, cert-manager and GKE */
    const struct object_contents *contents; /* under read_options.compare, of a primary kind or KIND_CONTENTS */
    union {                                 /* of one that is left out; NULL if they are not known */
        const char *sections;               /* a parent's listeners, with commas */
        const struct references *parents;   /* what a Route's parentRefs name */
    };
    const struct diagnostic *fault; /* why it is left out and is only this header, or NULL; see decoder_report */
};

typedef VECTOR(const struct object *) object_vector;

struct object_list {
    const struct object *object;
    const struct object_list *next;
};

/* Puts the object first in the list that the map has for the key. */
void object_list_add(struct map *map, const char *key, const struct object *object, struct arena *arena);

static inline struct position object_position(const struct object *object, struct mark mark)
{
    return (struct position){object->origin, mark};
}

/* Whether it has no namespace and is in a repository, where whatever deploys it may give it one. */
static inline bool object_namespace_unknown(const struct object *object)
{
    return object->namespace_assumed && object->origin->source_map;
}

/* The file in which its name is written. */
static inline const char *object_file(const struct object *object)
{
    return position_resolve(object_position(object, object->mark)).origin->file;
}

/* See position_is_aside. */
static inline bool object_is_aside(const struct object *other, const struct object *from)
{
    return position_is_aside(object_position(other, other->mark), object_position(from, from->mark));
}

/* Whether two objects with one id are read together, and only the first is deployed. */
static inline bool object_replaces_undeployed(const struct object *object, const struct object *other)
{
    return !object->origin->undeployed && other->origin->undeployed &&
           object->origin->context <= other->origin->context;
}

/* "namespace/name" */
const char *object_key(const struct object *object);

/*
 * Oldest first, then those without a creationTimestamp, added ones, and undeployed ones. Ties go by namespace/name and
 * kind.
 */
int object_compare_age(const struct object *a, const struct object *b);

/* Whether `loser` may be the older one, although object_compare_age puts it after `winner`. */
bool object_may_be_older(const struct object *loser, const struct object *winner);

/* For an object with a fault: that it is left out, and why. */
const char *object_left_out(struct arena *arena, const struct object *object);

/* For an object with `has_variable`: a sentence that says so. */
const char *object_variable_uncertainty(struct arena *arena, const struct object *object);

/* The record for an object that was not fully evaluated. The caller adds its scope. */
struct unknown object_unknown(const struct object *object, struct digest digest, const char *uncertainty);

/* A copy of the items in the arena, sorted by key. */
struct pair *pairs_sorted(struct arena *arena, struct pairs pairs);

/* The pair with this key, or NULL. */
const struct pair *pairs_find(struct pairs pairs, const char *key);

/* An annotation of external-dns under either of its prefixes, or NULL. */
const struct pair *object_external_dns(const struct object *object, const char *name);

/* `fields` as a diagnostic about the object. Its marks are in the object, but for a related one that has an origin. */
struct diagnostic object_diagnostic(const struct object *object, struct diagnostic fields);

#endif
