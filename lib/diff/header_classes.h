/*
 * Chooses the methods, headers and query parameters to try on a path. A match can only require things, never forbid
 * them. So if some request goes to match A in one version and to match B in the other, the smallest request that meets
 * both A and B does too.
 */
#ifndef GWHOST_DIFF_HEADER_CLASSES_H
#define GWHOST_DIFF_HEADER_CLASSES_H

#include "diff/path_classes.h"

/* For one hostname and port. The manual states the same figures. */
enum { PAIRS_MAX = 100 * 1000, REQUESTS_MAX = 1000 * 1000 };

struct condition_search;

/* The search is in the arena of `paths`. With `partial_order`, up to four matches are combined instead of two. */
struct condition_search *conditions_start(const struct path_search *paths, bool partial_order);

/* Calls `visit` with each request to try on a class of paths. */
void conditions_visit(struct condition_search *search, const struct path_class *class, struct request request,
                      void (*visit)(void *context, const struct request *request), void *context);

/* Frees the search. Returns NULL, or why some requests were not visited. */
const char *conditions_finish(struct condition_search *search);

#endif
