/* Tests one match of a rule against a request. */
#ifndef GWHOST_REQUEST_MATCH_H
#define GWHOST_REQUEST_MATCH_H

#include "regex/regex.h"
#include "request/request.h"
#include "topology/topology.h"

/* One way for a Route to get a request. Without `match`, it is the Route as a whole. */
struct candidate {
    const struct attachment *attachment;
    const struct rule *rule;
    const struct match *match;
    bool whole; /* its PathPrefix is the whole path of the current request */
};

/* Set the arena and the diagnostics, which get warnings about regexes, and leave the rest zero. */
struct matcher {
    struct arena *arena;
    diagnostic_vector *diagnostics;
    struct regex_cache regexes;
    struct arena scratch;
};

struct miss {
    enum { MISS_NONE, MISS_PATH, MISS_METHOD, MISS_HEADER, MISS_PARAMETER, MISS_DROPPED } part;
    const struct condition *condition;
};

/* The first part of the match that the request does not satisfy. */
struct miss matcher_test(struct matcher *matcher, const struct candidate *candidate, const struct request *request);
void matcher_free(struct matcher *matcher);

/* Whether every regex of the match compiles. */
bool matcher_compiles(struct matcher *matcher, const struct candidate *candidate);

/* How the controller runs a regex for a path, or for a header or a query parameter. */
struct flavour regex_flavour(const struct controller_quirks *quirks, bool path);

/* The length of a PathPrefix without trailing slashes, which do not count. */
size_t prefix_length(const char *prefix);

/* "PathPrefix /cart, header x-canary=1" */
const char *match_describe(struct arena *arena, const struct candidate *candidate);

static inline bool candidate_is_grpc(const struct candidate *candidate)
{
    return candidate->attachment->route->object.kind == KIND_GRPC_ROUTE;
}

static inline size_t candidate_rule_index(const struct candidate *candidate)
{
    return (size_t)(candidate->rule - candidate->attachment->route->rules);
}

#endif
