#include "yaml/merge_keys.h"

#include "base/hash_map.h"
#include "yaml/node_edit.h"

/* Comparing mappings in any key order takes quadratic time, so larger values count as different. */
enum { FEW_PAIRS = 16, COMPARED_MAX = 32 << 10 };

struct mapping_builder {
    struct node *items;
    size_t pairs;
    bool many;
    struct map keys; /* used when there are many */
    bool joined;
    const struct mapping_context *context;
    repeat_vector *repeats;
};

static inline bool same_key(const struct node *a, const struct node *b)
{
    return a->count == b->count && node_is_scalar(a) && node_is_scalar(b) && a->text[0] == b->text[0] &&
           memcmp(a->text, b->text, a->count) == 0;
}

/* Adds a pair, or returns the key that it repeats. */
static inline struct node *add_pair(struct mapping_builder *builder, const struct node *key)
{
    struct node *added = &builder->items[2 * builder->pairs];
    if (node_is_scalar(key) && builder->many) {
        void **slot = map_slot_bytes(&builder->keys, key->text, key->count);
        if (*slot)
            return *slot;
        *slot = added;
    } else if (node_is_scalar(key)) {
        for (struct node *other = builder->items; other < added; other += 2)
            if (same_key(other, key))
                return other;
    }
    added[0] = key[0];
    added[1] = key[1];
    builder->pairs++;
    return NULL;
}

/* The mappings that a pair merges in, in order of precedence. */
static size_t merge_sources(const struct node *key, const struct node **sources)
{
    const struct node *value = key + 1;
    *sources = value->type == NODE_SEQUENCE ? value->items : value;
    return value->type == NODE_SEQUENCE ? value->count : 1;
}

static bool same_value(const struct node *a, const struct node *b)
{
    return (node_is_scalar(a) || node_expanded_size(a, COMPARED_MAX) <= COMPARED_MAX) && node_equal(a, b);
}

static bool starts_object(const struct node *key)
{
    return node_is(key, "kind") || node_is(key, "apiVersion");
}

static void add_repeat(struct mapping_builder *builder, const struct node *key, const struct node *value,
                       const struct node *other, enum repeat_type type)
{
    VECTOR_PUSH(builder->repeats, (struct repeat){*key, *value, other->mark, builder->context->parent,
                                                  builder->context->top_level, type});
}

static void repeat_pair(struct mapping_builder *builder, struct node *first, const struct node *key)
{
    /* The items of a List are visited and dropped one by one, so they cannot be compared. */
    bool same = !node_is(key, "items") && same_value(first + 1, key + 1);
    add_repeat(builder, key, key + 1, first, same ? REPEAT_SAME_VALUE : REPEAT_OTHER_VALUE);
    builder->joined |= builder->context->top_level && starts_object(key);
    if (!same && !builder->joined)
        memcpy(first, key, 2 * sizeof *key);
}

/* Adds the pairs of one <<. `taken` marks the keys that a later pair or an earlier source has set. */
static void merge_pairs(struct mapping_builder *builder, const struct node *merge, bool *taken)
{
    const struct node *sources = NULL;
    for (size_t i = 0; i < merge_sources(merge, &sources); i++) {
        for (size_t pair = 0; pair < sources[i].count; pair++) {
            const struct node *key = node_key(&sources[i], pair);
            struct node *own = add_pair(builder, key);
            size_t index = own ? (size_t)(own - builder->items) / 2 : builder->pairs - 1;
            if (own && !taken[index] && !same_value(own + 1, key + 1)) {
                add_repeat(builder, own, key + 1, merge, REPEAT_BY_MERGE);
                if (!builder->context->kustomize)
                    memcpy(own, key, 2 * sizeof *key);
            }
            taken[index] = true;
        }
    }
}

/* kubectl applies pairs and merges in the order in which they are written, so the last one to set a key wins. */
static void merge_all(struct mapping_builder *builder, const struct node *written, size_t pairs, bool *taken)
{
    const struct node *later = NULL;
    for (size_t i = pairs; i--;) {
        const struct node *key = &written[2 * i];
        if (node_is(key, "<<")) {
            if (later)
                add_repeat(builder, later, later + 1, key, REPEAT_MERGE_KEY);
            merge_pairs(builder, key, taken);
            later = key;
        } else if (node_is_scalar(key)) {
            taken[(add_pair(builder, key) - builder->items) / 2] = true;
        }
    }
}

bool mapping_is_plain(const struct node *written, size_t pairs)
{
    if (pairs > FEW_PAIRS)
        return false;
    for (const struct node *key = written; key < written + 2 * pairs; key += 2) {
        if (node_is(key, "<<"))
            return false;
        for (const struct node *other = written; other < key; other += 2)
            if (same_key(other, key))
                return false;
    }
    return true;
}

const struct node *mapping_finish(struct node *mapping, const struct node *written, size_t pairs,
                                  const struct mapping_context *context, struct arena *arena, repeat_vector *repeats)
{
    const struct node *end = written + 2 * pairs, *sources = NULL;
    size_t max = pairs;
    for (const struct node *key = written; key < end; key += 2) {
        for (size_t i = 0; node_is(key, "<<") && i < merge_sources(key, &sources); i++) {
            if (sources[i].type != NODE_MAPPING)
                return &sources[i];
            max += sources[i].count;
        }
    }

    struct mapping_builder builder = {.items = ARENA_NEW(arena, struct node, 2 * max),
                                      .many = max > FEW_PAIRS,
                                      .context = context,
                                      .repeats = repeats};
    for (const struct node *key = written; key < end; key += 2) {
        struct node *first = node_is(key, "<<") ? NULL : add_pair(&builder, key);
        if (first)
            repeat_pair(&builder, first, key);
    }
    if (max > pairs)
        merge_all(&builder, written, pairs, ARENA_NEW(arena, bool, max));
    if (builder.many)
        map_free(&builder.keys);
    mapping->items = builder.items;
    mapping->count = (uint32_t)builder.pairs;
    return NULL;
}

/* `merges` maps the position of a key to its repeat. A pair keeps that position in every alias of it. */
static bool remerge(struct arena *arena, struct node *node, const struct map *merges)
{
    size_t slots = node_children(node);
    struct node *copy = NULL;
    for (size_t i = 0; i < slots; i++) {
        const struct repeat *repeat = node->type == NODE_MAPPING && i % 2
                                          ? map_get_bytes(merges, &node->items[i - 1].mark, sizeof node->mark)
                                          : NULL;
        struct node child = repeat ? repeat->value : node->items[i];
        if (!repeat && !remerge(arena, &child, merges))
            continue;
        copy = copy ? copy : arena_duplicate(arena, node->items, slots * sizeof *copy);
        copy[i] = child;
    }
    if (copy)
        node->items = copy;
    return copy != NULL;
}

struct node mapping_remerge(struct arena *arena, struct node root, const struct repeat *repeats, size_t count)
{
    struct map merges = {0};
    for (size_t i = 0; i < count; i++)
        if (repeats[i].type == REPEAT_BY_MERGE)
            *map_slot_bytes(&merges, &repeats[i].key.mark, sizeof root.mark) =
                arena_duplicate(arena, &repeats[i], sizeof *repeats);
    if (merges.count)
        remerge(arena, &root, &merges);
    map_free(&merges);
    return root;
}

const struct repeat *repeats_find_joined_objects(const struct repeat *repeats, size_t count)
{
    const struct repeat *first = NULL;
    bool starts = false, differs = false;
    for (size_t i = 0; i < count; i++) {
        if (!repeats[i].top_level || repeats[i].type == REPEAT_BY_MERGE)
            continue;
        first = first ? first : &repeats[i];
        starts |= starts_object(&repeats[i].key) || node_is(&repeats[i].key, "items");
        differs |= repeats[i].type == REPEAT_OTHER_VALUE;
    }
    return starts && differs ? first : NULL;
}

bool repeats_lose_value(const struct repeat *repeats, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (repeats[i].type == REPEAT_OTHER_VALUE)
            return true;
    return false;
}
