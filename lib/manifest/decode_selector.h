/* Reads a label selector that is written with matchLabels and matchExpressions. */
#ifndef GWHOST_MANIFEST_DECODE_SELECTOR_H
#define GWHOST_MANIFEST_DECODE_SELECTOR_H

#include "manifest/schema.h"
#include "selector/label_selector.h"

extern const struct field selector_fields[];

/* The selector is in the decoder's arena. NULL for a NULL node. */
const struct selector *selector_decode(struct decoder *decoder, const struct node *node);

#endif
