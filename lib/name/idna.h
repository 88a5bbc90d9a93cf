/* International names: IDNA2008 (RFC 5891) with the non-transitional mapping of UTS 46, through libidn2. */
#ifndef GWHOST_NAME_IDNA_H
#define GWHOST_NAME_IDNA_H

#include "base/buffer.h"

#include <stdint.h>

/* All of these return 0, or the enum name_reason of the failure. */

/* Both append to `out` on success. */
uint32_t idna_to_ascii(const char *name, struct buffer *out);
uint32_t idna_to_unicode(const char *name, struct buffer *out);

/* Whether a lower-case "xn--" label is the encoding of a label that IDNA2008 permits. */
uint32_t idna_label_check(const char *label);

#endif
