/* Follows pkg/strvals of Helm. */
#include "repository/helm/set_value.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "yaml/node_edit.h"

enum { SET_INDEX_MAX = 65536, SET_DEPTH_MAX = 30 };

struct assignment {
    struct evaluation *evaluation;
    const struct parsed_file *defaults; /* the chart's values.yaml, unless it is also given as a layer; or NULL */
    struct node value;
};

/* Reads up to one of `stops` that is not escaped. A variable is one piece, since its value is not known. */
static const char *read_until(struct arena *arena, const char **next, const char *stops)
{
    struct buffer text = {0};
    while (**next && !ascii_among(**next, stops)) {
        size_t length = variable_length(*next);
        *next += **next == '\\' && (*next)[1];
        buffer_append(&text, *next, length ? length : 1);
        *next += length ? length : 1;
    }
    return buffer_finish(&text, arena);
}

/* A number with a leading zero or a fraction stays a string. */
static struct node read_scalar(const char *text, enum set_option option, struct mark mark)
{
    struct node value = node_string(text, mark);
    const char *digits = text + ascii_among(*text, "+-");
    value.filled = option == SET_TYPED && variable_find(text);
    if (option != SET_TYPED)
        return value;
    if (text_equal_folded(text, "null"))
        return node_empty(NODE_NULL, mark);
    if (text_equal_folded(text, "true") || text_equal_folded(text, "false")) {
        value = node_string(text_equal_folded(text, "true") ? "true" : "false", mark);
        value.type = NODE_BOOLEAN;
    } else if (*digits && !digits[strspn(digits, "0123456789")] && (*text != '0' || !text[1])) {
        value.type = NODE_INTEGER;
    }
    return value;
}

static bool read_value(struct arena *arena, const struct node *written, enum set_option option, struct node *value)
{
    const char *next = written->text;
    if (*next != '{' || variable_length(next)) {
        *value = read_scalar(read_until(arena, &next, ","), option, written->mark);
        return !*next;
    }
    VECTOR(struct node) items = {0};
    do {
        next++;
        ARENA_PUSH(arena, &items, read_scalar(read_until(arena, &next, ",}"), option, written->mark));
    } while (*next == ',');
    *value = (struct node){NODE_SEQUENCE, .count = (uint32_t)items.count, .mark = written->mark, .items = items.items};
    return text_equal(next, "}");
}

static bool set_key(const struct assignment *assignment, const char *path, struct node *node, size_t depth);

/* Helm sets the user's values first and adds the chart's defaults later, so a list of those is replaced whole. */
static bool is_default(const struct assignment *assignment, const struct node *list)
{
    const struct parsed_file *defaults = assignment->defaults;
    return defaults && list->mark.line > defaults->offset && list->mark.line - defaults->offset <= defaults->line_count;
}

/* `rest` is what follows a key or an index. */
static bool set_below(const struct assignment *assignment, const char *rest, struct node *node, size_t depth)
{
    struct mark mark = assignment->value.mark;
    uint32_t index = 0;
    size_t length = strcspn(rest, "]");
    if (!*rest) {
        *node = assignment->value;
        return true;
    }
    if (depth == SET_DEPTH_MAX)
        return false;
    if (*rest == '.')
        return set_key(assignment, rest + 1, node, depth + 1);
    if (*rest != '[' || !rest[length] || !bytes_number(rest + 1, length - 1, SET_INDEX_MAX, &index))
        return false;
    size_t kept = is_default(assignment, node) ? 0 : node_length(node), count = index < kept ? kept : index + 1;
    if (!evaluation_spend(assignment->evaluation, count * sizeof *node, mark))
        return false;
    struct node *items = ARENA_NEW(assignment->evaluation->arena, struct node, count);
    for (size_t i = 0; i < count; i++)
        items[i] = i < kept ? node->items[i] : node_empty(NODE_NULL, mark);
    *node = (struct node){NODE_SEQUENCE, .count = (uint32_t)count, .mark = kept ? node->mark : mark, .items = items};
    return set_below(assignment, rest + length + 1, &items[index], depth + 1);
}

static bool set_key(const struct assignment *assignment, const char *path, struct node *node, size_t depth)
{
    struct arena *arena = assignment->evaluation->arena;
    const char *key = read_until(arena, &path, ".[,=");
    const struct node *old = node_get(node, key);
    struct node value = old ? *old : node_empty(NODE_NULL, assignment->value.mark);
    if (!*key || !evaluation_spend(assignment->evaluation, (node_children(node) + 2) * sizeof *node, value.mark) ||
        !set_below(assignment, path, &value, depth))
        return false;
    *node = node_set(arena, node, key, value);
    return true;
}

void release_set_option(struct evaluation *evaluation, struct release *release, enum set_option option,
                        const char *path, const struct node *value, struct file_entry *file)
{
    struct arena *arena = evaluation->arena;
    const struct file_entry *defaults =
        release->folder ? entry_file(&evaluation->tree, release->folder, "values.yaml") : NULL;
    for (const struct values_layer *layer = release->layers;
         defaults && layer && evaluation_spend(evaluation, 1, value->mark); layer = layer->earlier)
        defaults = layer->type == LAYER_FILE && layer->file == defaults ? NULL : defaults;
    struct assignment assignment = {evaluation, defaults ? defaults->contents : NULL, *value};
    release->layers =
        ARENA_MAKE(arena, struct values_layer, LAYER_PARAMETER, .file = file, .option = option,
                   .node = arena_duplicate(arena, value, sizeof *value), .path = path, .earlier = release->layers);
    release->uncertain |= (option != SET_FILE && !read_value(arena, value, option, &assignment.value)) ||
                          !set_key(&assignment, path, &release->values, 0);
}
