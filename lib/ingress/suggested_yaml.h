/* The YAML of Gateway API that does what a part of an Ingress does. Users' text is quoted where YAML needs that. */
#ifndef GWHOST_INGRESS_SUGGESTED_YAML_H
#define GWHOST_INGRESS_SUGGESTED_YAML_H

#include "ingress/migration_advice.h"

const char *yaml_scalar(struct arena *arena, const char *text);

/* The rules for the request's path, with its rewrite, its backends and its canary. NULL if no rule can do its rewrite.
 */
const char *suggest_rule_yaml(const struct migration_case *migration);

/* A rule with a RequestRedirect. NULL if none can give that location. */
const char *suggest_redirect_yaml(const struct migration_case *migration);

#endif
