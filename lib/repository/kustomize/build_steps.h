/* The steps of a Kustomize build that add or change objects, one for each group of fields in a kustomization. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_BUILD_STEPS_H
#define GWHOST_REPOSITORY_KUSTOMIZE_BUILD_STEPS_H

#include "repository/kustomize/kustomization_file.h"

void generators_run(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                    const struct node *fields);

/* `items` is the value of `transformers`, or else of `generators`. */
void plugins_run(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                 const struct node *items, bool transformers);

/* An item of `patches` or `patchesJson6902`: a patch or a path, a target, and options. */
void patch_apply(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                 const struct node *item);

/* An item of `patchesStrategicMerge`: a path, or the patch itself. */
void patch_apply_merge(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                       const struct node *item);

/* `items` is the field of a kustomization: replacements, or paths of files that have them. */
void replacements_apply(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                        const struct node *items);

/* Records the kinds of their sources, so that those are parsed too. Call it before anything is built. */
void replacements_want_kinds(struct evaluation *evaluation, struct file_entry *folder, const struct node *items);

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
