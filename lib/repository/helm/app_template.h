/* bjw-s's chart app-template, whose values say exactly which Routes, Services and Ingresses it makes. */
#ifndef GWHOST_REPOSITORY_HELM_APP_TEMPLATE_H
#define GWHOST_REPOSITORY_HELM_APP_TEMPLATE_H

#include "repository/helm/release.h"
#include "yaml/field_table.h"

extern const struct field_table app_template_fields;

/*
 * For a release of that chart: adds its objects, records what is not evaluated, reports values that make Helm fail,
 * and sets the fields of `release` that say what is known. Returns the mapping of the values whose Routes it made, or
 * NULL. It does nothing for another chart.
 */
const struct node *app_template_evaluate(struct evaluation *evaluation, struct release *release,
                                         resource_vector *objects);

#endif
