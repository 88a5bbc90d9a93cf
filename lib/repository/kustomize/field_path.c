#include "repository/kustomize/field_path.h"

#include "base/buffer.h"
#include "base/text.h"
#include "repository/kustomize/patch_target.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

/* A key, an index, "*", or the test of [key=value]. */
struct part {
    const char *text;
    struct node wanted; /* a string for a test */
};

struct walk {
    struct evaluation *evaluation;
    struct part parts[NESTING_MAX];
    size_t count;
    struct field_change change;
    struct mark mark;
    bool failed;
    bool uncertain; /* a regex could not be evaluated */
};

/* Splits at dots, except after a backslash and inside brackets. */
static void split(struct walk *walk, const struct node *path)
{
    const char *next = node_is_scalar(path) ? path->text + (*path->text == '.') : "";
    walk->mark = path->mark;
    for (; *next && walk->count < NESTING_MAX; next += *next == '.') {
        struct buffer part = {0};
        bool bracketed = *next == '[';
        for (; *next && (*next != '.' || (bracketed && next[-1] != ']')); next++)
            buffer_add_byte(&part, *(next += text_starts(next, "\\.")));
        char *text = buffer_finish(&part, walk->evaluation->arena);
        bracketed = bracketed && text_ends(text, "]");
        char *equals = bracketed ? strchr(text, '=') : NULL;
        if (bracketed)
            text[strlen(text) - 1] = '\0';
        if (equals)
            *equals = '\0';
        walk->parts[walk->count++] = (struct part){text + bracketed, equals ? node_string(equals + 1, path->mark)
                                                                            : node_empty(NODE_NULL, path->mark)};
    }
    walk->failed = *next || !walk->count;
}

static bool is_index(const struct part *part, uint32_t *index)
{
    return part->wanted.type == NODE_NULL && bytes_number(part->text, strlen(part->text), UINT32_MAX, index);
}

static const char *tested_text(const struct part *part, const struct node *item)
{
    return *part->text ? node_get_text(item, part->text) : node_is_scalar(item) ? item->text : NULL;
}

const struct node *field_path_get(struct evaluation *evaluation, const struct node *root, const struct node *path)
{
    struct walk walk = {.evaluation = evaluation};
    split(&walk, path);
    for (const struct part *part = walk.parts; root && part < walk.parts + walk.count; part++) {
        uint32_t index = 0;
        if (part->wanted.type == NODE_STRING)
            while (index < node_length(root) &&
                   text_compare(tested_text(part, &root->items[index]), part->wanted.text) != 0)
                index++;
        else if (text_equal(part->text, "-") && node_length(root))
            index = root->count - 1;
        else if (!is_index(part, &index))
            index = UINT32_MAX;
        root = index < node_length(root) ? &root->items[index]
               : index == UINT32_MAX     ? node_get(root, part->text)
                                         : NULL;
    }
    return walk.failed ? NULL : root;
}

static bool is_for_list(const struct part *part)
{
    uint32_t index = 0;
    return part->wanted.type == NODE_STRING || text_equal(part->text, "*") || is_index(part, &index);
}

static bool set(struct walk *walk, size_t depth, const struct node *old, struct node *result);

/* In a target, the value of [key=value] is a regex. */
static bool set_items(struct walk *walk, size_t depth, const struct node *old, struct node *result)
{
    struct arena *arena = walk->evaluation->arena;
    const struct part *part = &walk->parts[depth];
    size_t count = node_length(old);
    uint32_t index = 0;
    bool test = part->wanted.type == NODE_STRING, indexed = is_index(part, &index), changed = false;
    struct node *items = arena_duplicate(arena, old ? old->items : NULL, count * sizeof *items), item;
    struct target_regex regex = {.type = TARGET_REGEX_ABSENT};
    if (test && (count || walk->change.create))
        regex = target_regex_read(walk->evaluation, &part->wanted, TARGET_IN_FIELD_PATH);
    walk->uncertain |= regex.type == TARGET_REGEX_UNKNOWN;
    for (size_t i = 0; i < count; i++) {
        const char *text = test ? tested_text(part, &items[i]) : NULL;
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
    struct node seed = test && *part->text ? node_set(arena, NULL, part->text, part->wanted) : part->wanted;
    if (!set(walk, depth + 1, test ? &seed : NULL, &item))
        return false;
    *result = node_append(arena, result, item);
    return true;
}

static bool set(struct walk *walk, size_t depth, const struct node *old, struct node *result)
{
    if (!evaluation_spend(walk->evaluation, (2 * node_pairs(old) + node_length(old) + 1) * sizeof *old, walk->mark))
        return false;
    if (depth == walk->count) {
        *result = walk->change.make(walk->change.context, old);
        return true;
    }
    const struct part *part = &walk->parts[depth];
    if (old && old->type != (is_for_list(part) ? NODE_SEQUENCE : NODE_MAPPING) && old->type != NODE_NULL)
        return false;
    if (is_for_list(part))
        return set_items(walk, depth, old && old->type == NODE_SEQUENCE ? old : NULL, result);
    const struct node *key = node_find_key(old, part->text);
    struct node value;
    if ((!key && !walk->change.create) || !set(walk, depth + 1, key ? key + 1 : NULL, &value))
        return false;
    *result = node_set(walk->evaluation->arena, old, part->text, value);
    return true;
}

enum tristate field_path_set(struct evaluation *evaluation, struct node *root, const struct node *path,
                             struct field_change change)
{
    struct walk walk = {.evaluation = evaluation, .change = change};
    struct node result;
    split(&walk, path);
    bool changed = !walk.failed && set(&walk, 0, root, &result) && !walk.uncertain;
    if (changed)
        *root = result;
    return changed ? TRISTATE_YES : walk.uncertain ? TRISTATE_UNKNOWN : TRISTATE_NO;
}
