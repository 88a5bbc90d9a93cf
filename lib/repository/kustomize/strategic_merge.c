#include "repository/kustomize/strategic_merge.h"

#include "base/hash_map.h"
#include "base/text.h"
#include "yaml/node_edit.h"

#define DIRECTIVE "$patch"

enum { FEW_PAIRS = 16 };

struct merger {
    struct arena *arena;
    bool patch; /* else Helm values, which have no directives and allow any change of type */
    const struct node *clash;
};

bool merge_deletes(const struct node *patch)
{
    return text_compare(node_get_text(patch, DIRECTIVE), "delete") == 0;
}

static struct node merge(struct merger *merger, const struct node *old, const struct node *later);

static struct node merge_mappings(struct merger *merger, const struct node *old, const struct node *later)
{
    size_t count = node_pairs(old);
    struct node *items = ARENA_NEW(merger->arena, struct node, 2 * (count + later->count));
    struct node result = {NODE_MAPPING, .count = (uint32_t)count, .mark = count ? old->mark : later->mark,
                          .items = items};
    struct map keys = {0};
    for (size_t i = 0; i < 2 * count; i++) {
        items[i] = old->items[i];
        if (later->count > FEW_PAIRS && i % 2 == 0 && node_is_scalar(&items[i]))
            *map_slot(&keys, items[i].text) = &items[i];
    }
    for (const struct node *key = later->items, *end = key + (size_t)2 * later->count; key != end; key += 2) {
        if (!node_is_scalar(key) || (merger->patch && node_is(key, DIRECTIVE)))
            continue;
        const struct node *same =
            later->count > FEW_PAIRS ? map_get(&keys, key->text) : node_find_key(&result, key->text);
        struct node *pair = &items[same ? (size_t)(same - items) : 2 * count++];
        struct node value = merge(merger, same ? same + 1 : NULL, key + 1);
        if (!same || value.mark.line != same[1].mark.line)
            pair[0] = *key;
        pair[1] = value;
    }
    map_free(&keys);
    result.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (items[2 * i + 1].type == NODE_NULL && merger->patch)
            continue;
        memmove(&items[(size_t)2 * result.count++], &items[2 * i], 2 * sizeof *items);
    }
    return result;
}

static struct node merge(struct merger *merger, const struct node *old, const struct node *later)
{
    if (later->type == NODE_NULL || (merger->patch && merge_deletes(later)))
        return node_empty(NODE_NULL, later->mark);
    if (merger->patch && old && old->type != NODE_NULL && old->type != later->type &&
        !(node_is_scalar(old) && node_is_scalar(later))) {
        merger->clash = later;
        return *old;
    }
    if (later->type != NODE_MAPPING)
        return *later;
    bool replaces = merger->patch && text_compare(node_get_text(later, DIRECTIVE), "replace") == 0;
    return later->count ? merge_mappings(merger, replaces ? NULL : old, later) : old && node_pairs(old) ? *old : *later;
}

const struct node *merge_patch(struct arena *arena, struct node *object, const struct node *patch)
{
    struct merger merger = {arena, .patch = true};
    if (text_compare(node_get_text(patch, DIRECTIVE), "replace") != 0) /* Kustomize drops the result of that */
        *object = merge(&merger, object, patch);
    return merger.clash;
}

struct node merge_values(struct arena *arena, const struct node *earlier, const struct node *later)
{
    return merge(&(struct merger){.arena = arena}, earlier, later);
}
