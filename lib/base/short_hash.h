/* The short hash in Kuadrant's generated names. Stored fingerprints use it too. */
#ifndef GWHOST_BASE_SHORT_HASH_H
#define GWHOST_BASE_SHORT_HASH_H

#include "base/arena.h"

enum { CODE_LENGTH = 6, CODE_LONGEST = 40 };

/* The first digits of the text's SHA-224, read as a big-endian number and written in lower-case base 36. */
const char *short_hash(struct arena *arena, const char *text, size_t length);

#endif
