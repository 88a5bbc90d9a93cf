/* Evaluates Flux's Kustomizations, HelmReleases and sources. */
#ifndef GWHOST_REPOSITORY_FLUX_FLUX_H
#define GWHOST_REPOSITORY_FLUX_FLUX_H

#include "repository/kustomize/kustomization_file.h"
#include "repository/object_lookup.h"

#define FLUX_APPLY_POLICY FLUX_KUSTOMIZE_GROUP "/ssa"

/* Builds its path, into a zeroed build. Returns the folder, or NULL. */
struct file_entry *flux_build(struct evaluation *evaluation, const struct object_lookup *lookup,
                              const struct resource *kustomization, struct build *build);

/* Whether all the ConfigMaps that it takes variables from are final. */
bool flux_ready(struct evaluation *evaluation, const struct object_lookup *lookup,
                const struct resource *kustomization);

/* Applies variables and commonMetadata to the build, and leaves out what Flux does not apply. */
void flux_finish(struct evaluation *evaluation, const struct object_lookup *lookup,
                 const struct resource *kustomization, struct build *build);

void helm_release_routes(struct evaluation *evaluation, const struct object_lookup *lookup,
                         const struct resource *helm_release, resource_vector *routes);

/* In the arena, or part of the object. */
const char *flux_release_name(struct arena *arena, const struct resource *helm_release);

/* Records it, since it is not evaluated. */
void flux_report_resource_set(struct evaluation *evaluation, const struct resource *set);

/* The first step of flux_finish. */
void flux_substitute(struct evaluation *evaluation, const struct object_lookup *lookup,
                     const struct resource *kustomization, struct build *build);

/* In these, `owner` is a Kustomization or a HelmRelease. */

/* The cluster that it deploys to, named after its kubeConfig; NULL for Flux's own. */
const char *flux_destination(const struct resource *owner);

void flux_add_common_metadata(struct evaluation *evaluation, const struct resource *owner, struct build *build);

/* If it is suspended and its build may affect routing, records that and marks the build uncertain. */
void flux_report_suspended(struct evaluation *evaluation, const struct resource *owner, struct build *build);

/* For an item of substituteFrom or valuesFrom. An optional Secret does not count, since few are kept in git. */
bool flux_is_optional_config_map(const struct node *reference);

/* Whether a label or an annotation has the value, in any case of letters. */
bool flux_metadata_is(const struct resource *resource, const char *key, const char *value);

/* In these, `reference` is a sourceRef or a chartRef of `from`. */

/* Also sets `filter`. NULL, with a report at `mark`, if the folder is not available. */
struct file_entry *flux_source_folder(struct evaluation *evaluation, const struct object_lookup *lookup,
                                      const struct resource *from, const struct node *reference, const char *path,
                                      struct mark mark, struct source_filter *filter);

/* flux_report_fields for a source that is this repository, and for the sources of an artifact. */
bool flux_report_source_fields(struct evaluation *evaluation, const struct object_lookup *lookup,
                               const struct resource *from, const struct node *reference);

/* The object that it names, or NULL. */
const struct resource *flux_source_find(struct evaluation *evaluation, const struct object_lookup *lookup,
                                        const struct resource *from, const struct node *reference);

/* All that the contents of a source depend on, as the input of a record. `name` selects a generator's artifact. */
struct node flux_source_inputs(struct evaluation *evaluation, const struct object_lookup *lookup,
                               const struct resource *source, const char *name);

/* The fixes that say how to render a Kustomization or a ResourceSet; in the arena. `source` may be NULL. */
const char *flux_local_remedy(struct arena *arena, const struct resource *kustomization,
                              const struct file_entry *folder);
const char *flux_remote_remedy(struct arena *arena, const struct resource *kustomization,
                               const struct resource *source);
const char *flux_resource_set_remedy(struct arena *arena, const struct resource *set);

#endif
