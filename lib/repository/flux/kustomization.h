/* Flux's Kustomization, as github.com/fluxcd/pkg/kustomize builds it. */
#ifndef GWHOST_REPOSITORY_FLUX_KUSTOMIZATION_H
#define GWHOST_REPOSITORY_FLUX_KUSTOMIZATION_H

#include "repository/kustomize/kustomization_file.h"
#include "repository/object_lookup.h"

/* Builds its path, into a zeroed build. Returns the folder, or NULL. */
struct file_entry *flux_build(struct evaluation *evaluation, const struct object_lookup *lookup,
                              const struct resource *kustomization, struct build *build);

/* Whether all the ConfigMaps that it takes variables from are final. */
bool flux_ready(struct evaluation *evaluation, const struct object_lookup *lookup,
                const struct resource *kustomization);

/* Applies variables and commonMetadata to the build. */
void flux_finish(struct evaluation *evaluation, const struct object_lookup *lookup,
                 const struct resource *kustomization, struct build *build);

#endif
