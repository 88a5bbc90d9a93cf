#include "yaml/field_table.h"

#include "base/buffer.h"
#include "base/text.h"

#include <strings.h>

struct key {
    const char *text;
    size_t length;
    const char *value; /* NULL if any fits */
};

struct match {
    enum field_class class;
    const struct field_row *inner; /* the row for the fields inside it, or NULL */
};

/* `values` has the form a|b. */
static bool value_fits(const char *values, const char *end, const char *value)
{
    for (const char *bar = NULL; values < end; values = bar + 1) {
        bar = memchr(values, '|', (size_t)(end - values));
        bar = bar ? bar : end;
        if (strlen(value) == (size_t)(bar - values) && !strncasecmp(values, value, strlen(value)))
            return true;
    }
    return false;
}

/* The item of the list for this key and value, or NULL. Sets `named` if an item has the key. */
static const char *find_name(const struct field_table *table, const char *list, struct key key, bool *named)
{
    for (const char *item = list; item; item = strchr(item, ',')) {
        while (*item == ',' || *item == ' ')
            item++;
        if (ascii_lower(*item) != ascii_lower(*key.text)) /* gwhost-diff asks for each field of each Route */
            continue;
        size_t length = strcspn(item, ", ");
        if (!length || length < key.length || (length > key.length && item[key.length] != '=') ||
            (table->ignore_case ? strncasecmp : strncmp)(item, key.text, key.length) != 0)
            continue;
        *named = true;
        if (length == key.length || !key.value || value_fits(item + key.length + 1, item + length, key.value))
            return item;
    }
    return NULL;
}

static const struct field_row *inner_row(const struct field_table *table, const struct field_row *outer,
                                         const char *name, size_t length)
{
    size_t outer_length = strlen(outer->path), start = outer_length + (outer_length > 0);
    for (const struct field_row *row = table->rows; row->path; row++)
        if (*row->path == *(start ? outer->path : name) && !strncmp(row->path, outer->path, outer_length) &&
            (!start || row->path[outer_length] == '.') && !strncmp(row->path + start, name, length) &&
            !row->path[start + length])
            return row;
    return NULL;
}

static struct match match_key(const struct field_table *table, const struct field_row *row, struct key key)
{
    bool named = false;
    const char *name = find_name(table, row->evaluated, key, &named);
    if (name)
        return (struct match){FIELD_EVALUATED, inner_row(table, row, name, key.length)};
    if (find_name(table, row->harmless, key, &named))
        return (struct match){FIELD_HARMLESS};
    if (find_name(table, row->unevaluated, key, &named) || named)
        return (struct match){FIELD_UNEVALUATED};
    return key.length == 1 && *key.text == '*' ? (struct match){FIELD_UNLISTED}
                                               : match_key(table, row, (struct key){"*", 1, key.value});
}

enum field_class field_classify(const struct field_table *table, const char *path, const char *value)
{
    for (const struct field_row *row = table->rows;;) {
        size_t length = strcspn(path, ".");
        struct match match = match_key(table, row, (struct key){path, length, path[length] ? NULL : value});
        if (!match.inner || !path[length])
            return match.class;
        row = match.inner;
        path += length + 1;
    }
}

struct field_walk {
    const struct field_table *table;
    field_visitor *visit;
    void *context;
    struct buffer path;
};

static void walk_fields(struct field_walk *walk, const struct field_row *row, const struct node *node)
{
    size_t outer = walk->path.length;
    for (size_t i = 0; i < node_length(node); i++)
        walk_fields(walk, row, &node->items[i]);
    for (size_t i = 0; i < node_pairs(node); i++, walk->path.length = outer) {
        const struct node *key = node_key(node, i), *value = key + 1;
        if (!node_is_scalar(key) || value->type == NODE_NULL || !value->count)
            continue;
        struct match match =
            match_key(walk->table, row, (struct key){key->text, key->count, node_is_scalar(value) ? value->text : ""});
        buffer_join(&walk->path, ".", key->text);
        if (match.class < FIELD_HARMLESS)
            walk->visit(walk->context, buffer_text(&walk->path), key);
        else if (match.inner)
            walk_fields(walk, match.inner, value);
    }
}

void fields_visit_unevaluated(const struct field_table *table, const struct node *node, field_visitor *visit,
                              void *context)
{
    struct field_walk walk = {table, visit, context};
    walk_fields(&walk, table->rows, node);
    buffer_free(&walk.path);
}
