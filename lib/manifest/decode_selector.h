/* Kubernetes label selectors. */
#ifndef GWHOST_MANIFEST_DECODE_SELECTOR_H
#define GWHOST_MANIFEST_DECODE_SELECTOR_H

#include "manifest/schema.h"

enum selector_operator { SELECTOR_IN, SELECTOR_NOT_IN, SELECTOR_EXISTS, SELECTOR_DOES_NOT_EXIST };

/* A pair of matchLabels is an In with one value. */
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

extern const struct field selector_fields[];

/* NULL for a NULL node. */
const struct selector *selector_decode(struct decoder *decoder, const struct node *node);

/* `value` is that of the requirement's label, or NULL if there is no such label. */
bool requirement_holds(const struct requirement *requirement, const char *value);

bool selector_matches(const struct selector *selector, struct pairs labels);

/* As kubectl writes it: "team in (a, b), tier=web". A long list of values is cut short. */
const char *selector_describe(struct arena *arena, const struct selector *selector);

#endif
