/* The fields of a kustomization, and of the configurations of Kustomize's built-in plugins. */
#ifndef GWHOST_REPOSITORY_KUSTOMIZE_KUSTOMIZATION_FIELDS_H
#define GWHOST_REPOSITORY_KUSTOMIZE_KUSTOMIZATION_FIELDS_H

#include "repository/evaluation_context.h"
#include "yaml/field_table.h"

extern const struct field_table kustomization_fields;

/* Its top level has the kinds of the plugins. */
extern const struct field_table builtin_plugin_fields;

/* Of a file that `configurations` names. */
extern const struct field_table kustomize_configuration_fields;

/*
 * Puts one top-level field into the mapping `fields`, with all keys in their usual case. What Kustomize rejects is
 * reported and left out.
 */
void kustomization_read_field(struct evaluation *evaluation, struct node *fields, const struct node *key,
                              const struct node *value);

#endif
