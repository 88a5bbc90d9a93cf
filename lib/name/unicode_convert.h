/* Converts whole names between their Unicode and ASCII forms. Wildcards, underscores and a final dot pass through. */
#ifndef GWHOST_NAME_UNICODE_CONVERT_H
#define GWHOST_NAME_UNICODE_CONVERT_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stdint.h>

/* Appends to `out` and returns 0, or returns the enum name_reason bits that say why it cannot. */
uint32_t name_convert(const char *text, size_t length, bool to_unicode, struct buffer *out);

#endif
