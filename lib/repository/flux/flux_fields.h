/* The fields in the spec of each kind of Flux. */
#ifndef GWHOST_REPOSITORY_FLUX_FLUX_FIELDS_H
#define GWHOST_REPOSITORY_FLUX_FLUX_FIELDS_H

#include "repository/resource.h"
#include "yaml/field_table.h"

extern const struct field_table flux_kustomization_fields, helm_release_fields, git_repository_fields,
    oci_repository_fields, bucket_fields, helm_chart_fields, artifact_generator_fields;

/* report_unevaluated_fields for the spec of an object, which may be NULL. */
bool flux_report_fields(struct evaluation *evaluation, const struct resource *object, const char *fix);

/* Its spec without the harmless fields, as the input of a record. For NULL, an empty mapping. */
struct node flux_relevant_spec(struct arena *arena, const struct resource *object);

#endif
