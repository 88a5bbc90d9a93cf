/* Flux's HelmRelease: its name, chart and values, and so its Routes. */
#ifndef GWHOST_REPOSITORY_FLUX_HELM_RELEASE_H
#define GWHOST_REPOSITORY_FLUX_HELM_RELEASE_H

#include "repository/object_lookup.h"

void helm_release_routes(struct evaluation *evaluation, const struct object_lookup *lookup,
                         const struct resource *helm_release, resource_vector *routes);

#endif
