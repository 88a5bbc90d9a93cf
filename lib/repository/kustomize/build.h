/* Builds a folder as Kustomize would, for the kinds that gwhost reads. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_BUILD_H
#define GWHOST_REPOSITORY_KUSTOMIZE_BUILD_H

#include "repository/kustomize/kustomization_file.h"

/*
 * Builds a folder into a zeroed build. Without a kustomization it takes all files, as Flux does. `additions` has more
 * fields of a kustomization, or is NULL: lists are appended to the folder's own, and other values override them.
 */
void kustomize_folder(struct evaluation *evaluation, struct file_entry *folder, const struct node *additions,
                      struct mark named_at, struct build *build);

/* `additions` plus the `components` of a Flux or Argo CD object. Follows its ignoreMissingComponents. */
struct node kustomize_add_components(struct evaluation *evaluation, struct file_entry *folder,
                                     const struct node *additions, const struct node *settings);

/* Marks all that a kustomization refers to, at any depth, and records which further kinds must be parsed. */
void kustomize_find_references(struct evaluation *evaluation, struct kustomization *kustomization);

#endif
