/* Where PCRE2 and RE2 mean the same, so that RE2's automaton can stand for PCRE2. */
#ifndef GWHOST_REGEX_RE2_PCRE_EQUIVALENCE_H
#define GWHOST_REGEX_RE2_PCRE_EQUIVALENCE_H

#include "regex/regex.h"

/*
 * For a pattern that both compile: whether they are sure to match the same subjects, among those that are UTF-8 without
 * control characters or, with `only_ascii`, printable ASCII. In doubt it says no.
 */
bool dialects_agree(const char *pattern, enum anchoring anchoring, bool only_ascii);

#endif
