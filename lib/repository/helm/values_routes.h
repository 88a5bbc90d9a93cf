/* Infers Routes from the values of a chart whose templates are not known. */
#ifndef GWHOST_REPOSITORY_HELM_VALUES_ROUTES_H
#define GWHOST_REPOSITORY_HELM_VALUES_ROUTES_H

#include "repository/helm/release.h"

/* `release` must last as long as the Routes. `skipped` is a mapping that is read in another way, or NULL. */
void inferred_routes(struct evaluation *evaluation, const struct release *release, const struct node *values,
                     const struct node *skipped, resource_vector *routes);

/* Counts the Routes inferred from the values of a HelmRelease or an Application; 0 for other objects. */
size_t inferred_count(const struct node *object);

#endif
