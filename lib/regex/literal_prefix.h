/* The plain text with which a pattern starts, as PCRE2 reads it (pcre2pattern(3)). It needs no tree. */
#ifndef GWHOST_REGEX_LITERAL_PREFIX_H
#define GWHOST_REGEX_LITERAL_PREFIX_H

#include "base/arena.h"

enum { LITERAL_PREFIX_MAX = 63 };

/*
 * ASCII in lower case, in the arena; empty wherever there is doubt. If the pattern compiles, each match starts with it,
 * in some case. The same holds with "^" put before the pattern.
 */
const char *regex_literal_prefix(struct arena *arena, const char *pattern);

#endif
