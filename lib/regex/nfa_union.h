/* The programs of many languages, side by side in one, with their anchoring built in. */
#ifndef GWHOST_REGEX_NFA_UNION_H
#define GWHOST_REGEX_NFA_UNION_H

#include "regex/ascii_set.h"
#include "regex/nfa.h"
#include "regex/partition_inputs.h"

typedef VECTOR(uint32_t) index_vector;

/* An instruction of program.h. Those of a language lie together, and the first is the one that accepts. */
struct nfa_union_instruction {
    struct ascii_set ascii;    /* the characters that lead to `next` */
    const character_set *wide; /* the same beyond ASCII; NULL for none */
    uint32_t next, other;
    uint32_t language;
    uint8_t operation, assertion;
    bool matches_rest; /* it accepts whatever follows, and so leads to itself */
    bool wanted;       /* classes within its language are sought */
};

struct nfa_union {
    VECTOR(struct nfa_union_instruction) instructions;
    index_vector starts; /* rising */
    enum input_kind kind;
    bool word_edges; /* some instruction asks about them */
    bool selective;  /* only the classes within a wanted language are sought */
    int64_t steps_left;
};

/*
 * Sets `uncertain` in every language, and the limit of work. If `steps_left` is then negative, the joint is not whole.
 * The caller frees it with nfa_union_free, and `scratch` after it; `arena` is that of regex_match.
 */
struct nfa_union nfa_union_build(struct regex_cache *regexes, struct arena *arena, struct arena *scratch,
                                 enum input_kind kind, struct language *languages, size_t count);

#endif
