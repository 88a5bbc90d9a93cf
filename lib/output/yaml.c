#include "output/yaml.h"

#include "base/text.h"

static void emit_pair(struct emitter *yaml, const char *key, const char *value, bool quoted)
{
    if (key)
        emit_scalar(yaml, key, false);
    emit_scalar(yaml, value, quoted);
}

void yaml_text(struct emitter *yaml, const char *key, const char *text)
{
    /* What starts with a digit may be a number, a date or a time in base 60 to some parser. */
    bool plain =
        (ascii_letter(*text) || *text == '_') && node_resolve(text, strlen(text)) == NODE_STRING && !strchr(text, '\n');
    emit_pair(yaml, key, text, !plain);
}

void yaml_number(struct emitter *yaml, const char *key, uint32_t number)
{
    char digits[16];
    snprintf(digits, sizeof digits, "%lu", (unsigned long)number);
    emit_pair(yaml, key, digits, false);
}

void yaml_true(struct emitter *yaml, const char *key)
{
    emit_pair(yaml, key, "true", false);
}

void yaml_open(struct emitter *yaml, const char *key, enum node_type type)
{
    if (key)
        emit_scalar(yaml, key, false);
    emit_open(yaml, type);
}

void yaml_object(struct emitter *yaml, const char *api_version, const char *kind, const char *namespace,
                 const char *name)
{
    emit_start(yaml, true);
    emit_open(yaml, NODE_MAPPING);
    yaml_text(yaml, "apiVersion", api_version);
    yaml_text(yaml, "kind", kind);
    yaml_open(yaml, "metadata", NODE_MAPPING);
    yaml_text(yaml, "name", name);
    yaml_text(yaml, "namespace", namespace);
    yaml_open(yaml, "labels", NODE_MAPPING);
    yaml_text(yaml, "app.kubernetes.io/managed-by", "gwhost");
    emit_close(yaml, NODE_MAPPING);
    emit_close(yaml, NODE_MAPPING);
    yaml_open(yaml, "spec", NODE_MAPPING);
}

void yaml_object_end(struct emitter *yaml, struct writer *writer)
{
    emit_close(yaml, NODE_MAPPING);
    emit_close(yaml, NODE_MAPPING);
    struct buffer text = emit_finish(yaml);
    fwrite(text.data, 1, text.length, writer->stream);
    buffer_free(&text);
}
