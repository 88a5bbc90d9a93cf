/* Evaluates Flux's Kustomizations, HelmReleases and sources. */
#ifndef GWHOST_REPOSITORY_FLUX_FLUX_H
#define GWHOST_REPOSITORY_FLUX_FLUX_H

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

void helm_release_routes(struct evaluation *evaluation, const struct object_lookup *lookup,
                         const struct resource *helm_release, resource_vector *routes);

/* `reference` is the sourceRef of `from`. NULL, with a report at `mark`, if the folder is not available. */
struct file_entry *flux_source_folder(struct evaluation *evaluation, const struct object_lookup *lookup,
                                      const struct resource *from, const struct node *reference, const char *path,
                                      struct mark mark);

/* The object that a reference of `from` names, or NULL. */
const struct resource *flux_source_find(struct evaluation *evaluation, const struct object_lookup *lookup,
                                        const struct resource *from, const struct node *reference);

#endif
