#include "regex/example_strings.h"

/* A text costs the sum of its characters. The values are far apart, so that a longer text beats an odd one. */
enum {
    COST_LETTER = 10,
    COST_DIGIT = 11,
    COST_SLASH = 12,
    COST_JOINER = 25,
    COST_CAPITAL = 40,
    COST_ODD_END = 100, /* a final slash, or no text at all */
    COST_ODD = 400,
    COST_DOUBLE_SLASH = 600,
    COST_ESCAPE = 800,
    COST_WIDE = 1000
};

/* By rising cost. A character belongs to the first row that has it. */
static const struct {
    struct ascii_set characters;
    uint32_t cost;
} tiers[] = {
    {{0, ASCII_BITS('a', 'z')}, COST_LETTER},
    {{ASCII_BITS('0', '9'), 0}, COST_DIGIT},
    {{ASCII_BIT('/'), 0}, COST_SLASH},
    {{ASCII_BITS('-', '.'), ASCII_BIT('_')}, COST_JOINER},
    {{0, ASCII_BITS('A', 'Z')}, COST_CAPITAL},
    {{ASCII_BITS('+', ',') | ASCII_BIT(':') | ASCII_BIT('='), ASCII_BIT('@') | ASCII_BIT('~')}, COST_ODD},
    {{~(ASCII_BIT(' ') | ASCII_BIT('"') | ASCII_BIT('%')), ~(ASCII_BIT('\\') | ASCII_BIT('`'))}, COST_ODD + 1},
    {{~ASCII_BIT('%'), UINT64_MAX}, COST_ODD + 2},
    {{UINT64_MAX, UINT64_MAX}, COST_ESCAPE},
};

/* Accented letters first and the invisible last. UTF-8 has no surrogates. */
static const struct character_range wide_tiers[] = {
    {0xe0, 0xd7ff}, {0xa1, 0xdf}, {0x10000, CHARACTER_LAST}, {0xe000, 0xffff}, {0x80, 0xa0},
};

bool inputs_are_paths(enum input_kind kind)
{
    return kind == INPUTS_PATHS || kind == INPUTS_MERGED_PATHS;
}

struct ascii_set example_alphabet(enum input_kind kind)
{
    struct ascii_set printable = ascii_set_range(' ', '~');
    if (inputs_are_paths(kind))
        printable.low &= ~(ASCII_BIT(' ') | ASCII_BIT('?') | ASCII_BIT('#'));
    return printable;
}

/* The characters that do not lead to STAGE_FREE. */
static struct ascii_set special_characters(enum input_kind kind, enum stage stage)
{
    if (!inputs_are_paths(kind))
        return (struct ascii_set){kind == INPUTS_HEADER_VALUES ? ASCII_BIT(' ') : 0, 0};
    struct ascii_set set = {ASCII_BIT('/'), 0};
    if (stage == STAGE_SLASH || stage == STAGE_DOT)
        set.low |= ASCII_BIT('.') | ASCII_BIT('%');
    else if (stage == STAGE_PERCENT || stage == STAGE_DOT_PERCENT)
        set.low |= ASCII_BIT('2');
    else if (stage == STAGE_PERCENT_TWO || stage == STAGE_DOT_PERCENT_TWO)
        set.high |= ASCII_BIT('e') | ASCII_BIT('E');
    return set;
}

/* The stage after a special character; STAGE_COUNT if it is not allowed here. */
static enum stage stage_after(enum input_kind kind, enum stage stage, uint32_t character)
{
    switch (character) {
    case ' ':
        return stage == STAGE_START ? STAGE_COUNT : STAGE_SPACE;
    case '/':
        if (stage == STAGE_DOT || stage == STAGE_DOTS || (stage == STAGE_SLASH && kind == INPUTS_MERGED_PATHS))
            return STAGE_COUNT;
        return STAGE_SLASH;
    case '%':
        return stage == STAGE_SLASH ? STAGE_PERCENT : STAGE_DOT_PERCENT;
    case '2':
        return stage == STAGE_PERCENT ? STAGE_PERCENT_TWO : STAGE_DOT_PERCENT_TWO;
    default:
        return stage == STAGE_SLASH || stage == STAGE_PERCENT_TWO ? STAGE_DOT : STAGE_DOTS;
    }
}

static void add_cheapest(struct ascii_set characters, size_t max, struct moves *moves)
{
    for (size_t i = 0; moves->count < max && !ascii_set_empty(characters); i++) {
        struct ascii_set found = ascii_set_intersection(characters, tiers[i].characters);
        characters = ascii_set_without(characters, found);
        while (moves->count < max && !ascii_set_empty(found))
            moves->items[moves->count++] = (struct move){ascii_set_take(&found), tiers[i].cost, STAGE_FREE};
    }
}

void example_moves(enum input_kind kind, enum stage stage, struct ascii_set characters, size_t each,
                   struct moves *moves)
{
    struct ascii_set special = ascii_set_intersection(characters, special_characters(kind, stage));
    moves->count = 0;
    if (stage != STAGE_START || !inputs_are_paths(kind))
        add_cheapest(ascii_set_without(characters, special), each, moves);
    size_t kept = moves->count;
    add_cheapest(special, MOVES_MAX, moves);
    for (size_t i = kept; i < moves->count; i++) {
        struct move move = moves->items[i];
        move.stage = stage_after(kind, stage, move.character);
        if (stage == STAGE_SLASH && move.stage == STAGE_SLASH)
            move.cost = COST_DOUBLE_SLASH;
        if (move.stage != STAGE_COUNT)
            moves->items[kept++] = move;
    }
    moves->count = kept;
}

void example_wide_moves(struct character_range range, size_t each, struct moves *moves)
{
    moves->count = 0;
    for (uint32_t i = 0; i < COUNT_OF(wide_tiers); i++) {
        uint32_t next = range.first > wide_tiers[i].first ? range.first : wide_tiers[i].first;
        for (; moves->count < each && next <= range.last && next <= wide_tiers[i].last; next++)
            moves->items[moves->count++] = (struct move){next, COST_WIDE + i, STAGE_FREE};
    }
}

bool example_ends(enum input_kind kind, enum stage stage, size_t length, uint32_t *cost)
{
    *cost = stage == STAGE_START || (stage == STAGE_SLASH && length > 1) ? COST_ODD_END : 0;
    if (stage == STAGE_START)
        return !inputs_are_paths(kind);
    return stage != STAGE_SPACE && stage != STAGE_DOT && stage != STAGE_DOTS;
}
