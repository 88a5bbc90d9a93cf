/* The patterns and lengths that the Gateway API CRDs give their string types. */
#ifndef GWHOST_MANIFEST_GATEWAY_STRING_PATTERNS_H
#define GWHOST_MANIFEST_GATEWAY_STRING_PATTERNS_H

#include "manifest/schema.h"

/* NULL if the text fits; otherwise what it should be, as in "write ...". */
const char *pattern_mismatch(enum pattern pattern, const char *text, size_t length);

/* The same for the value of an Exact or PathPrefix path match. */
const char *pattern_path_mismatch(const char *path);

#endif
