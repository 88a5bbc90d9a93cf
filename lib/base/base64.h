/* Base64 (RFC 4648, section 4). */
#ifndef GWHOST_BASE_BASE64_H
#define GWHOST_BASE_BASE64_H

#include "base/arena.h"

/* In the arena, on one line. */
char *base64_encode(struct arena *arena, const char *bytes, size_t length);

/*
 * The bytes, in the arena and followed by a NUL; or NULL if the text is invalid. The rules are those of Kubernetes,
 * which uses Go's base64.StdEncoding: line breaks are skipped, spaces are invalid, and padding is required.
 */
char *base64_decode(struct arena *arena, const char *text, size_t *length);

#endif
