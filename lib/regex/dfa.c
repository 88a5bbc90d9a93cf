#include "regex/dfa.h"

#include "regex/example_strings.h"

/* What is on one side of an offset. If no regex tests word boundaries, every character is SIDE_OTHER. */
enum side { SIDE_NOTHING, SIDE_WORD, SIDE_OTHER };

enum { STEPS_PER_EDGE = 8, STEPS_PER_STATE = 24, STEPS_PER_SORTED = 8 };

static const struct ascii_set word_characters = {ASCII_BITS('0', '9'),
                                                 ASCII_BITS('A', 'Z') | ASCII_BIT('_') | ASCII_BITS('a', 'z')};

/* The first characters that take two, three and four bytes. */
static const uint32_t length_starts[] = {0x80, 0x800, 0x10000};

static void spend(struct dfa *dfa, size_t steps)
{
    dfa->nfa->steps_left -= (int64_t)steps;
}

static const struct nfa_union_instruction *instruction_at(const struct dfa *dfa, uint32_t index)
{
    return &dfa->nfa->instructions.items[index];
}

static bool holds(enum assertion assertion, enum side before, enum side after)
{
    if (assertion == ASSERT_TEXT_START || assertion == ASSERT_LINE_START)
        return before == SIDE_NOTHING;
    if (assertion == ASSERT_TEXT_END || assertion == ASSERT_LINE_END)
        return after == SIDE_NOTHING;
    return ((before == SIDE_WORD) != (after == SIDE_WORD)) == (assertion == ASSERT_WORD_EDGE);
}

/* Follows forks and assertions to the instructions that consume the next character or, at the end, accept. */
static void follow_epsilon(struct dfa *dfa, const uint32_t *waiting, size_t count, enum side before, enum side after,
                           index_vector *reached)
{
    index_vector *worklist = &dfa->worklist;
    size_t steps = 0;
    dfa->clock++;
    reached->count = 0;
    for (size_t i = 0; i < count || worklist->count;) {
        uint32_t index = worklist->count ? worklist->items[--worklist->count] : waiting[i++];
        for (; dfa->visits[index] != dfa->clock; steps++) {
            const struct nfa_union_instruction *instruction = instruction_at(dfa, index);
            dfa->visits[index] = dfa->clock;
            if (instruction->operation == OPERATION_FORK) {
                ARENA_PUSH(dfa->arena, worklist, instruction->other);
                index = instruction->next;
            } else if (instruction->operation == OPERATION_ASSERT) {
                if (holds(instruction->assertion, before, after))
                    index = instruction->next;
            } else if (instruction->matches_rest ||
                       (instruction->operation == OPERATION_ACCEPT) == (after == SIDE_NOTHING)) {
                ARENA_PUSH(dfa->arena, reached, index);
            }
        }
    }
    spend(dfa, steps);
}

static int index_order(const void *left, const void *right)
{
    const uint32_t *a = left, *b = right;
    return COMPARE(*a, *b);
}

/* Instructions come grouped by language, so an insertion sort nearly always needs only a move or two for each. */
static void sort_indices(struct dfa *dfa, uint32_t *items, size_t count)
{
    size_t moves = 0;
    for (size_t i = 1; i < count; i++) {
        uint32_t item = items[i];
        size_t index = i;
        for (; index && items[index - 1] > item; index--)
            items[index] = items[index - 1];
        items[index] = item;
        moves += i - index;
        if (moves > count * STEPS_PER_SORTED) {
            array_sort(items, count, sizeof *items, index_order);
            break;
        }
    }
    spend(dfa, count + moves);
}

static void begin_key(struct dfa *dfa, enum side last)
{
    dfa->key.count = 0;
    ARENA_PUSH(dfa->arena, &dfa->key, (uint32_t)last);
}

/* The state of the current key, or NULL if it has no instruction of a wanted language. */
static struct dfa_state *state_of_key(struct dfa *dfa)
{
    uint32_t *key = dfa->key.items, kept = 1;
    const struct nfa_union_instruction *previous = NULL;
    bool wanted = !dfa->nfa->selective;
    sort_indices(dfa, key + 1, dfa->key.count - 1);
    for (size_t i = 1; i < dfa->key.count; i++) {
        const struct nfa_union_instruction *instruction = instruction_at(dfa, key[i]);
        /* Once a language matches any rest, its other instructions would only split equal states. */
        if (previous &&
            (instruction == previous || (previous->matches_rest && previous->language == instruction->language)))
            continue;
        wanted |= instruction->wanted;
        previous = instruction;
        key[kept++] = key[i];
    }
    if (!wanted)
        return NULL;
    size_t size = kept * sizeof *key;
    struct dfa_state *state = map_get_bytes(&dfa->states, key, size);
    if (state)
        return state;
    state = ARENA_NEW(dfa->arena, struct dfa_state, 1);
    *state = (struct dfa_state){arena_duplicate(dfa->arena, key, size), kept, (uint32_t)dfa->states.count};
    *map_slot_bytes(&dfa->states, state->key, size) = state;
    spend(dfa, STEPS_PER_STATE);
    return state;
}

static void add_edge(struct dfa *dfa, struct dfa_edge edge)
{
    spend(dfa, STEPS_PER_EDGE + dfa->consumers.count);
    edge.target = state_of_key(dfa);
    if (edge.target)
        ARENA_PUSH(dfa->arena, &dfa->edges, edge);
}

/* Each round takes the lowest remaining character, and all that every consumer treats the same way. */
static void add_ascii_edges(struct dfa *dfa, struct ascii_set left, enum side side)
{
    while (!ascii_set_empty(left) && dfa->nfa->steps_left >= 0) {
        struct ascii_set alike = left, rest = left;
        ascii_set_take(&rest);
        struct ascii_set lowest = ascii_set_without(left, rest);
        begin_key(dfa, side);
        for (size_t i = 0; i < dfa->consumers.count; i++) {
            const struct nfa_union_instruction *consumer = instruction_at(dfa, dfa->consumers.items[i]);
            if (ascii_set_empty(ascii_set_intersection(consumer->ascii, lowest))) {
                alike = ascii_set_without(alike, consumer->ascii);
            } else {
                alike = ascii_set_intersection(alike, consumer->ascii);
                ARENA_PUSH(dfa->arena, &dfa->key, consumer->next);
            }
        }
        add_edge(dfa, (struct dfa_edge){.ascii = alike});
        left = ascii_set_without(left, alike);
    }
}

/* Advances the consumers of bytes over a character. Inside it, assertions are tested but no character starts. */
static void pass_bytes(struct dfa *dfa, uint32_t character)
{
    const index_vector *consumers = &dfa->consumers;
    index_vector *within = &dfa->within;
    for (size_t passed = 0;; passed++) {
        within->count = 0;
        for (size_t i = 0; i < consumers->count; i++) {
            const struct nfa_union_instruction *consumer = instruction_at(dfa, consumers->items[i]);
            if (consumer->operation != OPERATION_CHARACTER)
                ARENA_PUSH(dfa->arena, within, consumer->next);
        }
        if (!within->count || passed == COUNT_OF(length_starts) || character < length_starts[passed])
            return;
        follow_epsilon(dfa, within->items, within->count, SIDE_OTHER, SIDE_OTHER, &dfa->inner_consumers);
        consumers = &dfa->inner_consumers;
    }
}

static void add_boundary(struct dfa *dfa, uint32_t character)
{
    if (character > CHARACTER_ASCII_LAST + 1 && character <= CHARACTER_LAST)
        ARENA_PUSH(dfa->arena, &dfa->boundaries, character);
}

/* Finds the characters beyond ASCII that some consumer treats differently from the one before. */
static void find_boundaries(struct dfa *dfa)
{
    const character_set *previous = NULL;
    bool bytes = false;
    dfa->boundaries.count = 0;
    for (size_t i = 0; i < dfa->consumers.count && dfa->nfa->steps_left >= 0; i++) {
        const struct nfa_union_instruction *consumer = instruction_at(dfa, dfa->consumers.items[i]);
        bytes |= consumer->operation == OPERATION_BYTE;
        if (!consumer->wide || consumer->wide == previous)
            continue;
        previous = consumer->wide;
        spend(dfa, previous->count);
        for (size_t j = 0; j < previous->count; j++) {
            add_boundary(dfa, previous->items[j].first);
            add_boundary(dfa, previous->items[j].last + 1);
        }
    }
    for (size_t i = 0; bytes && i < COUNT_OF(length_starts); i++)
        add_boundary(dfa, length_starts[i]);
    spend(dfa, dfa->boundaries.count * STEPS_PER_SORTED);
    VECTOR_SORT_UNIQUE(&dfa->boundaries, index_order);
}

static void add_wide_edges(struct dfa *dfa)
{
    find_boundaries(dfa);
    const index_vector *boundaries = &dfa->boundaries;
    for (size_t i = 0; i <= boundaries->count && dfa->nfa->steps_left >= 0; i++) {
        struct character_range range = {i ? boundaries->items[i - 1] : CHARACTER_ASCII_LAST + 1,
                                        i < boundaries->count ? boundaries->items[i] - 1 : CHARACTER_LAST};
        begin_key(dfa, SIDE_OTHER);
        for (size_t j = 0; j < dfa->consumers.count; j++) {
            const struct nfa_union_instruction *consumer = instruction_at(dfa, dfa->consumers.items[j]);
            if (consumer->wide && characters_have(consumer->wide, range.first))
                ARENA_PUSH(dfa->arena, &dfa->key, consumer->next);
        }
        pass_bytes(dfa, range.first);
        for (size_t j = 0; j < dfa->within.count; j++)
            ARENA_PUSH(dfa->arena, &dfa->key, dfa->within.items[j]);
        add_edge(dfa, (struct dfa_edge){.wide = range});
    }
}

static void find_consumers(struct dfa *dfa, const struct dfa_state *state, enum side after)
{
    follow_epsilon(dfa, state->key + 1, state->key_count - 1, (enum side)state->key[0], after, &dfa->consumers);
}

struct dfa_state *dfa_start(struct dfa *dfa)
{
    const struct nfa_union *nfa = dfa->nfa;
    dfa->visits = ARENA_NEW(dfa->arena, uint64_t, nfa->instructions.count);
    map_reserve(&dfa->states, nfa->instructions.count / 2);
    begin_key(dfa, SIDE_NOTHING);
    for (size_t i = 0; i < nfa->starts.count; i++)
        ARENA_PUSH(dfa->arena, &dfa->key, nfa->starts.items[i]);
    return state_of_key(dfa);
}

const index_vector *dfa_members(struct dfa *dfa, const struct dfa_state *state)
{
    bool wanted = !dfa->nfa->selective;
    find_consumers(dfa, state, SIDE_NOTHING);
    dfa->members.count = 0;
    for (size_t i = 0; i < dfa->consumers.count; i++) {
        const struct nfa_union_instruction *accept = instruction_at(dfa, dfa->consumers.items[i]);
        wanted |= accept->wanted;
        ARENA_PUSH(dfa->arena, &dfa->members, accept->language);
    }
    return wanted ? &dfa->members : NULL;
}

const dfa_edge_vector *dfa_edges(struct dfa *dfa, const struct dfa_state *state)
{
    struct ascii_set alphabet = example_alphabet(dfa->nfa->kind);
    dfa->edges.count = 0;
    if (dfa->nfa->word_edges) {
        find_consumers(dfa, state, SIDE_WORD);
        add_ascii_edges(dfa, word_characters, SIDE_WORD);
        alphabet = ascii_set_without(alphabet, word_characters);
    }
    find_consumers(dfa, state, SIDE_OTHER);
    add_ascii_edges(dfa, alphabet, SIDE_OTHER);
    if (!inputs_are_paths(dfa->nfa->kind))
        add_wide_edges(dfa);
    return &dfa->edges;
}
