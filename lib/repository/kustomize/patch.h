/* The three fields of a kustomization that hold patches. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_PATCH_H
#define GWHOST_REPOSITORY_KUSTOMIZE_PATCH_H

#include "repository/kustomize/kustomization_file.h"

/* An item of `patches` or `patchesJson6902`: a patch or a path, a target, and options. */
void patch_apply(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                 const struct node *item);

/* An item of `patchesStrategicMerge`: a path, or the patch itself. */
void patch_apply_merge(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                       const struct node *item);

#endif
