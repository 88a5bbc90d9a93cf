#include "regex/dfa.h"

#include "regex/example_strings.h"

/* What lies on one side of a place in the text. Without word edges in the joint, every character is SIDE_OTHER. */
enum side { SIDE_NOTHING, SIDE_WORD, SIDE_OTHER };

enum { STEPS_PER_EDGE = 8, STEPS_PER_STATE = 24, STEPS_PER_SORTED = 8 };

static const struct ascii_set word_characters = {ASCII_BITS('0', '9'),
                                                 ASCII_BITS('A', 'Z') | ASCII_BIT('_') | ASCII_BITS('a', 'z')};

/* The first characters that take two, three and four bytes. */
static const uint32_t length_starts[] = {0x80, 0x800, 0x10000};

static void spend(struct product *product, size_t steps)
{
    product->joint->steps_left -= (int64_t)steps;
}

static const struct joint_instruction *instruction_at(const struct product *product, uint32_t index)
{
    return &product->joint->instructions.items[index];
}

static bool holds(enum assertion assertion, enum side before, enum side after)
{
    if (assertion == ASSERT_TEXT_START || assertion == ASSERT_LINE_START)
        return before == SIDE_NOTHING;
    if (assertion == ASSERT_TEXT_END || assertion == ASSERT_LINE_END)
        return after == SIDE_NOTHING;
    return ((before == SIDE_WORD) != (after == SIDE_WORD)) == (assertion == ASSERT_WORD_EDGE);
}

/* Follows forks and assertions to the instructions that read what comes after or, at the end, that accept. */
static void follow(struct product *product, const uint32_t *waiting, size_t count, enum side before, enum side after,
                   index_vector *reached)
{
    index_vector *agenda = &product->agenda;
    size_t steps = 0;
    product->clock++;
    reached->count = 0;
    for (size_t i = 0; i < count || agenda->count;) {
        uint32_t index = agenda->count ? agenda->items[--agenda->count] : waiting[i++];
        for (; product->visits[index] != product->clock; steps++) {
            const struct joint_instruction *instruction = instruction_at(product, index);
            product->visits[index] = product->clock;
            if (instruction->operation == OPERATION_FORK) {
                ARENA_PUSH(product->arena, agenda, instruction->other);
                index = instruction->next;
            } else if (instruction->operation == OPERATION_ASSERT) {
                if (holds(instruction->assertion, before, after))
                    index = instruction->next;
            } else if (instruction->settled ||
                       (instruction->operation == OPERATION_ACCEPT) == (after == SIDE_NOTHING)) {
                ARENA_PUSH(product->arena, reached, index);
            }
        }
    }
    spend(product, steps);
}

static int index_order(const void *left, const void *right)
{
    const uint32_t *a = left, *b = right;
    return COMPARE(*a, *b);
}

/* Instructions come grouped by language, so insertion is nearly always done in a move or two for each. */
static void sort_indices(struct product *product, uint32_t *items, size_t count)
{
    size_t moves = 0;
    for (size_t i = 1; i < count; i++) {
        uint32_t item = items[i];
        size_t place = i;
        for (; place && items[place - 1] > item; place--)
            items[place] = items[place - 1];
        items[place] = item;
        moves += i - place;
        if (moves > count * STEPS_PER_SORTED) {
            array_sort(items, count, sizeof *items, index_order);
            break;
        }
    }
    spend(product, count + moves);
}

static void begin_key(struct product *product, enum side last)
{
    product->key.count = 0;
    ARENA_PUSH(product->arena, &product->key, (uint32_t)last);
}

/* The state of the key at hand, or NULL if no wanted language is under way in it. */
static struct product_state *state_of_key(struct product *product)
{
    uint32_t *key = product->key.items, kept = 1;
    const struct joint_instruction *previous = NULL;
    bool sought = !product->joint->selective;
    sort_indices(product, key + 1, product->key.count - 1);
    for (size_t i = 1; i < product->key.count; i++) {
        const struct joint_instruction *instruction = instruction_at(product, key[i]);
        /* Once a language is settled, the rest of it would only tell equal states apart. */
        if (previous && (instruction == previous || (previous->settled && previous->language == instruction->language)))
            continue;
        sought |= instruction->wanted;
        previous = instruction;
        key[kept++] = key[i];
    }
    if (!sought)
        return NULL;
    size_t size = kept * sizeof *key;
    struct product_state *state = map_find(&product->states, key, size);
    if (state)
        return state;
    state = ARENA_NEW(product->arena, struct product_state, 1);
    *state = (struct product_state){arena_duplicate(product->arena, key, size), kept, (uint32_t)product->states.count};
    *map_place(&product->states, state->key, size) = state;
    spend(product, STEPS_PER_STATE);
    return state;
}

static void add_edge(struct product *product, struct product_edge edge)
{
    spend(product, STEPS_PER_EDGE + product->readers.count);
    edge.target = state_of_key(product);
    if (edge.target)
        ARENA_PUSH(product->arena, &product->edges, edge);
}

/* Each round takes the lowest character that is left, and with it all that no reader tells from it. */
static void add_ascii_edges(struct product *product, struct ascii_set left, enum side side)
{
    while (!ascii_set_empty(left) && product->joint->steps_left >= 0) {
        struct ascii_set alike = left, rest = left;
        ascii_set_take(&rest);
        struct ascii_set lowest = ascii_set_without(left, rest);
        begin_key(product, side);
        for (size_t i = 0; i < product->readers.count; i++) {
            const struct joint_instruction *reader = instruction_at(product, product->readers.items[i]);
            if (ascii_set_empty(ascii_set_both(reader->ascii, lowest))) {
                alike = ascii_set_without(alike, reader->ascii);
            } else {
                alike = ascii_set_both(alike, reader->ascii);
                ARENA_PUSH(product->arena, &product->key, reader->next);
            }
        }
        add_edge(product, (struct product_edge){.ascii = alike});
        left = ascii_set_without(left, alike);
    }
}

/* Moves those that read bytes through a character. Between its bytes assertions are tried, but no character starts. */
static void pass_bytes(struct product *product, uint32_t character)
{
    const index_vector *readers = &product->readers;
    index_vector *within = &product->within;
    for (size_t passed = 0;; passed++) {
        within->count = 0;
        for (size_t i = 0; i < readers->count; i++) {
            const struct joint_instruction *reader = instruction_at(product, readers->items[i]);
            if (reader->operation != OPERATION_CHARACTER)
                ARENA_PUSH(product->arena, within, reader->next);
        }
        if (!within->count || passed == COUNT_OF(length_starts) || character < length_starts[passed])
            return;
        follow(product, within->items, within->count, SIDE_OTHER, SIDE_OTHER, &product->inner_readers);
        readers = &product->inner_readers;
    }
}

static void add_cut(struct product *product, uint32_t character)
{
    if (character > CHARACTER_ASCII_LAST + 1 && character <= CHARACTER_LAST)
        ARENA_PUSH(product->arena, &product->cuts, character);
}

/* The characters beyond ASCII that some reader tells from the one before. */
static void find_cuts(struct product *product)
{
    const character_set *previous = NULL;
    bool bytes = false;
    product->cuts.count = 0;
    for (size_t i = 0; i < product->readers.count && product->joint->steps_left >= 0; i++) {
        const struct joint_instruction *reader = instruction_at(product, product->readers.items[i]);
        bytes |= reader->operation == OPERATION_BYTE;
        if (!reader->wide || reader->wide == previous)
            continue;
        previous = reader->wide;
        spend(product, previous->count);
        for (size_t j = 0; j < previous->count; j++) {
            add_cut(product, previous->items[j].first);
            add_cut(product, previous->items[j].last + 1);
        }
    }
    for (size_t i = 0; bytes && i < COUNT_OF(length_starts); i++)
        add_cut(product, length_starts[i]);
    spend(product, product->cuts.count * STEPS_PER_SORTED);
    VECTOR_SORT_UNIQUE(&product->cuts, index_order);
}

static void add_wide_edges(struct product *product)
{
    find_cuts(product);
    const index_vector *cuts = &product->cuts;
    for (size_t i = 0; i <= cuts->count && product->joint->steps_left >= 0; i++) {
        struct character_range range = {i ? cuts->items[i - 1] : CHARACTER_ASCII_LAST + 1,
                                        i < cuts->count ? cuts->items[i] - 1 : CHARACTER_LAST};
        begin_key(product, SIDE_OTHER);
        for (size_t j = 0; j < product->readers.count; j++) {
            const struct joint_instruction *reader = instruction_at(product, product->readers.items[j]);
            if (reader->wide && characters_have(reader->wide, range.first))
                ARENA_PUSH(product->arena, &product->key, reader->next);
        }
        pass_bytes(product, range.first);
        for (size_t j = 0; j < product->within.count; j++)
            ARENA_PUSH(product->arena, &product->key, product->within.items[j]);
        add_edge(product, (struct product_edge){.wide = range});
    }
}

static void find_readers(struct product *product, const struct product_state *state, enum side after)
{
    follow(product, state->key + 1, state->key_count - 1, (enum side)state->key[0], after, &product->readers);
}

struct product_state *product_start(struct product *product)
{
    const struct joint *joint = product->joint;
    product->visits = ARENA_NEW(product->arena, uint64_t, joint->instructions.count);
    map_reserve(&product->states, joint->instructions.count / 2);
    begin_key(product, SIDE_NOTHING);
    for (size_t i = 0; i < joint->starts.count; i++)
        ARENA_PUSH(product->arena, &product->key, joint->starts.items[i]);
    return state_of_key(product);
}

const index_vector *product_members(struct product *product, const struct product_state *state)
{
    bool sought = !product->joint->selective;
    find_readers(product, state, SIDE_NOTHING);
    product->members.count = 0;
    for (size_t i = 0; i < product->readers.count; i++) {
        const struct joint_instruction *accept = instruction_at(product, product->readers.items[i]);
        sought |= accept->wanted;
        ARENA_PUSH(product->arena, &product->members, accept->language);
    }
    return sought ? &product->members : NULL;
}

const product_edge_vector *product_edges(struct product *product, const struct product_state *state)
{
    struct ascii_set alphabet = subject_alphabet(product->joint->subjects);
    product->edges.count = 0;
    if (product->joint->word_edges) {
        find_readers(product, state, SIDE_WORD);
        add_ascii_edges(product, word_characters, SIDE_WORD);
        alphabet = ascii_set_without(alphabet, word_characters);
    }
    find_readers(product, state, SIDE_OTHER);
    add_ascii_edges(product, alphabet, SIDE_OTHER);
    if (!subjects_are_paths(product->joint->subjects))
        add_wide_edges(product);
    return &product->edges;
}

void product_free(struct product *product)
{
    map_free(&product->states);
}
