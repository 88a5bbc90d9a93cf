#include "request/match_index.h"

#include "request/match_key.h"

#include <stdlib.h>

enum { DEPTH_MOST = 8, DEMANDS_MOST = 64 };

/* The members that demand the clues on the way here. */
struct branch {
    uint64_t hash;           /* of the last of those clues */
    uint32_t *ranks;         /* of those that go no further, rising */
    struct branch *branches; /* by hash */
    uint32_t rank_count, branch_count;
};

struct crowd {
    const struct candidate *const *members;
    size_t count;
    struct clue_book book;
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
    const demand_vector *demands; /* by rank */
};

/* The first demand from `next` on that is not spent, or the count of them. */
static size_t next_demand(const demand_vector *demands, uint64_t spent, size_t next)
{
    while (next < demands->count && spent >> next & 1)
        next++;
    return next;
}

/* Sets each clue's tally to the number of these members that demand it. */
static void tally_clues(const struct builder *builder, const struct placing *placings, size_t count)
{
    for (int counting = 0; counting < 2; counting++) {
        for (const struct placing *placing = placings; placing < placings + count; placing++) {
            const demand_vector *demands = &builder->demands[placing->rank];
            for (size_t i = 0; (i = next_demand(demands, placing->spent, i)) < demands->count; i++)
                for (size_t j = 0; j < demands->items[i].count; j++)
                    demands->items[i].items[j]->tally = counting ? demands->items[i].items[j]->tally + 1 : 0;
        }
    }
}

/* The demand that the fewest others share, which is then spent; NULL if none is left. */
static const clue_vector *take_rarest(const demand_vector *demands, uint64_t *spent)
{
    size_t best = 0, least = SIZE_MAX;
    uint64_t forks = 0;
    for (size_t i = 0; (i = next_demand(demands, *spent, i)) < demands->count; i++) {
        size_t shared = 0;
        for (size_t j = 0; j < demands->items[i].count; j++)
            shared += demands->items[i].items[j]->tally;
        forks |= (uint64_t)(demands->items[i].count > 1) << i;
        if (shared < least) {
            best = i;
            least = shared;
        }
    }
    if (least == SIZE_MAX)
        return NULL;
    /* A member takes several branches at most once, or its copies would multiply. */
    *spent |= demands->items[best].count > 1 ? forks : UINT64_C(1) << best;
    return &demands->items[best];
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
    bool divide = count > CROWD_FEW && depth < DEPTH_MOST;
    VECTOR(uint32_t) staying = {0};
    VECTOR(struct placing) going = {0};
    if (divide)
        tally_clues(builder, placings, count);
    for (size_t i = 0; i < count; i++) {
        struct placing placing = placings[i];
        const clue_vector *demand = divide ? take_rarest(&builder->demands[placing.rank], &placing.spent) : NULL;
        if (!demand)
            VECTOR_PUSH(&staying, placing.rank);
        for (size_t j = 0; demand && j < demand->count; j++)
            VECTOR_PUSH(&going, (struct placing){demand->items[j]->hash, placing.spent, placing.rank});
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

const struct crowd *crowd_build(const struct candidate *const *members, size_t count, struct matcher *matcher,
                                struct arena *arena)
{
    struct crowd *crowd = ARENA_NEW(arena, struct crowd, 1);
    *crowd = (struct crowd){members, count, .book = {.arena = arena}};
    struct arena scratch = {0};
    demand_vector *demands = ARENA_NEW(&scratch, demand_vector, count);
    struct placing *placings = ARENA_NEW(&scratch, struct placing, count);
    for (size_t i = 0; i < count; i++) {
        demands[i] = clues_of_match(&crowd->book, matcher, members[i], &scratch);
        demands[i].count = demands[i].count < DEMANDS_MOST ? demands[i].count : DEMANDS_MOST;
        placings[i].rank = (uint32_t)i;
    }
    fill(&(struct builder){arena, demands}, &crowd->root, placings, count, 0);
    arena_adopt(arena, crowd->book.by_hash.entries);
    arena_free(&scratch);
    return crowd;
}

struct descent {
    const struct crowd *crowd;
    clue_vector clues; /* of the request */
    crowd_test test;
    void *context;
    size_t best; /* a rank, or the count of members */
};

static int branch_order(const void *hash, const void *branch)
{
    return COMPARE(*(const uint64_t *)hash, ((const struct branch *)branch)->hash);
}

static void descend(struct descent *descent, const struct branch *branch)
{
    for (size_t i = 0; branch->branch_count && i < descent->clues.count; i++) {
        const struct branch *next =
            bsearch(&descent->clues.items[i]->hash, branch->branches, branch->branch_count, sizeof *next, branch_order);
        if (next)
            descend(descent, next);
    }
    for (size_t i = 0; i < branch->rank_count && branch->ranks[i] < descent->best; i++)
        if (descent->test(descent->crowd->members[branch->ranks[i]], descent->context))
            descent->best = branch->ranks[i];
}

const struct candidate *crowd_first(const struct crowd *crowd, struct matcher *matcher, const struct request *request,
                                    crowd_test test, void *context)
{
    struct descent descent = {crowd, .test = test, .context = context, .best = crowd->count};
    if (crowd->root.branch_count)
        descent.clues = clues_of_request(&crowd->book, matcher, request);
    descend(&descent, &crowd->root);
    free(descent.clues.items);
    return descent.best < crowd->count ? crowd->members[descent.best] : NULL;
}
