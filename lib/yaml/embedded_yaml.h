/* Parses YAML inside a string, such as a patch or the values of a chart. */
#ifndef GWHOST_YAML_EMBEDDED_YAML_H
#define GWHOST_YAML_EMBEDDED_YAML_H

#include "yaml/node.h"
#include "yaml/syntax_errors.h"

/* They differ when a key comes before a << that also sets it. Helm behaves like kubectl. */
enum yaml_reader { READ_BY_KUBECTL, READ_BY_KUSTOMIZE, YAML_READERS };

/*
 * Parses the string into a list of documents, in the arena. If the string is a literal block or a whole file, nodes get
 * their real positions; otherwise they get the position of the string.
 */
bool embedded_parse(struct arena *arena, const struct node *string, enum yaml_reader reader, struct node *documents,
                    struct parse_error *error);

#endif
