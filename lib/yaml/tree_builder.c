#include "yaml/tree_builder.h"

#include "base/text.h"
#include "kind/kind.h"
#include "yaml/encoding.h"
#include "yaml/limits.h"

#include <stdlib.h>
#include <yaml.h>

/* The size that a value would have with its aliases expanded. In fact, aliases share their nodes. */
struct extent {
    size_t nodes, height, bytes;
};

struct anchor {
    struct node node;
    struct extent extent;
};

/* The object being built: a root or an item. */
struct current_object {
    size_t depth, start, first_repeat, alias_bytes;
    struct mark mark, unrendered;
    bool identified, wanted; /* it has an apiVersion or a kind; one of them says that gwhost reads it */
    bool oversize;
};

struct builder {
    struct tree_memory *memory;
    yaml_parser_t parser;
    yaml_event_t event;
    struct encoding_filter filter;
    struct map anchors;
    size_t anchors_defined;
    struct current_object object;
    tree_visitor visit;
    void *context;
    struct arena *arena;
    struct parse_error *error;
    size_t cursor, cursor_line; /* the start of a line of the document, and its number from 0 */
};

static inline struct mark mark_of(const struct builder *builder, yaml_mark_t mark)
{
    const struct document *document = builder->filter.document;
    struct line_mapping from = document->removed_chunks ? document_line_mapping(document, mark.line)
                                                        : (struct line_mapping){0, document->start};
    uint32_t lines = (uint32_t)mark.line - from.line;
    return (struct mark){from.mark.line + lines, (lines ? 1 : from.mark.column) + (uint32_t)mark.column};
}

static bool fail(struct builder *builder, struct mark mark, const char *message, const char *fix)
{
    *builder->error = (struct parse_error){.mark = mark, .message = message, .fix = fix};
    return false;
}

static bool fail_limit(struct builder *builder, struct mark mark, const char *message, const char *fix)
{
    *builder->error = (struct parse_error){.mark = mark, .message = message, .fix = fix, .limit = true};
    return false;
}

static bool fail_oversize(struct builder *builder)
{
    return fail_limit(builder, builder->object.mark, OBJECT_LIMIT_MESSAGE, "split it, or leave it out of the input");
}

static bool fail_parser(struct builder *builder)
{
    const yaml_parser_t *parser = &builder->parser;
    const struct encoding_filter *filter = &builder->filter;
    if (parser->error == YAML_MEMORY_ERROR)
        memory_exhausted();
    if (parser->error == YAML_READER_ERROR && filter->state == FILTER_OVER_LIMIT)
        return !builder->object.wanted
                   ? fail_limit(builder, builder->object.mark, FOREIGN_LIMIT_MESSAGE, "leave it out of the input")
                   : fail_oversize(builder);
    if (parser->error == YAML_READER_ERROR && filter->state == FILTER_CONTROL_CHARACTER)
        *builder->error = syntax_explain_control(builder->arena, filter->document, filter->offset);
    else
        *builder->error =
            syntax_explain(builder->arena, filter->document, parser->problem, mark_of(builder, parser->problem_mark),
                           parser->context, mark_of(builder, parser->context_mark));
    return false;
}

static inline bool next_event(struct builder *builder)
{
    struct current_object *object = &builder->object;
    yaml_event_delete(&builder->event);
    if (!yaml_parser_parse(&builder->parser, &builder->event))
        return fail_parser(builder);
    if (builder->event.end_mark.index + object->alias_bytes <= object->start + OBJECT_MAX)
        return true;
    object->oversize = true;
    return (object->identified && !object->wanted) || fail_oversize(builder);
}

static void restart_size(struct builder *builder)
{
    builder->object.start = builder->event.start_mark.index;
    builder->filter.allowance = FOREIGN_OBJECT_MAX;
}

/* "\0" would silently truncate the value, so it becomes the symbol for null, U+2400. */
static void show_nulls(struct arena *arena, struct node *node)
{
    struct buffer shown = {0};
    for (size_t i = 0; i < node->count; i++)
        buffer_append(&shown, node->text[i] ? node->text + i : "\xe2\x90\x80", node->text[i] ? 1 : 3);
    node->count = (uint32_t)shown.length;
    node->text = buffer_finish(&shown, arena);
}

static bool tag_resolves(const char *tag)
{
    return text_equal(tag, YAML_INT_TAG) || text_equal(tag, YAML_BOOL_TAG) || text_equal(tag, YAML_NULL_TAG) ||
           text_equal(tag, YAML_FLOAT_TAG);
}

/* libyaml does not give the indentation of a block, so its first line is compared with the document's text. */
static uint8_t block_margin(struct builder *builder, const char *text)
{
    const struct document *document = builder->filter.document;
    size_t blank = strspn(text, "\n"), line = builder->event.start_mark.line + 1 + blank, indent = 0;
    for (; !document->rest && builder->cursor_line < line && builder->cursor < document->length; builder->cursor++)
        builder->cursor_line += document->text[builder->cursor] == '\n';
    while (builder->cursor + indent < document->length && document->text[builder->cursor + indent] == ' ')
        indent++;
    size_t own = strspn(text + blank, " ");
    return indent >= own && indent - own < UINT8_MAX ? (uint8_t)(indent - own + 1) : 1;
}

static void finish_styled(struct builder *builder, struct node *node)
{
    yaml_scalar_style_t style = builder->event.data.scalar.style;
    if (style == YAML_DOUBLE_QUOTED_SCALAR_STYLE && memchr(node->text, '\0', node->count))
        show_nulls(&builder->memory->nodes, node);
    else if (style == YAML_LITERAL_SCALAR_STYLE && builder->memory->whole)
        node->margin = block_margin(builder, node->text);
}

/* The type of a key never matters, so it is not resolved. */
static inline __attribute__((always_inline)) void build_scalar(struct builder *builder, bool key, struct node *node)
{
    const char *text = (const char *)builder->event.data.scalar.value;
    const char *tag = (const char *)builder->event.data.scalar.tag;
    size_t length = builder->event.data.scalar.length;
    bool plain = builder->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    node->type = !key && (tag ? tag_resolves(tag) : plain) ? node_resolve(text, length) : NODE_STRING;
    node->count = (uint32_t)length;
    node->text = arena_text(&builder->memory->nodes, text, length);
    if (!plain)
        finish_styled(builder, node);
}

static uint64_t anchor_bit(const char *name, size_t length)
{
    return UINT64_C(1) << hash_bytes(0, name, length) % 64;
}

uint64_t tree_aliases_in(const char *text, size_t length)
{
    uint64_t bits = 0;
    for (const char *end = text + length; (text = memchr(text, '*', (size_t)(end - text)));) {
        const char *name = ++text;
        while (text < end && (ascii_alphanumeric(*text) || *text == '-' || *text == '_'))
            text++;
        bits |= text > name ? anchor_bit(name, (size_t)(text - name)) : 0;
    }
    return bits;
}

static bool build_alias(struct builder *builder, size_t depth, struct node *node, struct extent *extent)
{
    const char *name = (const char *)builder->event.data.alias.anchor;
    const struct anchor *anchor = map_get(&builder->anchors, name);
    struct document_totals *totals = &builder->memory->totals;
    if (!anchor && builder->filter.document->chunk_depth) {
        totals->unknown_aliases |= anchor_bit(name, strlen(name));
        node->type = NODE_MAPPING;
        return true;
    }
    if (!anchor)
        return fail(builder, node->mark, "not valid YAML: an unquoted * starts an alias, and no anchor has this name",
                    "put the value in quotes, or define the anchor with & earlier in the same document");
    totals->alias_nodes += anchor->extent.nodes;
    if (totals->alias_nodes > ALIAS_NODES_MAX)
        return fail_limit(builder, node->mark, ALIAS_LIMIT_MESSAGE, "use fewer aliases, or split the document");
    if (depth + anchor->extent.height > NESTING_MAX)
        return fail_limit(builder, node->mark, NESTING_LIMIT_MESSAGE, "flatten it");
    builder->object.alias_bytes += anchor->extent.bytes;
    *node = anchor->node;
    *extent = anchor->extent;
    return true;
}

static bool build(struct builder *builder, size_t depth, const char *parent, struct node *node, struct extent *extent);

/* Builds the value that starts at the current event as an object, and visits it. */
static bool build_object(struct builder *builder, size_t depth)
{
    struct tree_memory *memory = builder->memory;
    struct current_object outer = builder->object;
    struct arena before = memory->nodes;
    size_t anchors = builder->anchors_defined, alias_nodes = memory->totals.alias_nodes;
    struct node node;
    struct extent extent;

    builder->object = (struct current_object){
        .depth = depth, .first_repeat = memory->repeats.count, .mark = mark_of(builder, builder->event.start_mark)};
    restart_size(builder);
    if (depth && ++memory->totals.items > ITEMS_MAX)
        return fail_limit(builder, builder->object.mark, ITEMS_LIMIT_MESSAGE, INPUT_LIMIT_FIX);
    if (!build(builder, depth, NULL, &node, &extent))
        return false;
    const struct current_object *object = &builder->object;
    if (object->oversize && object->wanted)
        return fail_oversize(builder);
    struct parsed_object parsed = {.node = &node,
                                   .start = object->mark,
                                   .alias_nodes = memory->totals.alias_nodes - alias_nodes,
                                   .item = depth > 0,
                                   .oversize = object->oversize,
                                   .unrendered = object->unrendered};
    parsed.repeat_count = memory->repeats.count - object->first_repeat;
    parsed.repeats = parsed.repeat_count ? memory->repeats.items + object->first_repeat : NULL;
    if (!builder->visit(builder->context, &parsed) && parsed.item && anchors == builder->anchors_defined &&
        before.blocks)
        arena_rewind(&memory->nodes, &before);
    memory->repeats.count = object->first_repeat;
    builder->object = outer;
    restart_size(builder);
    return true;
}

static void identify(struct current_object *object, const struct node *key, const struct node *value)
{
    if (value->type != NODE_STRING)
        return;
    if (node_is(key, "kind")) {
        object->identified = true;
        object->wanted |= kind_find(value->text) != KIND_OTHER;
    } else if (node_is(key, "apiVersion")) {
        object->identified = true;
        object->wanted |= group_is_gateway_api(value->text);
    }
}

/* Finds mistakes in a key that libyaml accepts. */
static inline bool check_key(struct builder *builder, const struct node *mapping, const struct node *key)
{
    if (key->type == NODE_MAPPING && !builder->object.unrendered.line && key->mark.line == mapping->mark.line &&
        key->mark.column <= mapping->mark.column + 1)
        builder->object.unrendered = mapping->mark;
    if (key->type == NODE_STRING && key->text[0] == '\xc2' && key->text[1] == '\xa0')
        return fail(builder, key->mark,
                    "a no-break space (U+00A0) is used for indentation, as in text copied from the web",
                    "indent with plain spaces");
    return true;
}

/* Pops the node's children, which start at `base`, from the stack. */
static inline bool finish_collection(struct builder *builder, size_t depth, const char *parent, struct node *node,
                                     size_t base)
{
    struct tree_memory *memory = builder->memory;
    size_t count = memory->stack.count - base;
    if (!count)
        return true;
    const struct node *children = memory->stack.items + base;
    memory->stack.count = base;
    if (node->type == NODE_SEQUENCE || mapping_is_plain(children, count / 2)) {
        node->count = (uint32_t)(node->type == NODE_SEQUENCE ? count : count / 2);
        node->items = arena_duplicate(&memory->nodes, children, count * sizeof *node);
        return true;
    }
    struct mapping_context context = {parent, depth == builder->object.depth, memory->whole};
    const struct node *bad = mapping_finish(node, children, count / 2, &context, &memory->nodes, &memory->repeats);
    return !bad || fail(builder, bad->mark, "not valid YAML: the merge key << takes a mapping or a list of mappings",
                        "point the alias at a mapping");
}

/* Pushes the next child of a collection. Most are scalars without an anchor, which are built in place. */
static inline bool push_child(struct builder *builder, size_t depth, bool key, bool value, struct extent *extent)
{
    struct tree_memory *memory = builder->memory;
    if (builder->event.type == YAML_SCALAR_EVENT && !builder->event.data.scalar.anchor) {
        VECTOR_PUSH(&memory->stack, (struct node){.mark = mark_of(builder, builder->event.start_mark)});
        build_scalar(builder, key, &memory->stack.items[memory->stack.count - 1]);
        extent->nodes++;
        extent->bytes += builder->event.data.scalar.length;
        return true;
    }
    const struct node *own_key = value ? &memory->stack.items[memory->stack.count - 1] : NULL;
    struct node child;
    struct extent inner;
    if (!build(builder, depth + 1, own_key && node_is_scalar(own_key) ? own_key->text : NULL, &child, &inner))
        return false;
    extent->nodes += inner.nodes;
    extent->bytes += inner.bytes;
    if (inner.height >= extent->height)
        extent->height = inner.height + 1;
    VECTOR_PUSH(&memory->stack, child);
    return true;
}

static bool build_collection(struct builder *builder, size_t depth, const char *parent, struct node *node,
                             struct extent *extent)
{
    struct tree_memory *memory = builder->memory;
    bool mapping = builder->event.type == YAML_MAPPING_START_EVENT, top = depth == builder->object.depth;
    bool objects = !mapping && !memory->whole &&
                   (depth == 0 || (depth == 1 && !builder->object.depth && parent && text_equal(parent, "items")));
    size_t base = memory->stack.count;
    if (depth >= NESTING_MAX)
        return fail_limit(builder, node->mark, NESTING_LIMIT_MESSAGE, "flatten it");
    node->type = mapping ? NODE_MAPPING : NODE_SEQUENCE;
    extent->height = 1;

    for (bool key = mapping, value = false;; value = key, key = mapping && !key) {
        if (!next_event(builder))
            return false;
        if (builder->event.type == YAML_MAPPING_END_EVENT || builder->event.type == YAML_SEQUENCE_END_EVENT)
            break;
        if (objects ? !build_object(builder, depth + 1) : !push_child(builder, depth, key, value, extent))
            return false;
        if (objects)
            continue;
        const struct node *child = &memory->stack.items[memory->stack.count - 1];
        if (key && !check_key(builder, node, child))
            return false;
        if (value && top)
            identify(&builder->object, child - 1, child);
        if (builder->object.oversize && !top && !key)
            memory->stack.count = base;
    }
    return finish_collection(builder, depth, parent, node, base);
}

/* Builds the value that starts at the current event. */
static bool build(struct builder *builder, size_t depth, const char *parent, struct node *node, struct extent *extent)
{
    const yaml_event_t *event = &builder->event;
    *node = (struct node){.mark = mark_of(builder, event->start_mark)};
    *extent = (struct extent){.nodes = 1};
    if (event->type == YAML_ALIAS_EVENT)
        return build_alias(builder, depth, node, extent);

    const yaml_char_t *written = event->type == YAML_SCALAR_EVENT          ? event->data.scalar.anchor
                                 : event->type == YAML_MAPPING_START_EVENT ? event->data.mapping_start.anchor
                                                                           : event->data.sequence_start.anchor;
    const char *name = written ? arena_string(&builder->memory->nodes, (const char *)written) : NULL;
    if (event->type == YAML_SCALAR_EVENT)
        build_scalar(builder, false, node);
    else if (!build_collection(builder, depth, parent, node, extent))
        return false;
    if (node_is_scalar(node))
        extent->bytes = node->count;
    if (name) {
        struct anchor anchor = {*node, *extent};
        *map_slot(&builder->anchors, name) = arena_duplicate(&builder->memory->nodes, &anchor, sizeof anchor);
        builder->anchors_defined++;
        builder->memory->totals.anchors |= anchor_bit(name, strlen(name));
    }
    return true;
}

/* A chunk is one sequence, and is built at the depth that it has in its List. */
static bool build_chunk(struct builder *builder, bool first)
{
    struct node node;
    struct extent extent;
    if (!first || builder->event.type != YAML_SEQUENCE_START_EVENT)
        return fail(builder, builder->object.mark, "this chunk is not a list of items", NULL);
    return build(builder, builder->filter.document->chunk_depth - 1U, "items", &node, &extent);
}

bool tree_parse(struct tree_memory *memory, struct document *document, tree_visitor visit, void *context,
                struct arena *arena, struct parse_error *error)
{
    struct builder builder = {
        .memory = memory,
        .filter = {.document = document, .allowance = FOREIGN_OBJECT_MAX},
        .object = {.mark = document->start},
        .visit = visit,
        .context = context,
        .arena = arena,
        .error = error,
    };
    if (!yaml_parser_initialize(&builder.parser))
        memory_exhausted();
    yaml_parser_set_input(&builder.parser, encoding_filter_read, &builder.filter);
    yaml_parser_set_encoding(&builder.parser, YAML_UTF8_ENCODING);

    memory->totals = document->removed_chunks ? document->removed_chunks->totals : (struct document_totals){0};
    if (document->chunk_depth) /* arena_rewind after each item needs an existing block */
        arena_bytes(&memory->nodes, 1);
    bool ok = true;
    for (size_t roots = 0; ok && (ok = next_event(&builder)) && builder.event.type != YAML_STREAM_END_EVENT;)
        if (builder.event.type == YAML_DOCUMENT_START_EVENT)
            ok = next_event(&builder) &&
                 (document->chunk_depth ? build_chunk(&builder, !roots++) : build_object(&builder, 0));

    yaml_event_delete(&builder.event);
    yaml_parser_delete(&builder.parser);
    map_free(&builder.anchors);
    if (!memory->whole)
        arena_reset(&memory->nodes);
    memory->stack.count = memory->repeats.count = 0;
    return ok;
}

void tree_memory_free(struct tree_memory *memory)
{
    arena_free(&memory->nodes);
    free(memory->stack.items);
    free(memory->repeats.items);
}
