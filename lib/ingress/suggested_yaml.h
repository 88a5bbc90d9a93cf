/* Gateway API YAML that is equivalent to a part of an Ingress. Users' text is quoted where YAML needs it. */
#ifndef GWHOST_INGRESS_SUGGESTED_YAML_H
#define GWHOST_INGRESS_SUGGESTED_YAML_H

#include "ingress/migration_advice.h"

const char *yaml_scalar(struct arena *arena, const char *text);

/* The rules for the request's path, with its rewrite, backends and canary. NULL if no rule can do the rewrite. */
const char *suggest_rule_yaml(const struct migration_case *migration);

/* A rule with a RequestRedirect. NULL if none can give that location. */
const char *suggest_redirect_yaml(const struct migration_case *migration);

#endif
