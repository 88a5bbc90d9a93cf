/* Reads the parts of an RE2 regex that match one character: literals, escapes and classes. */
#ifndef GWHOST_REGEX_RE2_LEXER_H
#define GWHOST_REGEX_RE2_LEXER_H

#include "regex/unicode_classes.h"

/* Why RE2 rejects a pattern. The texts are static. `cause` is NULL if there is no error. */
struct re2_error {
    const char *cause, *fix;
    bool beyond_re2, too_large;
};

struct scanner {
    const char *next; /* UTF-8 to its end */
    struct unicode *unicode;
    struct re2_error error;
};

/* Moves past the text if it comes next. */
bool scanner_take(struct scanner *scanner, const char *text);

/* Takes the next character literally; 0 at the end. */
uint32_t scanner_character(struct scanner *scanner);

/* Both record an error and return false. The second is for a Perl feature that RE2 lacks. */
bool scanner_fail(struct scanner *scanner, const char *cause, const char *fix);
bool scanner_fail_unsupported(struct scanner *scanner, const char *cause, const char *fix);

/* Reads a character, an escape or a class into an empty set, which the caller frees. False after an error. */
bool scanner_set(struct scanner *scanner, bool folded, character_set *set);

#endif
