/* Which of two matches that fit a request goes first. */
#ifndef GWHOST_REQUEST_PRECEDENCE_H
#define GWHOST_REQUEST_PRECEDENCE_H

#include "request/match.h"

/* Negative if `a` goes first. */
int candidate_compare(const struct candidate *a, const struct candidate *b);

/*
 * For an Exact or PathPrefix match of an HTTPRoute: of two that fit one request and have different paths or types, the
 * one with the higher tier goes first. Never 0.
 */
uint64_t candidate_tier(const struct candidate *candidate);

/* Why the one that goes first does, as a clause about it. Names the controller where that decided. */
const char *candidate_advantage(struct arena *arena, const struct candidate *a, const struct candidate *b);

#endif
