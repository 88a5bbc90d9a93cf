/* The syntax tree of a regex. It omits greediness and captures, which do not affect whether a subject matches. */
#ifndef GWHOST_REGEX_AST_H
#define GWHOST_REGEX_AST_H

#include "regex/char_class.h"

enum term_kind { TERM_CHARACTER, TERM_BYTE, TERM_ASSERTION, TERM_SEQUENCE, TERM_CHOICE, TERM_REPETITION };

enum assertion {
    ASSERT_TEXT_START,
    ASSERT_TEXT_END,
    ASSERT_LINE_START,
    ASSERT_LINE_END,
    ASSERT_WORD_EDGE,
    ASSERT_NO_WORD_EDGE
};

enum { REPEAT_MAX = 1000, REPEAT_ENDLESS = INT32_MAX };

struct term {
    enum term_kind kind;
    enum assertion assertion;
    character_set characters;    /* normalised */
    VECTOR(struct term *) parts; /* a repetition has one */
    uint32_t min, max;           /* of a repetition */
    uint32_t copies;             /* the greatest product of nested counts in it */
    uint64_t size;               /* about how many instructions RE2 makes of it */
};

#endif
