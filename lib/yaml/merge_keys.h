/* Applies the merge keys (<<) of a mapping, and finds its repeated keys. */
#ifndef GWHOST_YAML_MERGE_KEYS_H
#define GWHOST_YAML_MERGE_KEYS_H

#include "base/arena.h"
#include "base/vector.h"
#include "yaml/node.h"

enum repeat_type {
    REPEAT_OTHER_VALUE,
    REPEAT_SAME_VALUE,
    REPEAT_MERGE_KEY, /* a second << */
    REPEAT_BY_MERGE,  /* a later << brings another value, which kubectl takes and Kustomize does not */
};

struct repeat {
    struct node key, value; /* the second occurrence; for REPEAT_BY_MERGE, the first key and the merged value */
    struct mark first;      /* for REPEAT_BY_MERGE, the << */
    const char *parent;     /* the key of the mapping, or NULL */
    bool top_level;
    enum repeat_type type;
};

typedef VECTOR(struct repeat) repeat_vector;

struct mapping_context {
    const char *parent;
    bool top_level;
    bool kustomize; /* as in Kustomize, a merge never replaces a key */
};

/* True if there is no merge key and no repeated key. To save time, it is false for any large mapping. */
bool mapping_is_plain(const struct node *written, size_t pairs);

/*
 * Sets the items of `mapping` from the written pairs, and adds repeated keys to `repeats`. As in kubectl the last value
 * of a key wins, except in objects joined without "---", where the first does. Returns NULL, or the value of a merge
 * key that is neither a mapping nor a list of mappings.
 */
const struct node *mapping_finish(struct node *mapping, const struct node *written, size_t pairs,
                                  const struct mapping_context *context, struct arena *arena, repeat_vector *repeats);

/* Converts a tree with Kustomize's merge semantics to kubectl's. */
struct node mapping_remerge(struct arena *arena, struct node root, const struct repeat *repeats, size_t count);

/* The first repeated top-level key, if the repeats show objects that are joined without "---"; else NULL. */
const struct repeat *repeats_find_joined_objects(const struct repeat *repeats, size_t count);

/* Whether a key is written with two values. */
bool repeats_lose_value(const struct repeat *repeats, size_t count);

#endif
