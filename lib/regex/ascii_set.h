/* Sets of ASCII characters, a bit for each. */
#ifndef GWHOST_REGEX_ASCII_SET_H
#define GWHOST_REGEX_ASCII_SET_H

#include <stdbool.h>
#include <stdint.h>

enum { ASCII_HALF = 64 };

/* Zeroed, it is empty. */
struct ascii_set {
    uint64_t low, high;
};

/* The bits from `first` to `last`, which lie in the same half. */
#define ASCII_BITS(first, last) ((UINT64_MAX << (first) % ASCII_HALF) & (UINT64_MAX >> (63 - (last) % ASCII_HALF)))
#define ASCII_BIT(character) ASCII_BITS(character, character)

/* Characters beyond ASCII are left out. */
static inline struct ascii_set ascii_set_range(uint32_t first, uint32_t last)
{
    struct ascii_set set = {0};
    if (first < ASCII_HALF)
        set.low = ASCII_BITS(first, last < ASCII_HALF ? last : 63);
    if (first < 2 * ASCII_HALF && last >= ASCII_HALF)
        set.high = ASCII_BITS(first < ASCII_HALF ? 0 : first, last < 2 * ASCII_HALF ? last : 63);
    return set;
}

static inline struct ascii_set ascii_set_union(struct ascii_set a, struct ascii_set b)
{
    return (struct ascii_set){a.low | b.low, a.high | b.high};
}

static inline struct ascii_set ascii_set_intersection(struct ascii_set a, struct ascii_set b)
{
    return (struct ascii_set){a.low & b.low, a.high & b.high};
}

static inline struct ascii_set ascii_set_without(struct ascii_set a, struct ascii_set b)
{
    return (struct ascii_set){a.low & ~b.low, a.high & ~b.high};
}

static inline bool ascii_set_empty(struct ascii_set set)
{
    return !(set.low | set.high);
}

/* Removes the lowest member of a set that is not empty, and returns it. */
static inline uint32_t ascii_set_take(struct ascii_set *set)
{
    uint32_t character = (uint32_t)(set->low ? __builtin_ctzll(set->low) : ASCII_HALF + __builtin_ctzll(set->high));
    if (set->low)
        set->low &= set->low - 1;
    else
        set->high &= set->high - 1;
    return character;
}

#endif
