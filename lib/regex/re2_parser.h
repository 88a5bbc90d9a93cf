/* RE2's syntax under its default options. The rules are those of re2/parse.cc in github.com/google/re2. */
#ifndef GWHOST_REGEX_RE2_PARSER_H
#define GWHOST_REGEX_RE2_PARSER_H

#include "regex/ast.h"
#include "regex/re2_lexer.h"

/* The API's longest value is 4,096 characters. The limit also bounds the depth of a tree. */
enum { PATTERN_BYTES_MAX = 16 * 1024 };

/* The syntax tree, in the arena, or NULL if RE2 rejects the pattern. `error` is set either way. */
const struct term *re2_parse(struct unicode *unicode, struct arena *arena, const char *pattern,
                             struct re2_error *error);

#endif
