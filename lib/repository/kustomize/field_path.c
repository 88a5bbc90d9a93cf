#include "repository/kustomize/field_path.h"

#include "base/buffer.h"
#include "base/text.h"
#include "repository/kustomize/patch_target.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

/* A key, an index, "*", or the test of [key=value]. */
struct path_segment {
    const char *text;
    struct node wanted; /* a string for a test */
};

struct path_walk {
    struct evaluation *evaluation;
    struct path_segment segments[NESTING_MAX];
    size_t count;
    struct field_change change;
    struct mark mark;
    bool failed;
    bool uncertain; /* a regex could not be evaluated */
};

/* Splits at dots, except after a backslash and inside brackets. */
static void split(struct path_walk *walk, const struct node *path)
{
    const char *next = node_is_scalar(path) ? path->text + (*path->text == '.') : "";
    walk->mark = path->mark;
    for (; *next && walk->count < NESTING_MAX; next += *next == '.') {
        struct buffer segment = {0};
        bool bracketed = *next == '[';
        for (; *next && (*next != '.' || (bracketed && next[-1] != ']')); next++)
            buffer_add_byte(&segment, *(next += text_starts(next, "\\.")));
        char *text = buffer_finish(&segment, walk->evaluation->arena);
        bracketed = bracketed && text_ends(text, "]");
        char *equals = bracketed ? strchr(text, '=') : NULL;
        if (bracketed)
            text[strlen(text) - 1] = '\0';
        if (equals)
            *equals = '\0';
        walk->segments[walk->count++] = (struct path_segment){
            text + bracketed, equals ? node_string(equals + 1, path->mark) : node_empty(NODE_NULL, path->mark)};
    }
    walk->failed = *next || !walk->count;
}

static bool is_index(const struct path_segment *segment, uint32_t *index)
{
    return segment->wanted.type == NODE_NULL && bytes_number(segment->text, strlen(segment->text), UINT32_MAX, index);
}

static const char *tested_text(const struct path_segment *segment, const struct node *item)
{
    return *segment->text ? node_get_text(item, segment->text) : node_is_scalar(item) ? item->text : NULL;
}

const struct node *field_path_get(struct evaluation *evaluation, const struct node *root, const struct node *path)
{
    struct path_walk walk = {.evaluation = evaluation};
    split(&walk, path);
    for (const struct path_segment *segment = walk.segments; root && segment < walk.segments + walk.count; segment++) {
        uint32_t index = 0;
        if (segment->wanted.type == NODE_STRING)
            while (index < node_length(root) &&
                   text_compare(tested_text(segment, &root->items[index]), segment->wanted.text) != 0)
                index++;
        else if (text_equal(segment->text, "-") && node_length(root))
            index = root->count - 1;
        else if (!is_index(segment, &index))
            index = UINT32_MAX;
        root = index < node_length(root) ? &root->items[index]
               : index == UINT32_MAX     ? node_get(root, segment->text)
                                         : NULL;
    }
    return walk.failed ? NULL : root;
}

static bool is_for_list(const struct path_segment *segment)
{
    uint32_t index = 0;
    return segment->wanted.type == NODE_STRING || text_equal(segment->text, "*") || is_index(segment, &index);
}

static bool set(struct path_walk *walk, size_t depth, const struct node *old, struct node *result);

/* In a target, the value of [key=value] is a regex. */
static bool set_items(struct path_walk *walk, size_t depth, const struct node *old, struct node *result)
{
    struct arena *arena = walk->evaluation->arena;
    const struct path_segment *segment = &walk->segments[depth];
    size_t count = node_length(old);
    uint32_t index = 0;
    bool test = segment->wanted.type == NODE_STRING, indexed = is_index(segment, &index), changed = false;
    struct node *items = arena_duplicate(arena, old ? old->items : NULL, count * sizeof *items), item;
    struct target_regex regex = {.type = TARGET_REGEX_ABSENT};
    if (test && (count || walk->change.create))
        regex = target_regex_read(walk->evaluation, &segment->wanted, TARGET_IN_FIELD_PATH);
    walk->uncertain |= regex.type == TARGET_REGEX_UNKNOWN;
    for (size_t i = 0; i < count; i++) {
        const char *text = test ? tested_text(segment, &items[i]) : NULL;
        if ((test ? text && target_regex_matches(walk->evaluation, &regex, text) == TRISTATE_YES
                  : !indexed || i == index) &&
            set(walk, depth + 1, &old->items[i], &item)) {
            items[i] = item;
            changed = true;
        }
    }
    *result =
        (struct node){NODE_SEQUENCE, .count = (uint32_t)count, .mark = old ? old->mark : walk->mark, .items = items};
    if (changed || !walk->change.create || !(test || (indexed && index == count)))
        return changed;
    struct node seed = test && *segment->text ? node_set(arena, NULL, segment->text, segment->wanted) : segment->wanted;
    if (!set(walk, depth + 1, test ? &seed : NULL, &item))
        return false;
    *result = node_append(arena, result, item);
    return true;
}

static bool set(struct path_walk *walk, size_t depth, const struct node *old, struct node *result)
{
    if (!evaluation_spend(walk->evaluation, (2 * node_pairs(old) + node_length(old) + 1) * sizeof *old, walk->mark))
        return false;
    if (depth == walk->count) {
        *result = walk->change.make(walk->change.context, old);
        return true;
    }
    const struct path_segment *segment = &walk->segments[depth];
    if (old && old->type != (is_for_list(segment) ? NODE_SEQUENCE : NODE_MAPPING) && old->type != NODE_NULL)
        return false;
    if (is_for_list(segment))
        return set_items(walk, depth, old && old->type == NODE_SEQUENCE ? old : NULL, result);
    const struct node *key = node_find_key(old, segment->text);
    struct node value;
    if ((!key && !walk->change.create) || !set(walk, depth + 1, key ? key + 1 : NULL, &value))
        return false;
    *result = node_set(walk->evaluation->arena, old, segment->text, value);
    return true;
}

enum tristate field_path_set(struct evaluation *evaluation, struct node *root, const struct node *path,
                             struct field_change change)
{
    struct path_walk walk = {.evaluation = evaluation, .change = change};
    struct node result;
    split(&walk, path);
    bool changed = !walk.failed && set(&walk, 0, root, &result) && !walk.uncertain;
    if (changed)
        *root = result;
    return changed ? TRISTATE_YES : walk.uncertain ? TRISTATE_UNKNOWN : TRISTATE_NO;
}
