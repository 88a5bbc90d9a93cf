/* The Routes of one listener, indexed by intersected hostname and path, so that a request tests only a few. */
#ifndef GWHOST_REQUEST_ROUTE_INDEX_H
#define GWHOST_REQUEST_ROUTE_INDEX_H

#include "request/match.h"

struct path_entry {
    struct candidate candidate;
    uint32_t hash;
    uint32_t next; /* in the bucket, plus 1 */
};

struct route_index {
    const struct listener *listener;
    struct suffix_index names;  /* values index the listener's attachments; of equal names, the best Route is first */
    struct path_entry *entries; /* every match of every rule of every attachment */
    size_t entry_count;
    uint32_t *buckets;
    size_t bucket_mask;
    uint64_t lengths[PATH_REGEX + 1]; /* by type, a bit for the length of each path, which avoids most probes */
    struct map match_groups;          /* by hash: the matches of overfull buckets, each group with a prefilter */
};

/* For an accepted listener with hostnames. All of it is in the arena. */
const struct route_index *route_index_build(const struct listener *listener, struct matcher *matcher,
                                            struct arena *arena);

/* The most specific intersected hostname that covers the name; no text if none does. */
struct hostname route_index_cover(const struct route_index *index, struct hostname name);

/* The best Route for a name, by its hostname and age alone; no attachment if there is none. */
struct candidate route_index_by_name(const struct route_index *index, struct hostname name);

typedef bool (*candidate_filter)(const struct candidate *candidate);

/*
 * The best match for a request; no attachment if there is none. With a filter, the best of those that it accepts, even
 * under a hostname that the controller would not fall back to.
 */
struct candidate route_index_by_request(const struct route_index *index, struct matcher *matcher,
                                        const struct request *request, candidate_filter filter);

typedef VECTOR(struct candidate) tie_vector;

/*
 * Appends the other candidates for the request for which candidate_may_win holds. If `winner` is a whole Route, they
 * are those for the SNI.
 */
void route_index_ties(const struct route_index *index, struct matcher *matcher, const struct request *request,
                      const struct candidate *winner, tie_vector *ties);

/* As route_index_by_request, among the matches by PathPrefix. */
struct candidate route_index_by_prefix(const struct route_index *index, struct matcher *matcher,
                                       const struct request *request, candidate_filter filter);

#endif
