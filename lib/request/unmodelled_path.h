/*
 * The objects that a request passes, each with a digest of its fields that the routers do not use: from the Gateway's
 * class to the backends, with the policies that attach to them and the objects that any of these name. gwhost-diff
 * compares these without knowing what they mean.
 */
#ifndef GWHOST_REQUEST_UNMODELLED_PATH_H
#define GWHOST_REQUEST_UNMODELLED_PATH_H

#include "manifest/contents.h"
#include "topology/topology.h"

/* The objects of one cluster, by id. Set the first two fields and zero the rest. One thread uses it at a time. */
struct path_index {
    const struct topology *topology;
    struct arena *arena;
    struct map by_id, by_name, by_target; /* of the objects that are not primary */
    struct map sections;                  /* by object and section: what was computed for it */
    struct map used;                      /* the ids of the objects that are not primary and were on some path */
    struct digester digester;
    size_t paths; /* how many were started */
    bool indexed;
};

/* How an object comes to be on a path. */
enum path_role {
    ROLE_MODELLED, /* a Gateway, a backend or a filter's object: if a path has another, the replies differ */
    ROLE_ROUTE,    /* the Route or Ingress, whose name does not count */
    ROLE_NAMED,    /* an unmodelled field of `owner` names it */
    ROLE_POLICY,   /* it attaches to `owner`; its name does not count */
};

enum { NO_OWNER = -1 };

struct field_digest {
    const struct unmodelled_field *field;
    struct digest digest;
};

/* An array_order: by name, then by digest. */
int field_digest_order(const void *left, const void *right);

struct path_part {
    enum path_role role;
    const char *id;
    const struct object *object;       /* NULL if it is not in the input */
    const struct field_digest *fields; /* those that apply to the request, sorted by name */
    size_t field_count;
    struct digest digest; /* of those, and for a policy of its kind. Fingerprinted */
    ptrdiff_t owner;      /* the index of an earlier part */
    size_t order;         /* of a policy: the higher, the nearer to the backend it attaches */
    bool scope;           /* it is no backend or named object, so its policies are for the whole request */

    uint32_t section;         /* as in struct unmodelled_field */
    const char *section_name; /* or NULL */
};

/* Zeroed, it is empty. It lives in the arena that the functions below are given. */
typedef VECTOR(struct path_part) request_path;

/* Each of these appends to a path. Call path_finish after the last. */

/* The listener, its ListenerSet and Gateway, their Namespace and their class. */
void path_add_listener(struct path_index *index, struct arena *arena, request_path *path,
                       const struct listener *listener);

/* The Route with one rule, which may be NULL, and the backends of that rule. */
void path_add_rule(struct path_index *index, struct arena *arena, request_path *path, const struct route *route,
                   const struct rule *rule);

/* An Ingress, which may be NULL, and the IngressClass with this id. */
void path_add_ingress(struct path_index *index, struct arena *arena, request_path *path, const struct object *ingress,
                      const char *class_id);

void path_add_backend(struct path_index *index, struct arena *arena, request_path *path,
                      const struct reference *backend, uint16_t port);

/* Adds the policies and the named objects, and theirs in turn. */
void path_finish(struct path_index *index, struct arena *arena, request_path *path);

/* For a policy of a backend or of a named object, the id of that; else NULL. */
const char *path_policy_backend(const request_path *path, const struct path_part *part);

/* Adds a finished path to a digest. Paths that add the same have no difference. */
void path_hash(const request_path *path, struct digester *digester);

/* Whether the cluster has an object with this id that is not of a primary kind. */
bool path_index_has(struct path_index *index, const char *id);

void path_index_free(struct path_index *index);

#endif
