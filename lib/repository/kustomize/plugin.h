/* The fields `transformers` and `generators`: the built-in ones are applied, and the rest are unknown. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_PLUGIN_H
#define GWHOST_REPOSITORY_KUSTOMIZE_PLUGIN_H

#include "repository/kustomize/kustomization_file.h"

/* `items` is the value of `transformers`, or else of `generators`. */
void plugins_run(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                 const struct node *items, bool transformers);

#endif
