/* Items go into a tree by their rarest keys. A search visits only the branches whose keys the subject has. */
#include "regex/prefilter.h"

#include "base/hash_map.h"
#include "base/text.h"
#include "regex/required_literals.h"

#include <stdlib.h>

enum { DEPTH_MAX = 8, KEY_SETS_MAX = 64 };

/* The hash of a field, of its whole value, or of a literal in it. All items that require it share one. */
struct key {
    uint64_t hash;
    uint64_t lengths; /* for a field: a bit for the length of each literal that it may contain */
    size_t users;     /* among the items of the branch that is being split */
};

/* A subject that matches has at least one of these keys. */
struct key_set {
    struct key **keys;
    size_t count;
};

typedef VECTOR(struct key_set) key_set_vector;

struct item_list {
    const uint32_t *items; /* ascending */
    size_t count;
};

struct branch {
    uint64_t hash;
    struct item_list own;    /* the items that go no deeper */
    struct branch *branches; /* sorted by hash */
    size_t branch_count;
};

struct prefilter {
    struct arena *arena, scratch;
    size_t count;
    key_set_vector *key_sets; /* by item, in `scratch` */
    struct map keys;
    struct branch root;
};

/* An item on its way down the tree. */
struct placement {
    uint64_t hash; /* of the branch that it takes */
    uint64_t used; /* a bit for each of its key sets that may not be chosen again */
    uint32_t item;
};

static uint64_t literal_hash(uint64_t field, const char *text, size_t length)
{
    return hash_bytes(~field, text, length);
}

struct prefilter *prefilter_start(struct arena *arena, size_t count)
{
    struct prefilter *prefilter = ARENA_MAKE(arena, struct prefilter, arena, .count = count);
    prefilter->key_sets = count > PREFILTER_MIN ? ARENA_NEW(&prefilter->scratch, key_set_vector, count) : NULL;
    return prefilter;
}

static struct key *intern_key(struct prefilter *prefilter, uint64_t hash)
{
    struct key *key = map_get_bytes(&prefilter->keys, &hash, sizeof hash);
    if (!key) {
        key = ARENA_MAKE(prefilter->arena, struct key, .hash = hash);
        *map_slot_bytes(&prefilter->keys, &key->hash, sizeof hash) = key;
    }
    return key;
}

static struct key **add_key_set(struct prefilter *prefilter, size_t item, size_t count)
{
    struct key **keys = ARENA_NEW(&prefilter->scratch, struct key *, count);
    if (prefilter->key_sets[item].count < KEY_SETS_MAX)
        ARENA_PUSH(&prefilter->scratch, &prefilter->key_sets[item], (struct key_set){keys, count});
    return keys;
}

void prefilter_require(struct prefilter *prefilter, size_t item, uint64_t field, enum prefilter_test test,
                       const char *text)
{
    if (!prefilter->key_sets)
        return;
    struct key *first = intern_key(prefilter, test == PREFILTER_EXACT ? hash_bytes(field, text, strlen(text)) : field);
    *add_key_set(prefilter, item, 1) = first;
    if (test == PREFILTER_EXACT)
        return;
    literal_set_vector sets = regex_required_literals(&prefilter->scratch, text, test == PREFILTER_REGEX_START);
    for (size_t i = 0; i < sets.count; i++) {
        struct key **keys = add_key_set(prefilter, item, sets.items[i].count);
        for (size_t j = 0; j < sets.items[i].count; j++) {
            size_t length = strlen(sets.items[i].items[j]);
            keys[j] = intern_key(prefilter, literal_hash(field, sets.items[i].items[j], length));
            first->lengths |= UINT64_C(1) << length;
        }
    }
}

static void count_users(const struct prefilter *prefilter, const struct placement *placements, size_t count)
{
    for (int counting = 0; counting < 2; counting++) {
        for (const struct placement *placement = placements; placement < placements + count; placement++) {
            const key_set_vector *sets = &prefilter->key_sets[placement->item];
            for (size_t i = 0; i < sets->count; i++)
                for (size_t j = 0; !(placement->used >> i & 1) && j < sets->items[i].count; j++)
                    sets->items[i].keys[j]->users = counting ? sets->items[i].keys[j]->users + 1 : 0;
        }
    }
}

/* Returns the unused key set that the fewest items share, and marks it as used. Empty if none is left. */
static struct key_set take_rarest(const key_set_vector *sets, uint64_t *used)
{
    size_t best = 0, min = SIZE_MAX;
    uint64_t forks = 0;
    for (size_t i = 0; i < sets->count; i++) {
        size_t users = 0;
        for (size_t j = 0; j < sets->items[i].count; j++)
            users += sets->items[i].keys[j]->users;
        forks |= (uint64_t)(sets->items[i].count > 1) << i;
        if (!(*used >> i & 1) && users < min) {
            best = i;
            min = users;
        }
    }
    if (min == SIZE_MAX)
        return (struct key_set){0};
    /* An item goes into several branches at most once, or its copies would multiply. */
    *used |= sets->items[best].count > 1 ? forks : UINT64_C(1) << best;
    return sets->items[best];
}

static int placement_order(const void *left, const void *right)
{
    const struct placement *a = left, *b = right;
    return a->hash != b->hash ? COMPARE(a->hash, b->hash) : COMPARE(a->item, b->item);
}

/* The placements have one hash, and are sorted by item. */
static struct branch build_branch(const struct prefilter *prefilter, const struct placement *placements, size_t count,
                                  size_t depth)
{
    bool split = count > PREFILTER_MIN && depth < DEPTH_MAX;
    uint32_t *own = ARENA_NEW(prefilter->arena, uint32_t, count);
    struct branch branch = {placements->hash, {own}};
    VECTOR(struct placement) deeper = {0};
    count_users(prefilter, placements, split ? count : 0);
    for (size_t i = 0; i < count; i++) {
        struct placement from = placements[i];
        struct key_set set = split ? take_rarest(&prefilter->key_sets[from.item], &from.used) : (struct key_set){0};
        if (!set.count)
            own[branch.own.count++] = from.item;
        for (size_t j = 0; j < set.count; j++)
            VECTOR_PUSH(&deeper, (struct placement){set.keys[j]->hash, from.used, from.item});
    }
    if (!deeper.count)
        return branch;

    VECTOR(struct branch) branches = {0};
    VECTOR_SORT_UNIQUE(&deeper, placement_order);
    for (size_t start = 0, end = 0; start < deeper.count; start = end) {
        while (end < deeper.count && deeper.items[end].hash == deeper.items[start].hash)
            end++;
        VECTOR_PUSH(&branches, build_branch(prefilter, deeper.items + start, end - start, depth + 1));
    }
    branch.branches = VECTOR_FINISH(&branches, prefilter->arena);
    branch.branch_count = branches.count;
    free(deeper.items);
    return branch;
}

void prefilter_finish(struct prefilter *prefilter)
{
    struct placement *placements = memory_zeroed(prefilter->count + 1, sizeof *placements);
    for (size_t i = 0; i < prefilter->count; i++)
        placements[i].item = (uint32_t)i;
    prefilter->root = build_branch(prefilter, placements, prefilter->count, 0);
    free(placements);
    arena_adopt(prefilter->arena, prefilter->keys.entries);
    arena_free(&prefilter->scratch);
}

static const struct key *try_key(struct prefilter_search *search, uint64_t hash)
{
    const struct key *key = map_get_bytes(&search->prefilter->keys, &hash, sizeof hash);
    if (key)
        VECTOR_PUSH(&search->hashes, hash);
    return key;
}

void prefilter_search_add(struct prefilter_search *search, uint64_t field, const char *value)
{
    if (!search->prefilter->root.branch_count)
        return;
    size_t size = strlen(value);
    try_key(search, hash_bytes(field, value, size));
    const struct key *key = try_key(search, field);
    if (!key)
        return;
    char *lowered = text_lower(memcpy(buffer_reserve(&search->lowered, size), value, size + 1));
    for (size_t length = 1; key->lengths >> length; length++)
        for (size_t start = 0; key->lengths >> length & 1 && start + length <= size; start++)
            try_key(search, literal_hash(field, lowered + start, length));
}

/* Also for a branch, which starts with its hash. */
static int hash_order(const void *a, const void *b)
{
    return COMPARE(*(const uint64_t *)a, *(const uint64_t *)b);
}

static void collect_lists(struct prefilter_search *search, const struct branch *branch)
{
    VECTOR_PUSH(&search->lists, branch->own);
    for (size_t i = 0; branch->branch_count && i < search->hashes.count; i++) {
        const struct branch *next =
            bsearch(&search->hashes.items[i], branch->branches, branch->branch_count, sizeof *next, hash_order);
        if (next)
            collect_lists(search, next);
    }
}

bool prefilter_search_next(struct prefilter_search *search, size_t *item)
{
    if (!search->lists.count) {
        VECTOR_SORT_UNIQUE(&search->hashes, hash_order);
        collect_lists(search, &search->prefilter->root);
    }
    *item = search->prefilter->count;
    for (struct item_list *list = search->lists.items; list < search->lists.items + search->lists.count; list++) {
        if (list->count && *list->items < search->next)
            *list = (struct item_list){list->items + 1, list->count - 1};
        if (list->count && *list->items < *item)
            *item = *list->items;
    }
    search->next = *item + 1;
    return *item < search->prefilter->count;
}

void prefilter_search_free(struct prefilter_search *search)
{
    free(search->hashes.items);
    free(search->lists.items);
    buffer_free(&search->lowered);
}
