/* Turns the pairs of a mapping as written into the pairs that count: merge keys applied, repeats set aside. */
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
    struct node key, value; /* the second occurrence; by a merge, the first key and the merged value */
    struct mark first;      /* by a merge, the << */
    const char *parent;     /* the key of the mapping, or NULL */
    bool top_level;
    enum repeat_type type;
};

typedef VECTOR(struct repeat) repeat_vector;

struct mapping_context {
    const char *parent;
    bool top_level;
    bool kustomize; /* read it as Kustomize does, for which a merge replaces nothing */
};

/* Whether the pairs count as they are written, as most do. It may say no for many pairs. */
bool mapping_is_plain(const struct node *written, size_t pairs);

/*
 * Sets the items of `mapping` from `pairs` written pairs. As with kubectl the last value of a key counts, but objects
 * that are joined keep the first. A repeated key is added to `repeats`. Returns the value of a merge key that is not a
 * mapping or a list of them, or NULL.
 */
const struct node *mapping_finish(struct node *mapping, const struct node *written, size_t pairs,
                                  const struct mapping_context *context, struct arena *arena, repeat_vector *repeats);

/* Turns what was read as Kustomize does into what kubectl reads. */
struct node mapping_remerge(struct arena *arena, struct node root, const struct repeat *repeats, size_t count);

/* The first repeated top-level key, if the repeats show objects that are joined without "---"; else NULL. */
const struct repeat *repeats_find_joint(const struct repeat *repeats, size_t count);

/* Whether a key is written with two values. */
bool repeats_lose_value(const struct repeat *repeats, size_t count);

#endif
