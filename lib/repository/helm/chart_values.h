/* From the values of a Helm release to its Routes. No template is ever run. */
#ifndef GWHOST_REPOSITORY_HELM_CHART_VALUES_H
#define GWHOST_REPOSITORY_HELM_CHART_VALUES_H

#include "repository/helm/release.h"

/* Adds inline values. Later values override earlier ones. `values` may be NULL. */
void release_add_values(struct evaluation *evaluation, struct release *release, const struct node *values);

/* The same for a values file, to which `mark` refers. NULL means that the values are not available. */
void release_add_file(struct evaluation *evaluation, struct release *release, struct file_entry *file,
                      struct mark mark);

/* The same for a list of documents; NULL means that the values are not available. */
void release_add_documents(struct evaluation *evaluation, struct release *release, const struct node *documents);

/* The same for a string of YAML. */
void release_add_text(struct evaluation *evaluation, struct release *release, const struct node *text);

/* For a chart in this repository: adds its default values. Call it before the others. */
void release_use_local_chart(struct evaluation *evaluation, struct release *release, struct file_entry *folder);

/* Appends what is known of the objects that the release makes, and then the release itself as a KIND_CHART. */
void release_routes(struct evaluation *evaluation, const struct release *release, resource_vector *routes);

#endif
