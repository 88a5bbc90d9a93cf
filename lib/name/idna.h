/* International names: IDNA2008 (RFC 5891) with the non-transitional mapping of UTS 46, through libidn2. */
#ifndef GWHOST_NAME_IDNA_H
#define GWHOST_NAME_IDNA_H

#include "base/buffer.h"

#include <stdint.h>

enum idna_result {
    IDNA_OK,
    IDNA_BAD_PUNYCODE,
    IDNA_DISALLOWED,
    IDNA_LABEL_TOO_LONG,
    IDNA_NAME_TOO_LONG,
    IDNA_NOT_UTF8
};

/* The enum name_reason that a failure amounts to; 0 for IDNA_OK. */
uint32_t idna_reason(enum idna_result result);

/* Both append to `out` on success. */
enum idna_result idna_to_ascii(const char *name, struct buffer *out);
enum idna_result idna_to_unicode(const char *name, struct buffer *out);

/* Whether a lower-case "xn--" label is the encoding of a label that IDNA2008 permits. */
enum idna_result idna_label_check(const char *label);

#endif
