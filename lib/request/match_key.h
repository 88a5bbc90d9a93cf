/* Clues: hashes of what a match demands of a request, and of what a request has. They only narrow a search. */
#ifndef GWHOST_REQUEST_MATCH_KEY_H
#define GWHOST_REQUEST_MATCH_KEY_H

#include "request/match.h"

/* One for all the matches that have it. */
struct match_key {
    uint64_t hash;
    uint64_t lengths; /* for the clue that a field is there: a bit for the length of each text that is sought in it */
    size_t tally;     /* the caller's */
};

typedef VECTOR(struct match_key *) match_key_vector;

/* Each item is a demand: clues of which a request that fits has at least one. */
typedef VECTOR(match_key_vector) key_set_vector;

/* Set the arena, and leave the rest zero. The caller frees the map. */
struct match_key_table {
    struct arena *arena;
    struct map by_hash;
};

/* What a match demands beyond an Exact or PathPrefix path, or an exact service. The vectors are in `scratch`. */
key_set_vector match_keys_of_match(struct match_key_table *key_table, struct matcher *matcher,
                                   const struct candidate *candidate, struct arena *scratch);

/* The clues of the book that the request has, each once. The caller frees the items. */
match_key_vector match_keys_of_request(const struct match_key_table *key_table, struct matcher *matcher,
                                       const struct request *request);

#endif
