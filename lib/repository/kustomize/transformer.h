/* The transformers of Kustomize that set namespaces, names, labels and annotations. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_TRANSFORMER_H
#define GWHOST_REPOSITORY_KUSTOMIZE_TRANSFORMER_H

#include "repository/kustomize/kustomization_file.h"

/*
 * In each, `specs` is a list of further fields to change, each with a path and perhaps a kind, or NULL. Those of the
 * build's configurations are added. Every value may be NULL, and then nothing is done.
 */
void transform_namespace(struct evaluation *evaluation, struct build *build, const struct node *namespace,
                         const struct node *specs, bool unset_only);
void transform_name(struct evaluation *evaluation, struct build *build, const struct node *text, bool prefix,
                    const struct node *specs);

/* `field` is "labels", "annotations", or NULL to use only `specs`. `configured` is a key of configurations, or NULL. */
void transform_metadata(struct evaluation *evaluation, struct build *build, const struct node *pairs, const char *field,
                        const struct node *specs, const char *configured);

/* The last step of a build: updates the fields that nameReference lists to the new names of their objects. */
void transform_references(struct evaluation *evaluation, struct build *build);

#endif
