/* Records the fields of a kustomization, a Flux or Argo CD object or a chart's values that are not evaluated. */
#ifndef GWHOST_REPOSITORY_UNEVALUATED_FIELDS_H
#define GWHOST_REPOSITORY_UNEVALUATED_FIELDS_H

#include "repository/evaluation_context.h"
#include "yaml/field_table.h"

/*
 * Makes a record for each field below `node` that the table neither evaluates nor calls harmless. `owner` names what
 * has them, or is NULL for a kustomization. `fix` is the command that renders it. Returns whether there was one: the
 * caller must then mark what it builds as uncertain.
 */
bool report_unevaluated_fields(struct evaluation *evaluation, const struct field_table *table, const struct node *node,
                               const char *owner, const char *fix);

#endif
