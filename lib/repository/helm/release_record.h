/* The records of Helm releases, and of local charts that nothing deploys. */
#ifndef GWHOST_REPOSITORY_HELM_RELEASE_RECORD_H
#define GWHOST_REPOSITORY_HELM_RELEASE_RECORD_H

#include "repository/helm/local_chart.h"
#include "repository/helm/release.h"

/*
 * The record of a release, in the arena, or NULL if it makes no Route but those that are read exactly. It is reported
 * when the release is decoded, in the cluster that gets it. `output` is NULL for a remote chart. `searched` are the
 * values that may make Routes, of which `skipped` is read exactly.
 */
const struct diagnostic *release_record(struct evaluation *evaluation, const struct release *release,
                                        const struct chart_output *output, const struct node *searched,
                                        const struct node *skipped);

/* Marks the local charts that these objects release. */
void charts_mark_released(const resource_vector *objects);

/* Records that a chart is not rendered, unless it is marked as released or is part of another. */
void chart_report_templates(struct evaluation *evaluation, struct file_entry *folder);

#endif
