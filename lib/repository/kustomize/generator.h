/* What a kustomization generates: ConfigMaps, Secrets, and the Routes of its Helm charts. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_GENERATOR_H
#define GWHOST_REPOSITORY_KUSTOMIZE_GENERATOR_H

#include "repository/kustomize/kustomization_file.h"

void generators_run(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                    const struct node *fields);

#endif
