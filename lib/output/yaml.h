/* Writes Kubernetes objects as YAML. */
#ifndef GWHOST_OUTPUT_YAML_H
#define GWHOST_OUTPUT_YAML_H

#include "output/writer.h"
#include "yaml/emit.h"

/* Starts a document with its type and metadata, and opens its spec. yaml_object_end closes both, and writes it. */
void yaml_object(struct emitter *yaml, const char *api_version, const char *kind, const char *namespace,
                 const char *name);
void yaml_object_end(struct emitter *yaml, struct writer *writer);

/* In each, `key` is NULL for an item of a list. A string is quoted wherever it could be read as another type. */
void yaml_text(struct emitter *yaml, const char *key, const char *text);
void yaml_number(struct emitter *yaml, const char *key, uint32_t number);
void yaml_true(struct emitter *yaml, const char *key);

/* Starts a mapping or a list, which emit_close ends. */
void yaml_open(struct emitter *yaml, const char *key, enum node_type type);

#endif
