#include "regex/nfa_union.h"

#include "regex/example_strings.h"
#include "regex/re2_pcre_equivalence.h"

enum { STEPS_PER_INSTRUCTION = 8 };

static const struct ascii_set all_ascii = {UINT64_MAX, UINT64_MAX};

struct builder {
    struct nfa_union nfa;
    struct arena *scratch;
    uint32_t language;
    bool wanted;
    const character_set *original, *copy; /* the last non-ASCII set of this language, which a count may repeat */
};

static uint32_t next_index(const struct builder *builder)
{
    return (uint32_t)builder->nfa.instructions.count;
}

static uint32_t add(struct builder *builder, struct nfa_union_instruction instruction)
{
    instruction.language = builder->language;
    instruction.wanted = builder->wanted;
    VECTOR_PUSH(&builder->nfa.instructions, instruction);
    builder->nfa.steps_left -= STEPS_PER_INSTRUCTION;
    return next_index(builder) - 1;
}

static uint32_t add_accept(struct builder *builder, bool matches_rest)
{
    return add(builder, (struct nfa_union_instruction){.operation = OPERATION_ACCEPT,
                                                       .ascii = all_ascii,
                                                       .next = next_index(builder),
                                                       .matches_rest = matches_rest});
}

/* The set is copied, since `regexes` may drop one program to build the next. */
static void add_characters(struct builder *builder, const character_set *set, uint32_t next)
{
    struct nfa_union_instruction instruction = {.operation = OPERATION_CHARACTER, .next = next};
    for (size_t i = 0; i < set->count && set->items[i].first <= CHARACTER_ASCII_LAST; i++)
        instruction.ascii =
            ascii_set_union(instruction.ascii, ascii_set_range(set->items[i].first, set->items[i].last));
    if (set->count && set->items[set->count - 1].last > CHARACTER_ASCII_LAST && !inputs_are_paths(builder->nfa.kind)) {
        if (set != builder->original) {
            size_t first = characters_seek(set, CHARACTER_ASCII_LAST + 1), count = set->count - first;
            character_set copy = {arena_duplicate(builder->scratch, set->items + first, count * sizeof *set->items),
                                  count, count};
            builder->original = set;
            builder->copy = arena_duplicate(builder->scratch, &copy, sizeof copy);
            builder->nfa.steps_left -= (int64_t)count;
        }
        instruction.wide = builder->copy;
    }
    add(builder, instruction);
}

static void add_text(struct builder *builder, const char *text, bool matches_rest)
{
    uint32_t accept = add_accept(builder, matches_rest), character = 0;
    ARENA_PUSH(builder->scratch, &builder->nfa.starts, *text ? accept + 1 : accept);
    while (*text) {
        text += character_decode(text, &character);
        struct character_range range = {character, character};
        add_characters(builder, &(character_set){&range, 1, 1}, *text ? next_index(builder) + 1 : accept);
        builder->original = NULL;
    }
}

/* Whether every path through the program passes a ^ before it consumes or accepts. No subject has a second line. */
static bool anchors_itself(struct arena *scratch, const struct program *program)
{
    bool *seen = ARENA_NEW(scratch, bool, program->instructions.count);
    index_vector worklist = {0};
    ARENA_PUSH(scratch, &worklist, program->start);
    while (worklist.count) {
        uint32_t index = worklist.items[--worklist.count];
        const struct instruction *instruction = &program->instructions.items[index];
        if (seen[index])
            continue;
        seen[index] = true;
        if (instruction->operation == OPERATION_FORK)
            ARENA_PUSH(scratch, &worklist, instruction->other);
        else if (instruction->operation != OPERATION_ASSERT)
            return false;
        else if (instruction->assertion == ASSERT_TEXT_START || instruction->assertion == ASSERT_LINE_START)
            continue;
        ARENA_PUSH(scratch, &worklist, instruction->next);
    }
    return true;
}

static void add_program(struct builder *builder, const struct program *program, enum anchoring anchoring)
{
    uint32_t base = add_accept(builder, anchoring != ANCHORED_BOTH), start = base + program->start;
    for (size_t i = 1; i < program->instructions.count && builder->nfa.steps_left >= 0; i++) {
        const struct instruction *from = &program->instructions.items[i];
        if (from->operation == OPERATION_CHARACTER) {
            add_characters(builder, from->characters, base + from->next);
            continue;
        }
        struct nfa_union_instruction to = {
            .operation = (uint8_t)from->operation, .ascii = all_ascii, .next = base + from->next};
        if (from->operation == OPERATION_FORK) {
            to.other = base + from->other;
        } else if (from->operation == OPERATION_ASSERT) {
            to.assertion = (uint8_t)from->assertion;
            builder->nfa.word_edges |= from->assertion == ASSERT_WORD_EDGE || from->assertion == ASSERT_NO_WORD_EDGE;
        }
        add(builder, to);
    }
    /* An unanchored search is \C* before the regex. Skip that for one with ^, or every state would carry them all. */
    if (anchoring == ANCHORED_NEITHER && !anchors_itself(builder->scratch, program)) {
        start = add(builder, (struct nfa_union_instruction){
                                 .operation = OPERATION_FORK, .next = start, .other = next_index(builder) + 1});
        add(builder, (struct nfa_union_instruction){.operation = OPERATION_BYTE, .ascii = all_ascii, .next = start});
    }
    ARENA_PUSH(builder->scratch, &builder->nfa.starts, start);
    builder->original = NULL;
}

/* Returns whether the language is uncertain. Past the limit it builds nothing: a few bytes can make a large NFA. */
static bool add_regex(struct builder *builder, struct regex_cache *regexes, struct arena *arena,
                      const struct language *language)
{
    const char *pattern = language->text;
    struct flavour flavour = language->flavour;
    if (flavour.dialect == DIALECT_PCRE) {
        if (!regex_compiles(regexes, arena, DIALECT_PCRE, pattern))
            return false;
        if (!dialects_agree(pattern, flavour.anchoring, inputs_are_paths(builder->nfa.kind)))
            return true;
    }
    const struct program *program = builder->nfa.steps_left >= 0 ? regex_program(regexes, arena, pattern) : NULL;
    if (program)
        add_program(builder, program, flavour.anchoring);
    return !program && !regex_compiles(regexes, arena, DIALECT_RE2, pattern) &&
           regex_compiles(regexes, arena, flavour.dialect, pattern);
}

struct nfa_union nfa_union_build(struct regex_cache *regexes, struct arena *arena, struct arena *scratch,
                                 enum input_kind kind, struct language *languages, size_t count)
{
    struct builder builder = {.nfa = {.kind = kind}, .scratch = scratch};
    size_t bytes = 0;
    for (size_t i = 0; i < count; i++)
        bytes += strlen(languages[i].text) + 1;
    builder.nfa.steps_left = PARTITION_STEPS_BASE + (int64_t)bytes * PARTITION_STEPS_PER_BYTE;
    VECTOR_RESERVE(&builder.nfa.instructions, bytes + 2 * count);

    bool wanted_anywhere = false;
    for (size_t i = 0; i < count; i++) {
        struct language *language = &languages[i];
        builder.language = (uint32_t)i;
        builder.wanted = language->wanted;
        language->uncertain = language->type != LANGUAGE_REGEX && !characters_valid(language->text);
        if (language->type == LANGUAGE_REGEX)
            language->uncertain = add_regex(&builder, regexes, arena, language);
        else if (!language->uncertain)
            add_text(&builder, language->text, language->type == LANGUAGE_START);
        builder.nfa.selective |= language->wanted;
        wanted_anywhere |= language->wanted && language->uncertain;
    }
    builder.nfa.selective &= !wanted_anywhere;
    return builder.nfa;
}
