/* Builds a folder as Kustomize would, for the kinds that gwhost holds. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_BUILD_H
#define GWHOST_REPOSITORY_KUSTOMIZE_BUILD_H

#include "repository/kustomize/kustomization_file.h"

/*
 * Builds a folder for deployment, into a zeroed build. Without a kustomization, all its files are taken, as Flux
 * takes them. `additions`, if given, are fields of a kustomization: lists are added to its own, and the rest replace
 * it.
 */
void kustomize_folder(struct evaluation *evaluation, struct file_entry *folder, const struct node *additions,
                      struct mark named_at, struct build *build);

/* Those additions with the `components` of a Flux or Argo CD object, but for missing ones that it says to ignore. */
struct node kustomize_add_components(struct evaluation *evaluation, struct file_entry *folder,
                                     const struct node *additions, const struct node *settings);

/* Marks all that a kustomization names, at any depth, and learns which kinds its replacements need. */
void kustomize_survey(struct evaluation *evaluation, struct kustomization *kustomization);

#endif
