/* Applies the prefilter to matches that share a hostname and a path, as those of preview environments do. */
#ifndef GWHOST_REQUEST_MATCH_PREFILTER_H
#define GWHOST_REQUEST_MATCH_PREFILTER_H

#include "regex/prefilter.h"
#include "request/match.h"

/* Adds what a match requires beyond an Exact or PathPrefix path, or an exact gRPC service. */
void prefilter_require_match(struct prefilter *prefilter, size_t item, const struct candidate *candidate);

/* A search with every field of the request, which the caller frees. `scratch` is reset. */
struct prefilter_search prefilter_search_request(const struct prefilter *prefilter, const struct request *request,
                                                 struct arena *scratch);

#endif
