/* The Routes of bjw-s's app-template chart, as version 4 of its library `common` renders them. */
#ifndef GWHOST_REPOSITORY_HELM_APP_TEMPLATE_H
#define GWHOST_REPOSITORY_HELM_APP_TEMPLATE_H

#include "repository/helm/release.h"

void app_template_routes(struct evaluation *evaluation, const struct release *release, const struct node *values,
                         resource_vector *routes);

/* The same for `ingress`, which has had this form since version 3. */
void app_template_ingresses(struct evaluation *evaluation, const struct release *release, const struct node *values,
                            resource_vector *ingresses);

#endif
