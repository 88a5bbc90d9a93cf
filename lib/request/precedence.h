/* Decides which of two matches wins when a request satisfies both. */
#ifndef GWHOST_REQUEST_PRECEDENCE_H
#define GWHOST_REQUEST_PRECEDENCE_H

#include "request/match.h"

/* Negative if `a` goes first. */
int candidate_compare(const struct candidate *a, const struct candidate *b);

/* Whether `loser` would go first if it were older, and the input does not show that it is not. */
bool candidate_may_win(const struct candidate *loser, const struct candidate *winner);

/*
 * For an Exact or PathPrefix match of an HTTPRoute: of two that match one request and have different paths or types,
 * the one with the higher tier wins. Never 0.
 */
uint64_t candidate_tier(const struct candidate *candidate);

/* Why the winner wins, as a clause about it. Names the controller if its own order decided. */
const char *candidate_advantage(struct arena *arena, const struct candidate *a, const struct candidate *b);

#endif
