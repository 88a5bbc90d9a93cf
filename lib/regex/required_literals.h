/* The literal text that a subject must contain to match a regex, whether RE2 or PCRE2 runs it. */
#ifndef GWHOST_REGEX_REQUIRED_LITERALS_H
#define GWHOST_REGEX_REQUIRED_LITERALS_H

#include "base/vector.h"

#include <stdbool.h>

enum { LITERAL_LENGTH_MAX = 32 };

/* A matching subject, with its ASCII letters in lower case, contains at least one text of each set. None is empty. */
typedef VECTOR(string_vector) literal_set_vector;

/*
 * The result is in the arena. It may omit literals, and is empty for syntax that the scan does not know. With
 * `only_leading` it has only the text at the start of the pattern, which is compared before any backtracking.
 */
literal_set_vector regex_required_literals(struct arena *arena, const char *pattern, bool only_leading);

#endif
