/*
 * The methods, headers and parameters worth sending on a path. A demand only ever asks for something, so if any request
 * is taken by one demand in one version and by another in the other, the least request that meets both is too.
 */
#ifndef GWHOST_DIFF_HEADER_CLASSES_H
#define GWHOST_DIFF_HEADER_CLASSES_H

#include "diff/path_classes.h"

/* For one hostname and port. The manual states the same figures. */
enum { PAIRS_MAX = 100 * 1000, REQUESTS_MAX = 1000 * 1000 };

struct condition_search;

/* It lives in the arena of `paths`. With `partial_order`, up to four demands are met together. */
struct condition_search *conditions_start(const struct path_search *paths, bool partial_order);

/* Completes `request` in each such way for a class of paths, and visits it. */
void conditions_visit(struct condition_search *search, const struct path_class *class, struct request request,
                      void (*visit)(void *context, const struct request *request), void *context);

/* Returns NULL, or why some requests were not visited. */
const char *conditions_finish(struct condition_search *search);

#endif
