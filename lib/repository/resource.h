/* A Kubernetes object while Kustomize, Flux or Argo CD transforms it. */
#ifndef GWHOST_REPOSITORY_RESOURCE_H
#define GWHOST_REPOSITORY_RESOURCE_H

#include "kind/kind.h"
#include "repository/evaluation_context.h"

/* Replaces the hash that Kustomize adds to a generated Secret's name, which would need the Secret's values. */
#define HASH_SUFFIX "-$(" HASH_VARIABLE ")"
#define HASH_VARIABLE "hash"

/* An earlier name and namespace of a resource. */
struct former_id {
    const char *name, *namespace;
    const struct former_id *earlier;
};

struct resource {
    struct node root;
    const char *api_version, *kind_name, *name, *namespace; /* from `root`; empty if absent */
    enum kind kind;
    const struct release *release;          /* of a KIND_CHART that is one; see release_resource */
    const struct parsed_document *document; /* NULL if it is generated */
    const struct former_id *former_ids;
    const struct variable_use *uses;
    const struct node *basis; /* the values that it is inferred from, or NULL */
    const char *destination;  /* the cluster that Argo CD or Flux sends it to; NULL for their own */
    bool hashed;              /* Kustomize adds a hash to its name */
    bool implied;             /* Argo CD makes it, unless there is a manifest for it */
    bool kustomized;          /* it comes from a file that Kustomize reads */
    bool secret;              /* it is a Secret, or was one and is now a KIND_OTHER */
    bool only_compared;       /* only gwhost-diff keeps it, so it must not decide what the clusters are */
    bool from_chart, inferred;
    bool uncertain; /* something that was not evaluated may change it */
};

typedef VECTOR(struct resource) resource_vector;

/* kind_identify for a parsed object. */
enum kind node_kind(const struct node *object);

/* Whether an object that has no decoder of its own is a KIND_POLICY. */
bool node_is_policy(const struct node *object, const char *api_version);

/* Replaces its contents, and updates the fields that are derived from them. */
void resource_update(struct resource *resource, struct node root);

/* Sets metadata.name or metadata.namespace, and remembers the old ones. */
void resource_rename(struct evaluation *evaluation, struct resource *resource, const char *field, struct node value);

/* Records its name and namespace. Call it before anything that may change them. */
void resource_save_id(struct evaluation *evaluation, struct resource *resource);

/* Whether it is decoded as an auxiliary kind. A kind that is always parsed counts only if its text has a marker. */
bool resource_is_auxiliary(const struct resource *resource);

bool resource_is_gateway_api(const struct resource *resource);

/* Kind/namespace/name, or Kind/name if it has no namespace; in the arena. It goes into stored fingerprints. */
const char *resource_id(struct arena *arena, const struct resource *resource);

/* The namespace as Kustomize compares it: "default" for none. */
const char *namespace_effective(const char *kind, const char *namespace);

/*
 * Adds the relevant objects of a file. Reports broken ones, and then returns false. `named_at` is the reference that
 * deploys the file, or line 0. Argo CD reads a plain folder as kubectl does, and Flux as Kustomize does.
 */
bool resources_add_file(struct evaluation *evaluation, resource_vector *resources, struct file_entry *file,
                        struct mark named_at, enum yaml_reader reader);

/* A KIND_CHART for objects that cannot be read, such as those of a remote base. */
struct resource resource_unknown(struct evaluation *evaluation, struct mark mark);

void resources_mark_uncertain(resource_vector *resources);

#endif
