/* The DFA of an nfa_union, built one state at a time by the subset construction. */
#ifndef GWHOST_REGEX_DFA_H
#define GWHOST_REGEX_DFA_H

#include "regex/nfa_union.h"

/* Its characters are those of `ascii` or, if that is empty, of `wide`. */
struct dfa_edge {
    struct ascii_set ascii;
    struct character_range wide;
    struct dfa_state *target;
};

struct dfa_state {
    const uint32_t *key; /* the kind of the last character, then the pending instructions, ascending */
    uint32_t key_count;
    uint32_t number; /* from 0, in order of discovery */
};

typedef VECTOR(struct dfa_edge) dfa_edge_vector;

/* Set `nfa` and `arena`, and leave the rest zero. Work is charged to `nfa->steps_left`. The caller frees `states`. */
struct dfa {
    struct nfa_union *nfa;
    struct arena *arena;
    struct map states;
    dfa_edge_vector edges;
    uint64_t *visits; /* for each instruction, the clock when it last ran */
    uint64_t clock;
    index_vector worklist, consumers, inner_consumers, within, key, boundaries, members;
};

/* The start state, in the arena, or NULL if it leads to no wanted language. Call it first. */
struct dfa_state *dfa_start(struct dfa *dfa);

/* The languages that accept in the state, ascending, valid until the next call. NULL if that class is not wanted. */
const index_vector *dfa_members(struct dfa *dfa, const struct dfa_state *state);

/*
 * The transitions, valid until the next call; no two share a character. It omits those that lead to no wanted language,
 * and others too once `steps_left` is negative.
 */
const dfa_edge_vector *dfa_edges(struct dfa *dfa, const struct dfa_state *state);

#endif
