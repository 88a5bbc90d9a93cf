/* Writes nodes as YAML, with libyaml's emitter. */
#ifndef GWHOST_YAML_EMIT_H
#define GWHOST_YAML_EMIT_H

#include "base/arena.h"
#include "yaml/node.h"

/* One document in block style and ASCII, without a marker, in the arena. */
char *emit_text(struct arena *arena, const struct node *root);

#endif
