#include "repository/kustomize/json_patch.h"

#include "base/text.h"
#include "yaml/node_edit.h"

enum action { ACTION_GET, ACTION_ADD, ACTION_REPLACE, ACTION_REMOVE };

struct json_change {
    struct arena *arena;
    enum action action;
    const char *path;
    struct node value; /* the value to set; afterwards, the value that was read or removed */
    const char *problem;
};

static const char *unescape(struct arena *arena, const char *token, size_t length)
{
    char *text = arena_text(arena, token, length), *next = text;
    for (size_t i = 0; i < length; i++) {
        bool escape = token[i] == '~' && ascii_among(token[i + 1], "01");
        *next++ = (char)(!escape ? token[i] : token[++i] == '1' ? '/' : '~');
    }
    *next = '\0';
    return text;
}

/* A negative index counts from the end. */
static bool read_index(const char *token, size_t count, bool adding, size_t *index)
{
    uint32_t number = 0;
    bool negative = *token == '-';
    count += adding;
    if (!(adding && text_equal(token, "-")) &&
        !bytes_number(token + negative, strlen(token + negative), UINT32_MAX, &number))
        return false;
    *index = text_equal(token, "-") ? count - 1 : negative && number ? count - number : number;
    return *index < count;
}

static struct node fail_missing(struct json_change *change, const struct node *node, const char *end)
{
    int length = (int)(end - change->path);
    change->problem = node->type == NODE_SEQUENCE
                          ? arena_format(change->arena, "there is no %.*s, since that list has %u item%s", length,
                                         change->path, (unsigned)node->count, text_plural(node->count))
                          : arena_format(change->arena, "there is no %.*s", length, change->path);
    return *node;
}

/* `rest` starts with a slash. Unlike in the RFC, "replace" may add a field, and a missing field reads as null. */
static struct node change_below(struct json_change *change, const struct node *node, const char *rest)
{
    struct arena *arena = change->arena;
    rest++;
    const char *end = rest + strcspn(rest, "/"), *token = unescape(arena, rest, (size_t)(end - rest));
    const struct node *key = node_find_key(node, token), *child = key ? key + 1 : NULL;
    bool adding = !*end && change->action == ACTION_ADD;
    size_t index = 0;
    if (node_is_scalar(node) || (node->type == NODE_SEQUENCE && !read_index(token, node->count, adding, &index)))
        return fail_missing(change, node, end);
    if (node->type == NODE_SEQUENCE && !adding)
        child = &node->items[index];
    if (!child && (*end || change->action == ACTION_REMOVE))
        return fail_missing(change, node, end);

    struct node value = *end ? change_below(change, child, end) : change->value;
    bool removing = !*end && change->action == ACTION_REMOVE;
    if (!*end && (removing || change->action == ACTION_GET))
        change->value = child ? *child : node_empty(NODE_NULL, node->mark);
    if (change->problem || change->action == ACTION_GET)
        return *node;
    if (node->type == NODE_SEQUENCE)
        return node_splice(arena, node, index, !adding, &value, !removing);
    return removing ? node_without(arena, node, token) : node_set(arena, node, token, value);
}

static bool perform(struct json_change *change, struct node *object, enum action action, const char *path)
{
    change->action = action;
    change->path = path;
    if (!path || !strchr(path, '/'))
        change->problem = "its path must look like /spec/hostnames/0";
    else
        *object = change_below(change, object, strchr(path, '/')); /* what is before the first slash is ignored */
    return !change->problem;
}

const char *json_patch_apply(struct arena *arena, struct node *object, const struct node *operation,
                             const struct node *copied)
{
    const char *name = node_get_text(operation, "op"), *path = node_get_text(operation, "path");
    const struct node *written = node_get(operation, "value");
    struct node value = written ? *written : node_empty(NODE_NULL, operation->mark), result = *object;
    struct json_change change = {arena, .value = value};
    name = name ? name : "";
    if (text_equal(name, "replace") && path && !*path) {
        result = value;
    } else if (text_equal(name, "add") || text_equal(name, "replace")) {
        perform(&change, &result, *name == 'a' ? ACTION_ADD : ACTION_REPLACE, path);
    } else if (text_equal(name, "remove")) {
        perform(&change, &result, ACTION_REMOVE, path);
    } else if (text_equal(name, "move") || text_equal(name, "copy")) {
        if (perform(&change, &result, *name == 'm' ? ACTION_REMOVE : ACTION_GET, node_get_text(operation, "from"))) {
            change.value = copied ? *copied : change.value;
            perform(&change, &result, ACTION_ADD, path);
        }
    } else if (!text_equal(name, "test")) {
        change.problem = "its op must be add, remove, replace, move, copy or test";
    } else if (perform(&change, &result, ACTION_GET, path) && !node_equal(&change.value, &value)) {
        change.problem = arena_format(arena, "the test of %s fails", path);
    }
    if (!change.problem)
        *object = result;
    return change.problem;
}
