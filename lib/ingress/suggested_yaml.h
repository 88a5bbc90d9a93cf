/* The YAML of Gateway API that does what a part of an Ingress does. Users' text is quoted where YAML needs that. */
#ifndef GWHOST_INGRESS_SUGGESTED_YAML_H
#define GWHOST_INGRESS_SUGGESTED_YAML_H

#include "ingress/migration_advice.h"

const char *yaml_scalar(struct arena *arena, const char *text);

/* The text with which a rule's path starts, if the rule takes all below it and at most drops that start; else NULL. */
const char *rule_as_prefix(struct arena *arena, const struct server *server, const struct entry_rule *rule);

/* The rules for the request's path, with its rewrite, its backends and its canary. NULL if no rule can do its rewrite.
 */
const char *lines_of_rule(const struct comparand *comparand);

/* A rule with a RequestRedirect. NULL if none can give that location. */
const char *lines_of_redirect(const struct comparand *comparand);

#endif
