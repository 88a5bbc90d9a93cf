/* The range and templates of $GENERATE, as the BIND 9 Administrator Reference Manual defines them. */
#ifndef GWHOST_DNS_ZONE_GENERATE_H
#define GWHOST_DNS_ZONE_GENERATE_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stdint.h>

struct generate_range {
    uint32_t start, stop, step; /* each below 2^31 */
};

/* Reads START-STOP[/STEP]. */
bool generate_range_parse(const char *text, struct generate_range *range);

/* Appends the template with `number` for each $ and ${OFFSET[,WIDTH[,BASE]]}. False if a modifier is not valid. */
bool generate_expand(const char *pattern, uint32_t number, struct buffer *text);

#endif
