/* The NFAs of many languages combined into one, with their anchoring built in. */
#ifndef GWHOST_REGEX_NFA_UNION_H
#define GWHOST_REGEX_NFA_UNION_H

#include "regex/ascii_set.h"
#include "regex/nfa.h"
#include "regex/partition_inputs.h"

typedef VECTOR(uint32_t) index_vector;

/* An instruction as in nfa.h. Those of one language are adjacent, and the first of them accepts. */
struct nfa_union_instruction {
    struct ascii_set ascii;    /* the characters that lead to `next` */
    const character_set *wide; /* the same beyond ASCII; NULL for none */
    uint32_t next, other;
    uint32_t language;
    uint8_t operation, assertion;
    bool matches_rest; /* it accepts whatever follows, and so leads to itself */
    bool wanted;       /* its language is wanted */
};

struct nfa_union {
    VECTOR(struct nfa_union_instruction) instructions;
    index_vector starts; /* ascending */
    enum input_kind kind;
    bool word_edges; /* some instruction tests for a word boundary */
    bool selective;  /* only the classes within a wanted language are needed */
    int64_t steps_left;
};

/*
 * Sets `uncertain` in every language, and the work limit. If `steps_left` is then negative, the union is incomplete.
 * The caller frees `instructions.items` and `scratch`; `arena` is that of regex_match.
 */
struct nfa_union nfa_union_build(struct regex_cache *regexes, struct arena *arena, struct arena *scratch,
                                 enum input_kind kind, struct language *languages, size_t count);

#endif
