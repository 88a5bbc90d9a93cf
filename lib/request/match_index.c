#include "request/match_index.h"

#include "request/match_key.h"

#include <stdlib.h>

enum { DEPTH_MAX = 8, KEY_SETS_MAX = 64 };

/* The members that demand the clues on the way here. */
struct branch {
    uint64_t hash;           /* of the last of those clues */
    uint32_t *ranks;         /* of those that go no further, rising */
    struct branch *branches; /* by hash */
    uint32_t rank_count, branch_count;
};

struct match_index {
    const struct candidate *const *members;
    size_t count;
    struct match_key_table key_table;
    struct branch root;
};

/* A member on its way down the tree. */
struct placing {
    uint64_t hash;  /* of the branch that it takes */
    uint64_t spent; /* a bit for each demand that is of no more use */
    uint32_t rank;
};

struct builder {
    struct arena *arena;
    const key_set_vector *key_sets; /* by rank */
};

/* The first demand from `next` on that is not spent, or the count of them. */
static size_t next_key_set(const key_set_vector *key_sets, uint64_t spent, size_t next)
{
    while (next < key_sets->count && spent >> next & 1)
        next++;
    return next;
}

/* Sets each clue's tally to the number of these members that demand it. */
static void tally_keys(const struct builder *builder, const struct placing *placings, size_t count)
{
    for (int counting = 0; counting < 2; counting++) {
        for (const struct placing *placing = placings; placing < placings + count; placing++) {
            const key_set_vector *key_sets = &builder->key_sets[placing->rank];
            for (size_t i = 0; (i = next_key_set(key_sets, placing->spent, i)) < key_sets->count; i++)
                for (size_t j = 0; j < key_sets->items[i].count; j++)
                    key_sets->items[i].items[j]->tally = counting ? key_sets->items[i].items[j]->tally + 1 : 0;
        }
    }
}

/* The demand that the fewest others share, which is then spent; NULL if none is left. */
static const match_key_vector *take_rarest(const key_set_vector *key_sets, uint64_t *spent)
{
    size_t best = 0, min = SIZE_MAX;
    uint64_t forks = 0;
    for (size_t i = 0; (i = next_key_set(key_sets, *spent, i)) < key_sets->count; i++) {
        size_t shared = 0;
        for (size_t j = 0; j < key_sets->items[i].count; j++)
            shared += key_sets->items[i].items[j]->tally;
        forks |= (uint64_t)(key_sets->items[i].count > 1) << i;
        if (shared < min) {
            best = i;
            min = shared;
        }
    }
    if (min == SIZE_MAX)
        return NULL;
    /* A member takes several branches at most once, or its copies would multiply. */
    *spent |= key_sets->items[best].count > 1 ? forks : UINT64_C(1) << best;
    return &key_sets->items[best];
}

static int placing_order(const void *left, const void *right)
{
    const struct placing *a = left, *b = right;
    return a->hash != b->hash ? COMPARE(a->hash, b->hash) : COMPARE(a->rank, b->rank);
}

/* `placings` are by rank. */
static void fill(const struct builder *builder, struct branch *branch, const struct placing *placings, size_t count,
                 size_t depth)
{
    bool divide = count > MATCH_INDEX_MIN && depth < DEPTH_MAX;
    VECTOR(uint32_t) staying = {0};
    VECTOR(struct placing) going = {0};
    if (divide)
        tally_keys(builder, placings, count);
    for (size_t i = 0; i < count; i++) {
        struct placing placing = placings[i];
        const match_key_vector *key_set = divide ? take_rarest(&builder->key_sets[placing.rank], &placing.spent) : NULL;
        if (!key_set)
            VECTOR_PUSH(&staying, placing.rank);
        for (size_t j = 0; key_set && j < key_set->count; j++)
            VECTOR_PUSH(&going, (struct placing){key_set->items[j]->hash, placing.spent, placing.rank});
    }
    branch->ranks = VECTOR_SETTLE(&staying, builder->arena);
    branch->rank_count = (uint32_t)staying.count;

    VECTOR(struct branch) branches = {0};
    VECTOR_SORT_UNIQUE(&going, placing_order);
    for (size_t start = 0, end = 0; start < going.count; start = end) {
        struct branch next = {.hash = going.items[start].hash};
        while (end < going.count && going.items[end].hash == next.hash)
            end++;
        fill(builder, &next, going.items + start, end - start, depth + 1);
        VECTOR_PUSH(&branches, next);
    }
    branch->branches = VECTOR_SETTLE(&branches, builder->arena);
    branch->branch_count = (uint32_t)branches.count;
    free(going.items);
}

const struct match_index *match_index_build(const struct candidate *const *members, size_t count,
                                            struct matcher *matcher, struct arena *arena)
{
    struct match_index *match_index = ARENA_NEW(arena, struct match_index, 1);
    *match_index = (struct match_index){members, count, .key_table = {.arena = arena}};
    struct arena scratch = {0};
    key_set_vector *key_sets = ARENA_NEW(&scratch, key_set_vector, count);
    struct placing *placings = ARENA_NEW(&scratch, struct placing, count);
    for (size_t i = 0; i < count; i++) {
        key_sets[i] = match_keys_of_match(&match_index->key_table, matcher, members[i], &scratch);
        key_sets[i].count = key_sets[i].count < KEY_SETS_MAX ? key_sets[i].count : KEY_SETS_MAX;
        placings[i].rank = (uint32_t)i;
    }
    fill(&(struct builder){arena, key_sets}, &match_index->root, placings, count, 0);
    arena_adopt(arena, match_index->key_table.by_hash.entries);
    arena_free(&scratch);
    return match_index;
}

struct descent {
    const struct match_index *match_index;
    match_key_vector keys; /* of the request */
    match_index_test test;
    void *context;
    size_t best; /* a rank, or the count of members */
};

static int branch_order(const void *hash, const void *branch)
{
    return COMPARE(*(const uint64_t *)hash, ((const struct branch *)branch)->hash);
}

static void descend(struct descent *descent, const struct branch *branch)
{
    for (size_t i = 0; branch->branch_count && i < descent->keys.count; i++) {
        const struct branch *next =
            bsearch(&descent->keys.items[i]->hash, branch->branches, branch->branch_count, sizeof *next, branch_order);
        if (next)
            descend(descent, next);
    }
    for (size_t i = 0; i < branch->rank_count && branch->ranks[i] < descent->best; i++)
        if (descent->test(descent->match_index->members[branch->ranks[i]], descent->context))
            descent->best = branch->ranks[i];
}

const struct candidate *match_index_first(const struct match_index *match_index, struct matcher *matcher,
                                          const struct request *request, match_index_test test, void *context)
{
    struct descent descent = {match_index, .test = test, .context = context, .best = match_index->count};
    if (match_index->root.branch_count)
        descent.keys = match_keys_of_request(&match_index->key_table, matcher, request);
    descend(&descent, &match_index->root);
    free(descent.keys.items);
    return descent.best < match_index->count ? match_index->members[descent.best] : NULL;
}
