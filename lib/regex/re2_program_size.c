#include "regex/re2_program_size.h"

#include "base/text.h"

enum { TAIL_BITS = 6, TAIL_VALUES = 1 << TAIL_BITS, TAILS_MAX = 3, SIZE_BEYOND_ASCII = 8 };

/* RE2 makes a class into a tree of byte ranges, whose branches share their starts and their ends. */
struct byte_tree {
    uint64_t size; /* counts one fork for each branch */
    char previous[TAILS_MAX + 1];
    uint64_t endings[TAILS_MAX][TAIL_VALUES]; /* by bytes to follow and low byte, a bit for each high byte */
};

static void add_branch(struct byte_tree *tree, const char *low, const char *high, size_t length)
{
    size_t shared = 0;
    while (shared + 1 < length && low[shared] == tree->previous[shared])
        shared++;
    tree->size++;
    for (size_t i = shared; i < length; i++) {
        if (i == 0 || (i + 1 < length && low[i] == high[i])) {
            tree->size++;
            continue;
        }
        uint64_t *seen = &tree->endings[length - 1 - i][(unsigned char)low[i] % TAIL_VALUES];
        uint64_t bit = UINT64_C(1) << (unsigned char)high[i] % TAIL_VALUES;
        tree->size += !(*seen & bit);
        *seen |= bit;
    }
    memcpy(tree->previous, low, length);
}

/* Where to cut a range so that each byte of its characters has a range of its own; `last` if it needs no cut. */
static uint32_t cut_of(uint32_t first, uint32_t last)
{
    static const uint32_t longest[] = {0x7f, 0x7ff, 0xffff};
    for (size_t i = 0; i < COUNT_OF(longest); i++)
        if (first <= longest[i] && longest[i] < last)
            return longest[i];
    for (unsigned tails = 1; tails <= TAILS_MAX && last > CHARACTER_ASCII_LAST; tails++) {
        uint32_t mask = (UINT32_C(1) << TAIL_BITS * tails) - 1;
        if ((first | mask) == (last | mask))
            break;
        if (first & mask)
            return first | mask;
        if (~last & mask)
            return (last & ~mask) - 1;
    }
    return last;
}

static void add_range(struct byte_tree *tree, uint32_t first, uint32_t last)
{
    uint32_t cut = cut_of(first, last);
    if (first == CHARACTER_ASCII_LAST + 1 && last == CHARACTER_LAST) {
        tree->size += SIZE_BEYOND_ASCII + 1;
    } else if (cut != last) {
        add_range(tree, first, cut);
        add_range(tree, cut + 1, last);
    } else {
        char low[TAILS_MAX + 1], high[TAILS_MAX + 1];
        utf8_store(first, low);
        add_branch(tree, low, high, utf8_store(last, high));
    }
}

static uint64_t size_of_class(const character_set *set)
{
    struct byte_tree tree = {0};
    /* If both cases of ASCII are alike, one instruction serves both. That matters only if a range ends in A to Z. */
    bool alike = characters_seek(set, 'A') != characters_seek(set, 'Z' + 1);
    for (uint32_t letter = 'A'; letter <= 'Z' && alike; letter++)
        alike = characters_have(set, letter) == characters_have(set, letter - 'A' + 'a');
    for (size_t i = 0; i < set->count; i++)
        if (!alike || set->items[i].first < 'A' || set->items[i].last > 'Z')
            add_range(&tree, set->items[i].first, set->items[i].last);
    return tree.size ? tree.size - 1 : 0;
}

uint64_t size_of_term(const struct term *term)
{
    uint64_t size = 0;
    for (size_t i = 0; i < term->parts.count; i++)
        size += term->parts.items[i]->size;
    if (term->kind == TERM_CHARACTER)
        size = size_of_class(&term->characters);
    else if (term->kind == TERM_CHOICE)
        size += term->parts.count - 1;
    else if (term->kind == TERM_REPETITION && term->max == REPEAT_ENDLESS)
        size = size * (term->min ? term->min : 1) + 1;
    else if (term->kind == TERM_REPETITION)
        size = size * term->max + term->max - term->min;
    return size ? size : 1;
}
