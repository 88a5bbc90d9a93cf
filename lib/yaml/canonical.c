#include "yaml/canonical.h"

#include "base/vector.h"

#include <stdlib.h>

static int key_order(const void *left, const void *right)
{
    const struct node *a = *(const struct node *const *)left, *b = *(const struct node *const *)right;
    return strcmp(node_is_scalar(a) ? a->text : "", node_is_scalar(b) ? b->text : "");
}

static void add_pairs(struct buffer *text, const struct node *mapping)
{
    VECTOR(const struct node *) keys = {0};
    for (size_t i = 0; i < mapping->count; i++)
        if (node_value(mapping, i)->type != NODE_NULL)
            VECTOR_PUSH(&keys, node_key(mapping, i));
    VECTOR_SORT(&keys, key_order);
    for (size_t i = 0; i < keys.count; i++) {
        node_add_canonical(text, keys.items[i]);
        node_add_canonical(text, keys.items[i] + 1);
    }
    free(keys.items);
}

void node_add_canonical(struct buffer *text, const struct node *node)
{
    if (!node || node->type == NODE_NULL) {
        buffer_add_byte(text, '~');
    } else if (node_is_scalar(node)) {
        buffer_add_number(text, node->count);
        buffer_add_byte(text, ':');
        buffer_append(text, node->text, node->count);
    } else {
        buffer_add_byte(text, node->type == NODE_MAPPING ? '{' : '[');
        if (node->type == NODE_MAPPING)
            add_pairs(text, node);
        for (size_t i = 0; i < node_length(node); i++)
            node_add_canonical(text, &node->items[i]);
        buffer_add_byte(text, '}');
    }
}
