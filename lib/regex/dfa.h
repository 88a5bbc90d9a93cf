/* The deterministic automaton of a joint program, built a state at a time by the subset construction. */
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
    const uint32_t *key; /* the kind of the last character, then the instructions that wait, rising */
    uint32_t key_count;
    uint32_t number; /* from 0, in the order of finding */
};

typedef VECTOR(struct dfa_edge) dfa_edge_vector;

/* Set `nfa` and `arena`, and leave the rest zero. All work is taken from the joint's `steps_left`. */
struct dfa {
    struct nfa_union *nfa;
    struct arena *arena;
    struct map states;
    dfa_edge_vector edges;
    uint64_t *visits; /* for each instruction, the clock when it last ran */
    uint64_t clock;
    index_vector worklist, consumers, inner_consumers, within, key, boundaries, members;
};

/* The state before any character, in the arena. NULL if nothing is sought. It must be called first. */
struct dfa_state *dfa_start(struct dfa *dfa);

/*
 * The languages that have a text which ends in the state, rising, and valid until the next call. NULL if that class is
 * not sought.
 */
const index_vector *dfa_members(struct dfa *dfa, const struct dfa_state *state);

/*
 * The ways on, valid until the next call; no two share a character. Those after which no wanted language is under way
 * are left out. So are others, once `steps_left` is negative.
 */
const dfa_edge_vector *dfa_edges(struct dfa *dfa, const struct dfa_state *state);

#endif
