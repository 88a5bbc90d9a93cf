/* The texts without which a pattern cannot match, by which it can be found among thousands. */
#ifndef GWHOST_REGEX_REQUIRED_LITERALS_H
#define GWHOST_REGEX_REQUIRED_LITERALS_H

#include "regex/ast.h"

enum { LITERAL_LENGTH_MAX = 32, LITERALS_MAX = 16 };

/*
 * Each item is a need: texts of which a subject that matches contains at least one, once its ASCII letters are in lower
 * case. No text is empty.
 */
typedef VECTOR(string_vector) literal_set_vector;

/* Not all that could be told, and perhaps none. They are in the arena. */
literal_set_vector literals_of_term(struct arena *arena, const struct term *term);

/* The needs of a subject that contains this text, which is in lower case. */
literal_set_vector literals_of_text(struct arena *arena, const char *text);

/* Whether PCRE2 is sure to take the plain characters of a pattern as RE2 does. */
bool literals_hold_in_pcre(const char *pattern);

#endif
