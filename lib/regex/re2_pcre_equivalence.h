/* Decides whether a regex means the same to PCRE2 and RE2, so that RE2's NFA can be used for both. */
#ifndef GWHOST_REGEX_RE2_PCRE_EQUIVALENCE_H
#define GWHOST_REGEX_RE2_PCRE_EQUIVALENCE_H

#include "regex/regex.h"

/*
 * For a pattern that both compile: whether they certainly match the same subjects, among those that are UTF-8 without
 * control characters or, with `only_ascii`, printable ASCII. False when unsure.
 */
bool dialects_agree(const char *pattern, enum anchoring anchoring, bool only_ascii);

#endif
