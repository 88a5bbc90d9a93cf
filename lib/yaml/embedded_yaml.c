#include "yaml/embedded_yaml.h"

#include "base/text.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"
#include "yaml/tree_builder.h"

struct embedding {
    struct arena *arena;
    const struct node *string;
    VECTOR(struct node) documents;
    size_t weight;
    enum yaml_reader reader;
};

static struct mark real_mark(const struct node *string, struct mark mark)
{
    if (string->file)
        return (struct mark){string->mark.line + mark.line - 1, mark.column};
    if (string->margin)
        return (struct mark){string->mark.line + mark.line, mark.column + string->margin - 1};
    return string->mark;
}

static struct node relocate(const struct embedding *embedding, struct node node)
{
    const struct node *string = embedding->string;
    node.mark = real_mark(string, node.mark);
    if (node_is_scalar(&node)) {
        unsigned margin = string->file ? node.margin : node.margin + string->margin - 1U;
        node.margin = node.margin && (string->file || string->margin) && margin <= UINT8_MAX ? (uint8_t)margin : 0;
        node.filled = string->filled;
        node.text = arena_text(embedding->arena, node.text, node.count);
        return node;
    }
    size_t count = node_children(&node);
    struct node *items = ARENA_NEW(embedding->arena, struct node, count);
    for (size_t i = 0; i < count; i++)
        items[i] = relocate(embedding, node.items[i]);
    node.items = items;
    return node;
}

static bool add_document(void *context, const struct parsed_object *parsed)
{
    struct embedding *embedding = context;
    struct node root = embedding->reader == READ_BY_KUSTOMIZE
                           ? *parsed->node
                           : mapping_remerge(embedding->arena, *parsed->node, parsed->repeats, parsed->repeat_count);
    embedding->weight += parsed->oversize ? OBJECT_MAX + 1 : node_expanded_size(&root, OBJECT_MAX);
    if (root.type != NODE_NULL && embedding->weight <= OBJECT_MAX)
        ARENA_PUSH(embedding->arena, &embedding->documents, relocate(embedding, root));
    return false;
}

bool embedded_parse(struct arena *arena, const struct node *string, enum yaml_reader reader, struct node *documents,
                    struct parse_error *error)
{
    struct embedding embedding = {.arena = arena, .string = string, .reader = reader};
    struct tree_memory memory = {.whole = true};
    struct document document = {.text = string->text,
                                .length = string->count,
                                .start = {1, 1},
                                .last_line = 1 + bytes_count_lines(string->text, string->count)};
    bool parsed = tree_parse(&memory, &document, add_document, &embedding, arena, error);
    tree_memory_free(&memory);
    if (!parsed)
        error->mark = real_mark(string, error->mark);
    else if (embedding.weight > OBJECT_MAX)
        *error = (struct parse_error){string->mark, OBJECT_LIMIT_MESSAGE, "use fewer aliases, or split it", true};
    *documents = node_empty(NODE_SEQUENCE, string->mark);
    if (!parsed || embedding.weight > OBJECT_MAX)
        return false;
    documents->items = embedding.documents.items;
    documents->count = (uint32_t)embedding.documents.count;
    return true;
}
