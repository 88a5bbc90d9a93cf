/* Writes YAML in block style and ASCII, with libyaml's emitter. */
#ifndef GWHOST_YAML_EMIT_H
#define GWHOST_YAML_EMIT_H

#include "base/buffer.h"
#include "yaml/node.h"

#include <yaml.h>

/* Writes one document. It must not move between emit_start and emit_finish. */
struct emitter {
    yaml_emitter_t yaml;
    struct buffer text;
};

/* With `marker`, the document starts with "---". */
void emit_start(struct emitter *emitter, bool marker);

/* Without `quoted`, libyaml quotes only what its syntax requires. Text that is not UTF-8 becomes U+FFFD. */
void emit_scalar(struct emitter *emitter, const char *text, bool quoted);

/* `type` is NODE_MAPPING or NODE_SEQUENCE. */
void emit_open(struct emitter *emitter, enum node_type type);
void emit_close(struct emitter *emitter, enum node_type type);

/* Returns the document, which the caller frees with buffer_free. */
struct buffer emit_finish(struct emitter *emitter);

/* A whole document without a marker, in the arena. */
char *emit_text(struct arena *arena, const struct node *root);

#endif
