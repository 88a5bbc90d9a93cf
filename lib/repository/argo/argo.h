/* Evaluates Argo CD's Applications and ApplicationSets. */
#ifndef GWHOST_REPOSITORY_ARGO_ARGO_H
#define GWHOST_REPOSITORY_ARGO_ARGO_H

#include "repository/kustomize/kustomization_file.h"
#include "repository/resource.h"

/* Builds all its sources into a zeroed build. Returns the folder of the last local one, or NULL. */
struct file_entry *argo_build(struct evaluation *evaluation, const struct resource *application, struct build *build);

/* Appends the Applications that it generates. */
void application_set_expand(struct evaluation *evaluation, const struct resource *set, resource_vector *applications);

#endif
