/* Kubernetes label selectors. manifest/decode_selector.h reads the form with matchLabels and matchExpressions. */
#ifndef GWHOST_SELECTOR_LABEL_SELECTOR_H
#define GWHOST_SELECTOR_LABEL_SELECTOR_H

#include "base/arena.h"

#include <stdbool.h>

/* The numeric values are in stored fingerprints, so add only at the end. */
enum selector_operator {
    SELECTOR_IN,
    SELECTOR_NOT_IN,
    SELECTOR_EXISTS,
    SELECTOR_DOES_NOT_EXIST,
    SELECTOR_GREATER,
    SELECTOR_LESS,
};

/* A pair of matchLabels, and "key=value", is an In with one value. */
struct requirement {
    const char *key;
    enum selector_operator test;
    const char **values, **sorted; /* as written, and the same for searching */
    size_t value_count;
};

/* With no requirements it matches everything; a NULL selector matches nothing. */
struct selector {
    const struct requirement *requirements;
    size_t count;
};

/* Keeps `key` and `values`, and puts the sorted copy in the arena. */
struct requirement requirement_make(struct arena *arena, const char *key, enum selector_operator test,
                                    const char **values, size_t count);

/* `value` is that of the requirement's label, or NULL if there is no such label. */
bool requirement_holds(const struct requirement *requirement, const char *value);

/* `value_of` returns the value of one of the `labels`, or NULL. */
bool selector_matches(const struct selector *selector, const char *(*value_of)(const void *labels, const char *key),
                      const void *labels);

/*
 * Parses the string form, as labels.Parse of k8s.io/apimachinery does. Returns NULL if that would fail, and says why
 * in `problem`. Both results are in the arena.
 */
const struct selector *selector_parse(struct arena *arena, const char *text, const char **problem);

/* The string form, in the arena: "team in (a, b), tier=web". A long list of values is cut short. */
const char *selector_describe(struct arena *arena, const struct selector *selector);

#endif
