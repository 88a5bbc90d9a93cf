/* Serialises a node so that equal values give equal text. Stored fingerprints depend on every byte of the format. */
#ifndef GWHOST_YAML_CANONICAL_H
#define GWHOST_YAML_CANONICAL_H

#include "base/buffer.h"
#include "yaml/node.h"

/* Ignores quoting, the order of keys and null fields. `node` may be NULL. */
void node_add_canonical(struct buffer *text, const struct node *node);

#endif
