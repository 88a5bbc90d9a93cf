/* Caches regex partitions, since many hostnames have the same few regexes, and most have them on two ports. */
#ifndef GWHOST_DIFF_REGEX_PARTITION_CACHE_H
#define GWHOST_DIFF_REGEX_PARTITION_CACHE_H

#include "regex/partition_inputs.h"

/* Zeroed, it is ready. */
struct partition_cache {
    struct arena arena;
    struct map by_key;
    size_t bytes;
};

/* Like the uncached function, but it overwrites the examples, which are valid until the next call. */
bool partition_cache_find(struct partition_cache *cache, struct regex_cache *regexes, struct arena *arena,
                          enum input_kind input_kind, struct language *languages, size_t count, size_t each,
                          witness_vector *witnesses);

void partition_cache_free(struct partition_cache *cache);

#endif
