/*
 * Dijkstra's search of the product automaton, with plainness for distance. It passes each state up to `each` times at
 * each stage of the subject; the automaton is deterministic, so different ways spell different texts.
 */
#include "regex/partition_inputs.h"

#include "base/text.h"
#include "regex/dfa.h"
#include "regex/example_strings.h"

#include <stdlib.h>

enum { STEPS_PER_TRAIL = 16, UTF8_BYTES_MAX = 4 };

/* A text, as its last character and the text before that. */
struct trail {
    const struct trail *before;
    struct station *station;
    uint32_t character, length; /* in bytes */
    enum stage stage;
    uint32_t number; /* in the order of finding, which breaks ties */
};

struct ranked {
    uint64_t cost;
    const struct trail *trail;
};

/* The cheapest that were offered, in order. */
struct podium {
    struct ranked places[PARTITION_EACH_MAX];
    size_t count;
};

struct category {
    const uint32_t *members;
    size_t member_count;
    struct podium examples;
};

/* What the search knows of a state. */
struct station {
    const struct dfa_state *state;
    const struct dfa_edge *edges;
    struct category *category; /* NULL if it is not sought */
    struct podium free;        /* the trails that reach it at STAGE_FREE */
    uint32_t edge_count;
    uint8_t passes[STAGE_COUNT];
    bool explored;
};

struct search {
    struct arena scratch, *arena;
    struct nfa_union nfa_union;
    struct dfa dfa;
    size_t each;
    uint32_t trail_count;
    VECTOR(struct station *) stations; /* by the number of the state */
    VECTOR(struct ranked) heap;
    VECTOR(struct category *) categories;
    struct map categories_by_members;
};

static bool precedes(struct ranked a, struct ranked b)
{
    return a.cost != b.cost ? a.cost < b.cost : a.trail->number < b.trail->number;
}

static void heap_push(struct search *search, struct ranked item)
{
    ARENA_PUSH(&search->scratch, &search->heap, item);
    struct ranked *items = search->heap.items;
    size_t place = search->heap.count - 1;
    for (; place && precedes(item, items[(place - 1) / 2]); place = (place - 1) / 2)
        items[place] = items[(place - 1) / 2];
    items[place] = item;
}

static struct ranked heap_pop(struct search *search)
{
    size_t count = --search->heap.count, place = 0;
    struct ranked *items = search->heap.items, first = items[0], last = items[count];
    for (size_t child = 1; child < count; place = child, child = 2 * place + 1) {
        child += child + 1 < count && precedes(items[child + 1], items[child]);
        if (!precedes(items[child], last))
            break;
        items[place] = items[child];
    }
    items[place] = last;
    return first;
}

static bool podium_admits(const struct podium *podium, size_t each, uint64_t cost)
{
    return podium->count < each || cost < podium->places[each - 1].cost;
}

/* For one that it admits. */
static void podium_add(struct podium *podium, size_t each, struct ranked item)
{
    podium->count += podium->count < each;
    size_t place = podium->count - 1;
    for (; place && item.cost < podium->places[place - 1].cost; place--)
        podium->places[place] = podium->places[place - 1];
    podium->places[place] = item;
}

static struct station *station_of(struct search *search, const struct dfa_state *state)
{
    while (search->stations.count <= state->number)
        ARENA_PUSH(&search->scratch, &search->stations, NULL);
    struct station **station = &search->stations.items[state->number];
    if (!*station) {
        *station = ARENA_NEW(&search->scratch, struct station, 1);
        (*station)->state = state;
    }
    return *station;
}

static struct category *category_of(struct search *search, const index_vector *members)
{
    size_t size = members->count * sizeof *members->items;
    struct category *category =
        map_find(&search->categories_by_members, size ? (const void *)members->items : "", size);
    if (category)
        return category;
    category = ARENA_NEW(&search->scratch, struct category, 1);
    category->members = arena_duplicate(search->arena, members->items, size);
    category->member_count = members->count;
    *map_place(&search->categories_by_members, category->members, size) = category;
    ARENA_PUSH(&search->scratch, &search->categories, category);
    return category;
}

static void explore(struct search *search, struct station *station)
{
    const index_vector *members = dfa_members(&search->dfa, station->state);
    station->category = members ? category_of(search, members) : NULL;
    const dfa_edge_vector *edges = dfa_edges(&search->dfa, station->state);
    station->edges = arena_duplicate(&search->scratch, edges->items, edges->count * sizeof *edges->items);
    station->edge_count = (uint32_t)edges->count;
    station->explored = true;
}

static void offer(struct search *search, struct trail trail, uint64_t cost)
{
    trail.number = search->trail_count++;
    struct ranked item = {cost, arena_duplicate(&search->scratch, &trail, sizeof trail)};
    if (trail.stage == STAGE_FREE)
        podium_add(&trail.station->free, search->each, item);
    heap_push(search, item);
    search->nfa_union.steps_left -= STEPS_PER_TRAIL;
}

static uint32_t length_of(uint32_t character)
{
    char bytes[UTF8_BYTES_MAX];
    return character <= CHARACTER_ASCII_LAST ? 1 : (uint32_t)utf8_store(character, bytes);
}

/* Enough plainer texts at STAGE_FREE make a text needless at any stage, since they can go on as it would. */
static void extend(struct search *search, struct ranked from, const struct dfa_edge *edge)
{
    struct station *target = station_of(search, edge->target);
    if (!podium_admits(&target->free, search->each, from.cost))
        return;
    struct moves moves;
    if (ascii_set_empty(edge->ascii))
        example_wide_moves(edge->wide, search->each, &moves);
    else
        example_moves(search->nfa_union.input_kind, from.trail->stage, edge->ascii, search->each, &moves);
    for (size_t i = 0; i < moves.count; i++) {
        struct move move = moves.items[i];
        if (target->passes[move.stage] == search->each ||
            !podium_admits(&target->free, search->each, from.cost + move.cost))
            continue;
        uint32_t length = from.trail->length + length_of(move.character);
        offer(search, (struct trail){from.trail, target, move.character, length, move.stage}, from.cost + move.cost);
    }
}

static void pass(struct search *search, struct ranked item)
{
    const struct trail *trail = item.trail;
    struct station *station = trail->station;
    if (station->passes[trail->stage] == search->each || station->passes[STAGE_FREE] == search->each)
        return;
    station->passes[trail->stage]++;
    if (!station->explored)
        explore(search, station);
    uint32_t cost = 0;
    if (station->category && example_ends(search->nfa_union.input_kind, trail->stage, trail->length, &cost) &&
        podium_admits(&station->category->examples, search->each, item.cost + cost)) {
        podium_add(&station->category->examples, search->each, (struct ranked){item.cost + cost, trail});
        search->nfa_union.steps_left -= trail->length; /* for spelling it */
    }
    search->nfa_union.steps_left -= station->edge_count;
    for (size_t i = 0; i < station->edge_count; i++)
        extend(search, item, &station->edges[i]);
}

static const char *spell(struct arena *arena, const struct trail *trail)
{
    char *text = arena_bytes(arena, (size_t)trail->length + 1);
    text[trail->length] = '\0';
    for (; trail->before; trail = trail->before)
        utf8_store(trail->character, text + trail->before->length);
    return text;
}

static void add_witnesses(struct search *search, witness_vector *witnesses)
{
    search->heap.count = 0;
    for (size_t i = 0; i < search->categories.count; i++)
        for (size_t j = 0; j < search->categories.items[i]->examples.count; j++)
            heap_push(search, search->categories.items[i]->examples.places[j]);
    while (search->heap.count) {
        const struct trail *trail = heap_pop(search).trail;
        const struct category *category = trail->station->category;
        ARENA_PUSH(search->arena, witnesses,
                   (struct witness){spell(search->arena, trail), category->members, category->member_count});
    }
}

bool partition(struct regex_cache *regexes, struct arena *arena, enum input_kind input_kind, struct language *languages,
               size_t count, size_t each, witness_vector *witnesses)
{
    struct search search = {.arena = arena, .each = each < PARTITION_EACH_MAX ? each : PARTITION_EACH_MAX};
    search.nfa_union = nfa_union_build(regexes, arena, &search.scratch, input_kind, languages, count);
    search.dfa = (struct dfa){.nfa_union = &search.nfa_union, .arena = &search.scratch};
    const struct dfa_state *start = search.nfa_union.steps_left >= 0 ? dfa_start(&search.dfa) : NULL;
    if (start)
        offer(&search, (struct trail){.station = station_of(&search, start), .stage = STAGE_START}, 0);
    while (search.heap.count && search.nfa_union.steps_left >= 0)
        pass(&search, heap_pop(&search));
    add_witnesses(&search, witnesses);
    map_free(&search.categories_by_members);
    map_free(&search.dfa.states);
    free(search.nfa_union.instructions.items);
    arena_free(&search.scratch);
    return search.nfa_union.steps_left >= 0;
}
