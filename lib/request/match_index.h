/*
 * Many matches that hostname and path do not tell apart, as preview environments have them. They are sorted into a tree
 * by their rarest clues, so that a request meets only those whose clues it has.
 */
#ifndef GWHOST_REQUEST_MATCH_INDEX_H
#define GWHOST_REQUEST_MATCH_INDEX_H

#include "request/match.h"

/* Up to this many matches are tested one by one. */
enum { CROWD_FEW = 8 };

struct crowd;

/* `members` are in order of precedence, and must outlive the crowd, which is in the arena. */
const struct crowd *crowd_build(const struct candidate *const *members, size_t count, struct matcher *matcher,
                                struct arena *arena);

/* Must refuse a member that does not fit the request, and may refuse others. */
typedef bool (*crowd_test)(const struct candidate *member, void *context);

/* The first member that passes the test, or NULL. */
const struct candidate *crowd_first(const struct crowd *crowd, struct matcher *matcher, const struct request *request,
                                    crowd_test test, void *context);

#endif
