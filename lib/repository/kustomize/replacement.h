/* Kustomize's replacements, which copy a field of one object into others. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_REPLACEMENT_H
#define GWHOST_REPOSITORY_KUSTOMIZE_REPLACEMENT_H

#include "repository/kustomize/kustomization_file.h"

/* `items` is the field of a kustomization: replacements, or paths of files that have them. */
void replacements_apply(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                        const struct node *items);

/* Records the kinds of their sources, so that those are parsed too. Call it before anything is built. */
void replacements_want_kinds(struct evaluation *evaluation, struct file_entry *folder, const struct node *items);

#endif
