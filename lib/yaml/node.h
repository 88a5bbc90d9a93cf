/* A YAML or JSON value with its position. Nodes never change, so several trees may share them. */
#ifndef GWHOST_YAML_NODE_H
#define GWHOST_YAML_NODE_H

#include "base/position.h"

#include <string.h>

enum __attribute__((packed)) node_type {
    NODE_NULL,
    NODE_STRING,
    NODE_INTEGER,
    NODE_FLOAT,
    NODE_BOOLEAN,
    NODE_SEQUENCE,
    NODE_MAPPING,
};

struct node {
    enum node_type type;
    bool filled;    /* a string after variable substitution; it may be meant as a number or a boolean */
    bool file;      /* a string that is the whole text of a file */
    uint8_t margin; /* the column at which a literal block's lines start, under tree_memory.whole; else 0 */
    uint32_t count; /* bytes of a scalar, items of a sequence, pairs of a mapping */
    struct mark mark;
    union {
        const char *text;         /* of a scalar, as written; ends in NUL */
        const struct node *items; /* in a mapping, each key is followed by its value */
    };
};

/* The type of an unquoted scalar, as kubectl reads it. */
enum node_type node_resolve(const char *text, size_t length);

static inline bool node_is_scalar(const struct node *node)
{
    return node->type < NODE_SEQUENCE;
}

static inline const struct node *node_key(const struct node *mapping, size_t pair)
{
    return &mapping->items[2 * pair];
}

static inline const struct node *node_value(const struct node *mapping, size_t pair)
{
    return &mapping->items[2 * pair + 1];
}

static inline bool node_is(const struct node *node, const char *text)
{
    return node_is_scalar(node) && node->count == strlen(text) && memcmp(node->text, text, strlen(text)) == 0;
}

/* The functions below accept NULL and nodes of the wrong type, and treat them as empty. */

static inline size_t node_pairs(const struct node *node)
{
    return node && node->type == NODE_MAPPING ? node->count : 0;
}

static inline size_t node_length(const struct node *node)
{
    return node && node->type == NODE_SEQUENCE ? node->count : 0;
}

/* The length of `items`: a mapping has two for each pair. */
static inline size_t node_children(const struct node *node)
{
    return 2 * node_pairs(node) + node_length(node);
}

/* A field's value. A null field is an absent field. */
static inline const struct node *node_get(const struct node *mapping, const char *key)
{
    for (size_t i = 0; i < node_pairs(mapping); i++)
        if (node_is(node_key(mapping, i), key))
            return node_value(mapping, i)->type == NODE_NULL ? NULL : node_value(mapping, i);
    return NULL;
}

/* The text of a scalar field, or NULL. */
static inline const char *node_get_text(const struct node *mapping, const char *key)
{
    const struct node *value = node_get(mapping, key);
    return value && node_is_scalar(value) ? value->text : NULL;
}

/* The same, with NULL for an empty text too. */
static inline const char *node_get_nonempty(const struct node *mapping, const char *key)
{
    const char *text = node_get_text(mapping, key);
    return text && *text ? text : NULL;
}

/* The value at a path of keys that are joined by dots. */
const struct node *node_at(const struct node *node, const char *path);

/* The text at such a path; NULL if it is absent, empty or not a scalar. */
const char *node_nonempty_at(const struct node *node, const char *path);

/* The key of a field, even of a null one; its value follows it. */
const struct node *node_find_key(const struct node *mapping, const char *key);

/* Whether the two have the same contents, whatever the order of their keys. */
bool node_equal(const struct node *a, const struct node *b);

/* Where a field's key is; for an absent field, where the mapping is. */
struct mark node_key_mark(const struct node *mapping, const char *key);

/* Reads an integer, quoted or not; a value past the range of int64_t becomes the nearest. */
bool node_integer(const struct node *node, int64_t *value);

/* Whether the node is true, yes, on or y, in the spellings of YAML 1.1. */
bool node_true(const struct node *node);

/* "a string", "a list" and so on. */
const char *node_type_name(enum node_type type);

#endif
