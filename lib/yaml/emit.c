#include "yaml/emit.h"

#include "base/text.h"

static int collect(void *buffer, unsigned char *bytes, size_t size)
{
    buffer_append(buffer, (const char *)bytes, size);
    return 1;
}

/* `made` is the result of initialising the event. Both steps fail only for lack of memory. */
static void emit(struct emitter *emitter, yaml_event_t *event, int made)
{
    if (!made || !yaml_emitter_emit(&emitter->yaml, event))
        memory_exhausted();
}

void emit_start(struct emitter *emitter, bool marker)
{
    yaml_event_t event;
    emitter->text = (struct buffer){0};
    if (!yaml_emitter_initialize(&emitter->yaml))
        memory_exhausted();
    yaml_emitter_set_output(&emitter->yaml, collect, &emitter->text);
    yaml_emitter_set_width(&emitter->yaml, -1);
    emit(emitter, &event, yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING));
    emit(emitter, &event, yaml_document_start_event_initialize(&event, NULL, NULL, NULL, !marker));
}

void emit_scalar(struct emitter *emitter, const char *text, bool quoted)
{
    yaml_scalar_style_t style = quoted ? YAML_DOUBLE_QUOTED_SCALAR_STYLE : YAML_ANY_SCALAR_STYLE;
    yaml_event_t event;
    /* A value from the command line, or one that was cut short, need not be UTF-8. */
    emit(emitter, &event,
         yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)text, -1, 1, 1, style) ||
             yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)UTF8_REPLACEMENT, -1, 1, 1, style));
}

void emit_open(struct emitter *emitter, enum node_type type)
{
    yaml_event_t event;
    emit(emitter, &event,
         type == NODE_MAPPING ? yaml_mapping_start_event_initialize(&event, NULL, NULL, 1, YAML_BLOCK_MAPPING_STYLE)
                              : yaml_sequence_start_event_initialize(&event, NULL, NULL, 1, YAML_BLOCK_SEQUENCE_STYLE));
}

void emit_close(struct emitter *emitter, enum node_type type)
{
    yaml_event_t event;
    emit(emitter, &event,
         type == NODE_MAPPING ? yaml_mapping_end_event_initialize(&event) : yaml_sequence_end_event_initialize(&event));
}

struct buffer emit_finish(struct emitter *emitter)
{
    yaml_event_t event;
    emit(emitter, &event, yaml_document_end_event_initialize(&event, 1));
    emit(emitter, &event, yaml_stream_end_event_initialize(&event));
    yaml_emitter_delete(&emitter->yaml);
    return emitter->text;
}

/* A string is quoted wherever some parser could read it as a number, a date or a merge key. */
static void emit_node(struct emitter *emitter, const struct node *node)
{
    if (node_is_scalar(node)) {
        const char *text = node->type == NODE_NULL ? "null" : node->text;
        enum node_type plain = node_resolve(text, strlen(text));
        bool quoted = node->type == NODE_STRING &&
                      !(node->filled && (plain == NODE_INTEGER || plain == NODE_BOOLEAN)) &&
                      (plain != NODE_STRING || ascii_digit(*text) || ascii_among(*text, "<=.") || strchr(text, '\n'));
        emit_scalar(emitter, text, quoted);
        return;
    }
    emit_open(emitter, node->type);
    for (size_t i = 0; i < node_children(node); i++)
        emit_node(emitter, &node->items[i]);
    emit_close(emitter, node->type);
}

char *emit_text(struct arena *arena, const struct node *root)
{
    struct emitter emitter;
    emit_start(&emitter, false);
    emit_node(&emitter, root);
    struct buffer text = emit_finish(&emitter);
    return buffer_finish(&text, arena);
}
