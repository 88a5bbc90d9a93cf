/* YAML that stands in a string: a patch, or the values of a chart. */
#ifndef GWHOST_YAML_EMBEDDED_YAML_H
#define GWHOST_YAML_EMBEDDED_YAML_H

#include "yaml/node.h"
#include "yaml/syntax_errors.h"

/* They differ where a key stands before a << that also sets it. Helm reads as kubectl does. */
enum yaml_reader { READ_BY_KUBECTL, READ_BY_KUSTOMIZE, YAML_READERS };

/*
 * Parses the string into a list of its documents, in the arena. Their marks are those of the real lines where the
 * string is a literal block or a whole file, and else those of the string.
 */
bool embedded_parse(struct arena *arena, const struct node *string, enum yaml_reader reader, struct node *documents,
                    struct parse_error *error);

#endif
