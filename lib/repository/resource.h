/* An object on its way through Kustomize, Flux or Argo CD. */
#ifndef GWHOST_REPOSITORY_RESOURCE_H
#define GWHOST_REPOSITORY_RESOURCE_H

#include "kind/kind.h"
#include "repository/evaluation_context.h"

/* Stands for the hash that Kustomize adds to the name of a generated Secret, and that needs the Secret's values. */
#define HASH_SUFFIX "-$(" HASH_VARIABLE ")"
#define HASH_VARIABLE "hash"

/* A name that it had before. */
struct former {
    const char *name, *namespace;
    const struct former *earlier;
};

struct resource {
    struct node root;
    const char *api_version, *kind, *name, *namespace; /* from `root`; empty if absent */
    enum role role;
    enum aux_kind aux_kind;                 /* where the role is ROLE_OTHER */
    const struct parsed_document *document; /* NULL if it is generated */
    const struct former *formerly;
    const struct variable_use *uses;
    const struct node *basis; /* the values that it is inferred from, or NULL */
    const char *destination;  /* the cluster that Argo CD or Flux sends it to; NULL for their own */
    bool hashed;              /* Kustomize adds a hash to its name */
    bool implied;             /* Argo CD makes it, unless there is a manifest for it */
    bool kustomized;          /* it comes from a file that Kustomize reads */
    bool from_chart, inferred;
    bool uncertain; /* something that was not evaluated may change it */
};

typedef VECTOR(struct resource) resource_vector;

/* Gives it new contents. */
void resource_update(struct resource *resource, struct node root);

/* Sets metadata.name or metadata.namespace, and remembers the old ones. */
void resource_rename(struct evaluation *evaluation, struct resource *resource, const char *field, struct node value);

/* Call before a step that may change its name. */
void resource_remember(struct evaluation *evaluation, struct resource *resource);

/* Whether it is of that kind, and not of another project's with the same name. */
bool resource_is(const struct resource *resource, enum kind kind);

bool resource_is_gateway_api(const struct resource *resource);

/* Kind/namespace/name, without a namespace that it does not have. */
const char *resource_id(struct arena *arena, const struct resource *resource);

/* The namespace as Kustomize compares it: "default" for none. */
const char *namespace_effective(const char *kind, const char *namespace);

/*
 * Adds the objects of a file that can matter, and reports those that are broken; false if any is. `named_at` is where
 * something deploys the file, or line 0. Argo CD reads a plain folder as kubectl does, and Flux through Kustomize.
 */
bool resources_add_file(struct evaluation *evaluation, resource_vector *resources, struct file_entry *file,
                        struct mark named_at, enum yaml_reader reader);

/* The companion that stands for all else that a chart makes. `spec` has its chart and values. All may be NULL. */
struct resource resource_for_chart(struct evaluation *evaluation, const char *name, const char *namespace,
                                   const struct node *spec, struct mark mark);

void resources_mark_uncertain(resource_vector *resources);

#endif
