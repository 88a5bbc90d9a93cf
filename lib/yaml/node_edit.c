#include "yaml/node_edit.h"

#include "yaml/limits.h"

static struct node *spliced(struct arena *arena, const struct node *old, size_t count, size_t index, size_t removed,
                            const struct node *items, size_t added)
{
    struct node *copy = ARENA_NEW(arena, struct node, count - removed + added), *next = copy;
    for (size_t i = 0; i < index; i++)
        *next++ = old[i];
    for (size_t i = 0; i < added; i++)
        *next++ = items[i];
    for (size_t i = index + removed; i < count; i++)
        *next++ = old[i];
    return copy;
}

struct node node_put(struct arena *arena, const struct node *mapping, struct node key, struct node value)
{
    struct node result = mapping && mapping->type == NODE_MAPPING ? *mapping : node_empty(NODE_MAPPING, key.mark);
    const struct node *old = node_is_scalar(&key) ? node_find_key(&result, key.text) : NULL, pair[] = {key, value};
    size_t count = node_children(&result);
    result.items =
        spliced(arena, result.items, count, old ? (size_t)(old - result.items) : count, old ? 2 : 0, pair, 2);
    result.count += !old;
    return result;
}

struct node node_set(struct arena *arena, const struct node *mapping, const char *key, struct node value)
{
    const struct node *old = node_find_key(mapping, key);
    bool stays = old && old[1].mark.line == value.mark.line;
    return node_put(arena, mapping, stays ? *old : node_string(key, value.mark), value);
}

struct node node_set_at(struct arena *arena, const struct node *mapping, const char *path, struct node value)
{
    const char *dot = strchr(path, '.');
    if (!dot)
        return node_set(arena, mapping, path, value);
    const char *key = arena_text(arena, path, (size_t)(dot - path));
    return node_set(arena, mapping, key, node_set_at(arena, node_get(mapping, key), dot + 1, value));
}

struct node node_copy_field(struct arena *arena, const struct node *mapping, const struct node *from, const char *key)
{
    const struct node *value = node_get(from, key);
    return value ? node_put(arena, mapping, value[-1], *value) : *mapping;
}

struct node node_without(struct arena *arena, const struct node *mapping, const char *key)
{
    struct node result = *mapping;
    const struct node *old = node_find_key(mapping, key);
    if (old) {
        result.items =
            spliced(arena, mapping->items, node_children(mapping), (size_t)(old - mapping->items), 2, NULL, 0);
        result.count--;
    }
    return result;
}

struct node node_splice(struct arena *arena, const struct node *list, size_t index, size_t removed,
                        const struct node *items, size_t added)
{
    struct node result =
        list && list->type == NODE_SEQUENCE ? *list : node_empty(NODE_SEQUENCE, added ? items->mark : (struct mark){0});
    result.items = spliced(arena, result.items, result.count, index, removed, items, added);
    result.count = (uint32_t)(result.count - removed + added);
    return result;
}

struct node node_append(struct arena *arena, const struct node *list, struct node item)
{
    return node_splice(arena, list, node_length(list), 0, &item, 1);
}

bool node_rewrite(struct arena *arena, struct node *node, bool (*change)(void *context, struct node *scalar),
                  void *context)
{
    if (node_is_scalar(node))
        return change(context, node);
    struct node *copy = NULL;
    for (size_t i = 0; i < node_children(node); i++) {
        struct node child = node->items[i];
        if (!node_rewrite(arena, &child, change, context))
            continue;
        if (!copy)
            copy = arena_duplicate(arena, node->items, node_children(node) * sizeof *copy);
        copy[i] = child;
    }
    if (copy)
        node->items = copy;
    return copy != NULL;
}

static size_t add_size(const struct node *node, size_t depth, size_t weight, size_t max)
{
    weight += depth > NESTING_MAX ? NODE_TOO_DEEP : sizeof *node + (node_is_scalar(node) ? node->count : 0);
    for (size_t i = 0; weight <= max && i < node_children(node); i++)
        weight = add_size(&node->items[i], depth + 1, weight, max);
    return weight;
}

size_t node_expanded_size(const struct node *node, size_t max)
{
    return add_size(node, 0, 0, max);
}
