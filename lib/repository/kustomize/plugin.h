/* The fields `transformers` and `generators`: the built-in ones are applied, and the rest are unknown. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_PLUGIN_H
#define GWHOST_REPOSITORY_KUSTOMIZE_PLUGIN_H

#include "repository/kustomize/kustomization_file.h"

void plugins_transform(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                       const struct node *items);
void plugins_generate(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                      const struct node *items);

#endif
