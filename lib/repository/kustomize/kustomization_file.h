/* A kustomization file: its fields, and the paths that it names. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_KUSTOMIZATION_FILE_H
#define GWHOST_REPOSITORY_KUSTOMIZE_KUSTOMIZATION_FILE_H

#include "repository/resource.h"
#include "repository/source_filter.h"

#define INDENTATION_FIX "check the indentation and the dashes here"

/* A part of a build that is not evaluated, and the namespace that the build has given it so far, or NULL. */
struct unrendered_use {
    struct unrendered_part *part;
    const char *namespace;
};

/* The output of a kustomization. */
struct build {
    resource_vector resources;
    VECTOR(const struct node *) configurations;
    VECTOR(struct unrendered_use) unrendered;
    struct source_filter filter; /* for a folder without a kustomization; set it before the build */
    bool incomplete;             /* it has more objects than these, which were not evaluated */
};

struct kustomization {
    struct file_entry *folder;
    struct parsed_file *file; /* NULL if the folder has none */
    struct node fields;       /* with keys in their usual case */
    bool component, broken;
    struct trace *diagnostics; /* from reading its fields */

    bool references_found, referenced, in_cycle; /* `referenced` by another */
    bool in_progress;
    struct build built;
    struct trace *trace; /* of `built`; NULL until that is made */
};

/* The kustomization of a folder, which is read once; NULL if it has none. */
struct kustomization *kustomization_of(struct evaluation *evaluation, struct file_entry *folder);

/* Counts its fields, without apiVersion and kind. */
size_t kustomization_field_count(const struct kustomization *kustomization);

/* Whether an item that may be a path is the text of an object instead. */
bool kustomization_is_inline(const struct node *item);

enum path_use {
    USE_RESOURCE, /* a file or a folder */
    USE_FILE,
    USE_GENERATOR_INPUT, /* a file that is often kept out of git */
    USE_SECRET_INPUT,    /* the same, but it may be a literal in the wrong field, so no message quotes it */
};

/* Resolves a path in a kustomization. NULL, with a report, if it is remote, missing or outside the work tree. */
struct file_entry *kustomization_follow(struct evaluation *evaluation, struct file_entry *folder,
                                        const struct node *path, enum path_use use);

/* The documents of the file at such a path, as a list. NULL, with a report, if they cannot be read. */
const struct node *kustomization_documents(struct evaluation *evaluation, struct file_entry *folder,
                                           const struct node *path);

/* The same for inline YAML. */
const struct node *kustomization_inline(struct evaluation *evaluation, const struct node *string);

/* The fix that says how to check the output of the real Kustomize. */
const char *kustomization_pipe_advice(struct evaluation *evaluation, const struct file_entry *folder);

#endif
