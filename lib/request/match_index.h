/*
 * Many matches that hostname and path do not tell apart, as preview environments have them. They are sorted into a tree
 * by their rarest clues, so that a request meets only those whose clues it has.
 */
#ifndef GWHOST_REQUEST_MATCH_INDEX_H
#define GWHOST_REQUEST_MATCH_INDEX_H

#include "request/match.h"

/* Up to this many matches are tested one by one. */
enum { MATCH_INDEX_MIN = 8 };

struct match_index;

/* `members` are in order of precedence, and must outlive the crowd, which is in the arena. */
const struct match_index *match_index_build(const struct candidate *const *members, size_t count,
                                            struct matcher *matcher, struct arena *arena);

/* Must refuse a member that does not fit the request, and may refuse others. */
typedef bool (*match_index_test)(const struct candidate *member, void *context);

/* The first member that passes the test, or NULL. */
const struct candidate *match_index_first(const struct match_index *match_index, struct matcher *matcher,
                                          const struct request *request, match_index_test test, void *context);

#endif
