/* The NFA of a regex, by Thompson's construction. */
#ifndef GWHOST_REGEX_NFA_H
#define GWHOST_REGEX_NFA_H

#include "regex/ast.h"

enum operation { OPERATION_ACCEPT, OPERATION_CHARACTER, OPERATION_BYTE, OPERATION_ASSERT, OPERATION_FORK };

struct instruction {
    enum operation operation;
    uint32_t next;
    union {
        const character_set *characters;
        enum assertion assertion;
        uint32_t other; /* where a fork also goes */
    };
};

struct program {
    VECTOR(struct instruction) instructions;
    uint32_t start;
};

/* It has at most one instruction more than the term's size. It lives in the arena, and points into the term. */
const struct program *program_build(struct arena *arena, const struct term *term);

#endif
