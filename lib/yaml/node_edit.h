/* Makes edited copies of nodes. A copy shares the unchanged nodes, and new ones are in the arena. */
#ifndef GWHOST_YAML_NODE_EDIT_H
#define GWHOST_YAML_NODE_EDIT_H

#include "base/arena.h"
#include "yaml/node.h"

/* The text is not copied. */
static inline struct node node_string(const char *text, struct mark mark)
{
    return (struct node){.type = NODE_STRING, .count = (uint32_t)strlen(text), .mark = mark, .text = text};
}

/* An empty mapping or list, or a null. */
static inline struct node node_empty(enum node_type type, struct mark mark)
{
    return (struct node){.type = type, .mark = mark, .text = type == NODE_NULL ? "" : NULL};
}

/* These treat NULL, or a node of another type, as an empty mapping. */

/* Sets a field, using the key node and its position. */
struct node node_put(struct arena *arena, const struct node *mapping, struct node key, struct node value);

/* Sets a field. The key keeps its position if the new value is on the old line, and else gets that of the value. */
struct node node_set(struct arena *arena, const struct node *mapping, const char *key, struct node value);

/* The same at a path of keys that are joined by dots, making the mappings on the way. */
struct node node_set_at(struct arena *arena, const struct node *mapping, const char *path, struct node value);

/* Copies a field of `from`, if it has one. */
struct node node_copy_field(struct arena *arena, const struct node *mapping, const struct node *from, const char *key);

struct node node_without(struct arena *arena, const struct node *mapping, const char *key);

/* Replaces `removed` items of a list, starting at `index`, with `added` others. NULL is an empty list. */
struct node node_splice(struct arena *arena, const struct node *list, size_t index, size_t removed,
                        const struct node *items, size_t added);

/* Adds an item at the end of a list. */
struct node node_append(struct arena *arena, const struct node *list, struct node item);

/* Calls `change` on a copy of each scalar, keys too, and copies only what leads to one for which it returns true. */
bool node_rewrite(struct arena *arena, struct node *node, bool (*change)(void *context, struct node *scalar),
                  void *context);

enum { NODE_TOO_DEEP = 1 << 30 };

/*
 * The size in bytes with all aliases expanded. Stops counting above `max`; at least NODE_TOO_DEEP if it is nested
 * beyond the limit.
 */
size_t node_expanded_size(const struct node *node, size_t max);

#endif
