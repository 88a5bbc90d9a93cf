/* Runs an NFA along all its paths at once. pcre2_dfa_match is no substitute: it takes cubic time on (a+)+[bc]. */
#ifndef GWHOST_REGEX_NFA_MATCH_H
#define GWHOST_REGEX_NFA_MATCH_H

#include "regex/nfa.h"
#include "regex/regex.h"

enum { NFA_WORKLISTS = 5 }; /* for this offset, and for the four that a character can reach */

typedef VECTOR(uint32_t) nfa_worklist;

/* Working memory, kept from one run to the next. Zeroed, it is ready. */
struct nfa_matcher {
    nfa_worklist worklists[NFA_WORKLISTS]; /* the pending instructions of each offset, in a ring */
    VECTOR(uint64_t) visits;               /* for each instruction, the clock when it last ran */
    uint64_t clock;                        /* advances at each offset, so `visits` needs no clearing */
    uint64_t steps;                        /* how many instructions the last run executed */
};

/* Runs each instruction at most once at each offset of the subject. Fails after more than `steps_max` steps. */
enum regex_result nfa_match(struct nfa_matcher *matcher, const struct program *program, enum anchoring anchoring,
                            const char *subject, uint64_t steps_max);

void nfa_matcher_free(struct nfa_matcher *matcher);

#endif
