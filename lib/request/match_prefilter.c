#include "request/match_prefilter.h"

/* A header or a query parameter is identified by the hash of its name, with one of the last two as the seed. */
enum { FIELD_PATH, FIELD_METHOD, FIELD_HEADER, FIELD_PARAMETER };

static uint64_t named_field(uint64_t kind, const char *name)
{
    return hash_bytes(kind, name, strlen(name));
}

static void require_conditions(struct prefilter *prefilter, size_t item, uint64_t kind, struct conditions conditions)
{
    for (size_t i = 0; i < conditions.count; i++)
        prefilter_require(prefilter, item, named_field(kind, conditions.items[i].name),
                          conditions.items[i].regex ? PREFILTER_REGEX : PREFILTER_EXACT, conditions.items[i].value);
}

void prefilter_require_match(struct prefilter *prefilter, size_t item, const struct candidate *candidate)
{
    const struct match *match = candidate->match;
    bool regex = match->type == PATH_REGEX;
    if (regex && match->path)
        prefilter_require(prefilter, item, FIELD_PATH, PREFILTER_REGEX, match->path);
    if (match->method && regex && candidate_is_grpc(candidate))
        prefilter_require(prefilter, item, FIELD_PATH, PREFILTER_REGEX, match->method);
    else if (match->method)
        prefilter_require(prefilter, item, FIELD_METHOD, PREFILTER_EXACT, match->method);
    require_conditions(prefilter, item, FIELD_HEADER, match->headers);
    require_conditions(prefilter, item, FIELD_PARAMETER, match->parameters);
}

struct prefilter_search prefilter_search_request(const struct prefilter *prefilter, const struct request *request,
                                                 struct arena *scratch)
{
    struct prefilter_search search = {prefilter};
    prefilter_search_add(&search, FIELD_PATH, request->path);
    prefilter_search_add(&search, FIELD_METHOD, request->method);
    prefilter_search_add(&search, FIELD_METHOD, strrchr(request->path, '/') + 1); /* the method of a gRPC call */
    prefilter_search_add(&search, named_field(FIELD_HEADER, "host"), request->host.text);
    for (size_t i = 0; i < request->header_count; i++)
        prefilter_search_add(&search, named_field(FIELD_HEADER, request->headers[i].name), request->headers[i].value);
    arena_reset(scratch);
    struct parameter parameter;
    for (const char *query = request->query; parameter_next(scratch, &query, &parameter);)
        prefilter_search_add(&search, named_field(FIELD_PARAMETER, parameter.name), parameter.value);
    return search;
}
