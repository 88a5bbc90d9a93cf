/* A kustomization file: its fields, and the paths that it names. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_KUSTOMIZATION_FILE_H
#define GWHOST_REPOSITORY_KUSTOMIZE_KUSTOMIZATION_FILE_H

#include "repository/resource.h"

/* What a kustomization makes. */
struct build {
    resource_vector resources;
    VECTOR(const struct node *) configurations;
    bool incomplete; /* it has more objects than these, which were not evaluated */
};

struct kustomization {
    struct file_entry *folder;
    struct parsed_file *source; /* NULL if the folder has none */
    struct node fields;         /* under their proper names */
    bool component, broken;
    struct trace *remarks; /* on its fields */

    bool surveyed, named, in_cycle; /* `named` by another */
    bool busy;
    struct build built;
    struct trace *trace; /* of `built`; NULL until that is made */
};

/* That of a folder, read once; NULL if it has none. */
struct kustomization *kustomization_of(struct evaluation *evaluation, struct file_entry *folder);

/* Counts its fields, without apiVersion and kind. */
size_t kustomization_field_count(const struct kustomization *kustomization);

/* Whether an item that may be a path is the text of an object instead. */
bool kustomization_is_inline(const struct node *item);

enum path_use {
    USE_RESOURCE, /* a file or a folder */
    USE_FILE,
    USE_GENERATOR_INPUT, /* a file that is often kept out of git */
};

/* What a kustomization names. NULL, after saying why, if it is remote, missing or out of the work tree. */
struct file_entry *kustomization_follow(struct evaluation *evaluation, struct file_entry *folder,
                                        const struct node *path, enum path_use use);

/* The documents of a file that it names, as a list. NULL, after saying why, if they cannot be had. */
const struct node *kustomization_documents(struct evaluation *evaluation, struct file_entry *folder,
                                           const struct node *path);

/* The same for a string that stands in it. */
const struct node *kustomization_inline(struct evaluation *evaluation, const struct node *string);

/* How to check what Kustomize itself makes of the folder. */
const char *kustomization_pipe_advice(struct evaluation *evaluation, const struct file_entry *folder);

#endif
