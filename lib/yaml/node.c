#include "yaml/node.h"

#include "base/text.h"
#include "yaml/number.h"

static const char *const true_words[] = {"true", "True", "TRUE", "yes", "Yes", "YES", "on", "On", "ON", "y", "Y", NULL};
static const char *const false_words[] = {"false", "False", "FALSE", "no", "No", "NO",
                                          "off",   "Off",   "OFF",   "n",  "N",  NULL};
static const char *const null_words[] = {"~", "null", "Null", "NULL", NULL};

static bool among(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (text[0] == (*words)[0] && text[1] == (*words)[1] && text_equal(text, *words))
            return true;
    return false;
}

static enum node_type resolve_number(const char *text)
{
    int64_t integer = 0;
    double decimal = 0;
    if (number_integer(text, &integer))
        return NODE_INTEGER;
    return number_decimal(text, &decimal) || number_is_inf_or_nan(text) ? NODE_FLOAT : NODE_STRING;
}

enum node_type node_resolve(const char *text, size_t length)
{
    if (!length)
        return NODE_NULL;
    if (ascii_digit(*text) || *text == '-' || *text == '+' || *text == '.')
        return resolve_number(text);
    if (length > strlen("false"))
        return NODE_STRING;
    switch (ascii_lower(*text)) {
    case '~':
    case 'n':
    case 't':
    case 'f':
    case 'y':
    case 'o':
        if (among(text, null_words))
            return NODE_NULL;
        return among(text, true_words) || among(text, false_words) ? NODE_BOOLEAN : NODE_STRING;
    default:
        return NODE_STRING;
    }
}

static const struct node *find_key(const struct node *mapping, const char *name, size_t length)
{
    for (size_t i = 0; i < node_pairs(mapping); i++) {
        const struct node *key = node_key(mapping, i);
        if (key->count == length && node_is_scalar(key) && memcmp(key->text, name, length) == 0)
            return key;
    }
    return NULL;
}

const struct node *node_find_key(const struct node *mapping, const char *key)
{
    return find_key(mapping, key, strlen(key));
}

const struct node *node_at(const struct node *node, const char *path)
{
    for (size_t length = 0; node && *path; path += length + (path[length] == '.')) {
        length = strcspn(path, ".");
        const struct node *key = find_key(node, path, length);
        node = key && key[1].type != NODE_NULL ? key + 1 : NULL;
    }
    return node;
}

const char *node_nonempty_at(const struct node *node, const char *path)
{
    node = node_at(node, path);
    return node && node_is_scalar(node) && node->count ? node->text : NULL;
}

bool node_equal(const struct node *a, const struct node *b)
{
    if (a->type != b->type || (a->count != b->count && a->type != NODE_NULL))
        return false;
    if (node_is_scalar(a))
        return a->type == NODE_NULL || text_equal(a->text, b->text);
    for (size_t i = 0; a->items != b->items && i < node_length(a); i++)
        if (!node_equal(&a->items[i], &b->items[i]))
            return false;
    for (size_t i = 0; a->items != b->items && i < node_pairs(a); i++) {
        const struct node *key = node_key(a, i), *other = node_key(b, i);
        if (!node_equal(key, other))
            other = node_is_scalar(key) ? node_find_key(b, key->text) : NULL;
        if (!other || !node_equal(key + 1, other + 1))
            return false;
    }
    return true;
}

struct mark node_key_mark(const struct node *mapping, const char *key)
{
    const struct node *found = node_find_key(mapping, key);
    return found ? found->mark : mapping ? mapping->mark : (struct mark){0};
}

bool node_integer(const struct node *node, int64_t *value)
{
    if (node && node->type == NODE_FLOAT) { /* kubectl sends 80.0, 8e1 and 080 as 80 */
        double decimal = 0;
        if (!number_decimal(node->text, &decimal))
            return false;
        bool huge = decimal >= 0x1p63 || decimal <= -0x1p63;
        *value = !huge ? (int64_t)decimal : decimal < 0 ? -INT64_MAX : INT64_MAX;
        return huge || (double)*value == decimal;
    }
    if (!node || (node->type != NODE_INTEGER && node->type != NODE_STRING))
        return false;
    if (node->type == NODE_STRING && node->text[0] == '0' && node->count > 1)
        return false; /* "080" need not mean eighty, nor "010" eight */
    return number_integer(node->text, value);
}

bool node_true(const struct node *node)
{
    return node && node_is_scalar(node) && among(node->text, true_words);
}

const char *node_type_name(enum node_type type)
{
    static const char *const names[] = {"null",      "a string", "an integer", "a number",
                                        "a boolean", "a list",   "a mapping"};
    return names[type];
}
