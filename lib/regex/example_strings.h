/* Rules for building an example string: which characters may come next, and their cost. Simple strings cost least. */
#ifndef GWHOST_REGEX_EXAMPLE_STRINGS_H
#define GWHOST_REGEX_EXAMPLE_STRINGS_H

#include "regex/ascii_set.h"
#include "regex/char_class.h"
#include "regex/partition_inputs.h"

/* How the text so far ends. Whatever may follow a stage, except the start, may follow STAGE_FREE at no more cost. */
enum stage {
    STAGE_FREE,
    STAGE_START,
    STAGE_SPACE,
    STAGE_SLASH,
    /* A segment that is, or may become, "." or "..". A dot may be written %2e. */
    STAGE_PERCENT,
    STAGE_PERCENT_TWO,
    STAGE_DOT,
    STAGE_DOT_PERCENT,
    STAGE_DOT_PERCENT_TWO,
    STAGE_DOTS,
    STAGE_COUNT
};

struct move {
    uint32_t character, cost;
    enum stage stage;
};

/* From any stage, at most three characters lead to a stage other than STAGE_FREE. */
enum { MOVES_MAX = PARTITION_EACH_MAX + 3 };

struct moves {
    struct move items[MOVES_MAX];
    size_t count;
};

/* Paths are ASCII; the other kinds are not. */
bool inputs_are_paths(enum input_kind kind);

/* The ASCII characters that inputs of this kind may contain. */
struct ascii_set example_alphabet(enum input_kind kind);

/* From a subset of that alphabet: the `each` cheapest that lead to STAGE_FREE, then all that lead elsewhere. */
void example_moves(enum input_kind kind, enum stage stage, struct ascii_set characters, size_t each,
                   struct moves *moves);

/* The `each` cheapest of a range beyond ASCII. */
void example_wide_moves(struct character_range range, size_t each, struct moves *moves);

/* Whether a text of `length` bytes may end at the stage, and what that costs. */
bool example_ends(enum input_kind kind, enum stage stage, size_t length, uint32_t *cost);

#endif
