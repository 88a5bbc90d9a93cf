/* One text for all ways to write a value. */
#ifndef GWHOST_YAML_CANONICAL_H
#define GWHOST_YAML_CANONICAL_H

#include "base/buffer.h"
#include "yaml/node.h"

/* Quotes, the order of keys and null fields make no difference; all else does. It takes NULL. */
void node_add_canonical(struct buffer *text, const struct node *node);

#endif
