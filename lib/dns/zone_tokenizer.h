/*
 * Splits a zone file into entries (RFC 1035, section 5.1). ldns can do this too, but drops the comments in which
 * providers keep settings, and lets an unclosed quote or parenthesis silently swallow later records.
 */
#ifndef GWHOST_DNS_ZONE_TOKENIZER_H
#define GWHOST_DNS_ZONE_TOKENIZER_H

#include "base/buffer.h"

#include <stdint.h>

/* Zero it, and free both buffers. */
struct zone_entry {
    struct buffer text;    /* on one line, without comments, parentheses and final blanks */
    struct buffer comment; /* all of its comments, each with its semicolon */
};

/* Moves `text` and `line` past one entry; an unclosed quote ends with its line. Returns NULL, or what is wrong. */
const char *zone_entry_next(struct zone_entry *entry, const char **text, uint32_t *line);

#endif
