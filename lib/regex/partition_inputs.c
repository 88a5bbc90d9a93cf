/*
 * Dijkstra's search of the product automaton, with the costs of example_strings.h. It visits each state up to `each`
 * times at each stage. The automaton is deterministic, so different paths give different texts.
 */
#include "regex/partition_inputs.h"

#include "base/text.h"
#include "regex/dfa.h"
#include "regex/example_strings.h"

#include <stdlib.h>

enum { STEPS_PER_PATH = 16, UTF8_BYTES_MAX = 4 };

/* A text, as its last character and the text before that. */
struct search_path {
    const struct search_path *before;
    struct search_node *node;
    uint32_t character, length; /* in bytes */
    enum stage stage;
    uint32_t number; /* in order of discovery, which breaks ties */
};

struct ranked {
    uint64_t cost;
    const struct search_path *path;
};

/* The cheapest paths so far, in order. */
struct best_paths {
    struct ranked items[PARTITION_EACH_MAX];
    size_t count;
};

struct input_class {
    const uint32_t *members;
    size_t member_count;
    struct best_paths examples;
};

/* What the search knows of a state. */
struct search_node {
    const struct dfa_state *state;
    const struct dfa_edge *edges;
    struct input_class *class; /* NULL if it is not wanted */
    struct best_paths free;    /* the paths that reach it at STAGE_FREE */
    uint32_t edge_count;
    uint8_t visits[STAGE_COUNT];
    bool explored;
};

struct search {
    struct arena scratch, *arena;
    struct nfa_union nfa;
    struct dfa dfa;
    size_t each;
    uint32_t path_count;
    VECTOR(struct search_node *) nodes; /* by the number of the state */
    VECTOR(struct ranked) heap;
    VECTOR(struct input_class *) classes;
    struct map classes_by_members;
};

static bool precedes(struct ranked a, struct ranked b)
{
    return a.cost != b.cost ? a.cost < b.cost : a.path->number < b.path->number;
}

static void heap_push(struct search *search, struct ranked item)
{
    ARENA_PUSH(&search->scratch, &search->heap, item);
    struct ranked *items = search->heap.items;
    size_t index = search->heap.count - 1;
    for (; index && precedes(item, items[(index - 1) / 2]); index = (index - 1) / 2)
        items[index] = items[(index - 1) / 2];
    items[index] = item;
}

static struct ranked heap_pop(struct search *search)
{
    size_t count = --search->heap.count, index = 0;
    struct ranked *items = search->heap.items, first = items[0], last = items[count];
    for (size_t child = 1; child < count; index = child, child = 2 * index + 1) {
        child += child + 1 < count && precedes(items[child + 1], items[child]);
        if (!precedes(items[child], last))
            break;
        items[index] = items[child];
    }
    items[index] = last;
    return first;
}

static bool best_admits(const struct best_paths *best, size_t each, uint64_t cost)
{
    return best->count < each || cost < best->items[each - 1].cost;
}

/* The item must have passed best_admits. */
static void best_add(struct best_paths *best, size_t each, struct ranked item)
{
    best->count += best->count < each;
    size_t index = best->count - 1;
    for (; index && item.cost < best->items[index - 1].cost; index--)
        best->items[index] = best->items[index - 1];
    best->items[index] = item;
}

static struct search_node *node_of(struct search *search, const struct dfa_state *state)
{
    while (search->nodes.count <= state->number)
        ARENA_PUSH(&search->scratch, &search->nodes, NULL);
    struct search_node **node = &search->nodes.items[state->number];
    if (!*node) {
        *node = ARENA_NEW(&search->scratch, struct search_node, 1);
        (*node)->state = state;
    }
    return *node;
}

static struct input_class *class_of(struct search *search, const index_vector *members)
{
    size_t size = members->count * sizeof *members->items;
    struct input_class *class =
        map_get_bytes(&search->classes_by_members, size ? (const void *)members->items : "", size);
    if (class)
        return class;
    class = ARENA_NEW(&search->scratch, struct input_class, 1);
    class->members = arena_duplicate(search->arena, members->items, size);
    class->member_count = members->count;
    *map_slot_bytes(&search->classes_by_members, class->members, size) = class;
    ARENA_PUSH(&search->scratch, &search->classes, class);
    return class;
}

static void explore(struct search *search, struct search_node *node)
{
    const index_vector *members = dfa_members(&search->dfa, node->state);
    node->class = members ? class_of(search, members) : NULL;
    const dfa_edge_vector *edges = dfa_edges(&search->dfa, node->state);
    node->edges = arena_duplicate(&search->scratch, edges->items, edges->count * sizeof *edges->items);
    node->edge_count = (uint32_t)edges->count;
    node->explored = true;
}

static void enqueue(struct search *search, struct search_path path, uint64_t cost)
{
    path.number = search->path_count++;
    struct ranked item = {cost, arena_duplicate(&search->scratch, &path, sizeof path)};
    if (path.stage == STAGE_FREE)
        best_add(&path.node->free, search->each, item);
    heap_push(search, item);
    search->nfa.steps_left -= STEPS_PER_PATH;
}

static uint32_t length_of(uint32_t character)
{
    char bytes[UTF8_BYTES_MAX];
    return character <= CHARACTER_ASCII_LAST ? 1 : (uint32_t)utf8_store(character, bytes);
}

/* Skips a text if enough cheaper ones reach the state at STAGE_FREE, since they can continue as it would. */
static void extend(struct search *search, struct ranked from, const struct dfa_edge *edge)
{
    struct search_node *target = node_of(search, edge->target);
    if (!best_admits(&target->free, search->each, from.cost))
        return;
    struct moves moves;
    if (ascii_set_empty(edge->ascii))
        example_wide_moves(edge->wide, search->each, &moves);
    else
        example_moves(search->nfa.kind, from.path->stage, edge->ascii, search->each, &moves);
    for (size_t i = 0; i < moves.count; i++) {
        struct move move = moves.items[i];
        if (target->visits[move.stage] == search->each ||
            !best_admits(&target->free, search->each, from.cost + move.cost))
            continue;
        uint32_t length = from.path->length + length_of(move.character);
        enqueue(search, (struct search_path){from.path, target, move.character, length, move.stage},
                from.cost + move.cost);
    }
}

static void visit(struct search *search, struct ranked item)
{
    const struct search_path *path = item.path;
    struct search_node *node = path->node;
    if (node->visits[path->stage] == search->each || node->visits[STAGE_FREE] == search->each)
        return;
    node->visits[path->stage]++;
    if (!node->explored)
        explore(search, node);
    uint32_t cost = 0;
    if (node->class && example_ends(search->nfa.kind, path->stage, path->length, &cost) &&
        best_admits(&node->class->examples, search->each, item.cost + cost)) {
        best_add(&node->class->examples, search->each, (struct ranked){item.cost + cost, path});
        search->nfa.steps_left -= path->length; /* for path_text */
    }
    search->nfa.steps_left -= node->edge_count;
    for (size_t i = 0; i < node->edge_count; i++)
        extend(search, item, &node->edges[i]);
}

static const char *path_text(struct arena *arena, const struct search_path *path)
{
    char *text = arena_bytes(arena, (size_t)path->length + 1);
    text[path->length] = '\0';
    for (; path->before; path = path->before)
        utf8_store(path->character, text + path->before->length);
    return text;
}

static void add_witnesses(struct search *search, witness_vector *witnesses)
{
    search->heap.count = 0;
    for (size_t i = 0; i < search->classes.count; i++)
        for (size_t j = 0; j < search->classes.items[i]->examples.count; j++)
            heap_push(search, search->classes.items[i]->examples.items[j]);
    while (search->heap.count) {
        const struct search_path *path = heap_pop(search).path;
        const struct input_class *class = path->node->class;
        ARENA_PUSH(search->arena, witnesses,
                   (struct witness){path_text(search->arena, path), class->members, class->member_count});
    }
}

bool partition(struct regex_cache *regexes, struct arena *arena, enum input_kind kind, struct language *languages,
               size_t count, size_t each, witness_vector *witnesses)
{
    struct search search = {.arena = arena, .each = each < PARTITION_EACH_MAX ? each : PARTITION_EACH_MAX};
    search.nfa = nfa_union_build(regexes, arena, &search.scratch, kind, languages, count);
    search.dfa = (struct dfa){.nfa = &search.nfa, .arena = &search.scratch};
    const struct dfa_state *start = search.nfa.steps_left >= 0 ? dfa_start(&search.dfa) : NULL;
    if (start)
        enqueue(&search, (struct search_path){.node = node_of(&search, start), .stage = STAGE_START}, 0);
    while (search.heap.count && search.nfa.steps_left >= 0)
        visit(&search, heap_pop(&search));
    add_witnesses(&search, witnesses);
    map_free(&search.classes_by_members);
    map_free(&search.dfa.states);
    free(search.nfa.instructions.items);
    arena_free(&search.scratch);
    return search.nfa.steps_left >= 0;
}
