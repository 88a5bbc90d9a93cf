/* Matches regexes as RE2 does, in time linear in the subject, or with PCRE2. All work is limited. */
#ifndef GWHOST_REGEX_REGEX_H
#define GWHOST_REGEX_REGEX_H

#include "base/arena.h"
#include "base/hash_map.h"

#include <stdbool.h>

/* Compiled patterns, by their text. Zeroed, it is ready. Patterns and arenas must outlive it. */
struct regex_cache {
    struct map compiled;
    struct regex_engines *engines;
};

/* DIALECT_ANY follows RE2 if RE2 accepts the pattern, and PCRE2 otherwise. */
enum regex_dialect { DIALECT_ANY, DIALECT_RE2, DIALECT_PCRE };
enum anchoring { ANCHORED_BOTH, ANCHORED_START, ANCHORED_NEITHER };

struct flavour {
    enum regex_dialect dialect;
    enum anchoring anchoring;
};

enum regex_result { REGEX_NO_MATCH, REGEX_MATCH, REGEX_FAILED };

/*
 * Fails if the pattern does not compile or exceeds the work limit. The first time that a pattern fails in a dialect,
 * `problem` gets the cause, in the arena; otherwise NULL.
 */
enum regex_result regex_match(struct regex_cache *regexes, struct arena *arena, struct flavour flavour,
                              const char *pattern, const char *subject, const char **problem);

enum { CAPTURES = 10 };

/* A part of a subject. Its length is 0 if the group captured nothing. */
struct capture {
    size_t start, length;
};

/* Searches the subject as PCRE2 does. False unless it matches. The first capture is the whole match. */
bool regex_capture(struct regex_cache *regexes, struct arena *arena, const char *pattern, const char *subject,
                   struct capture captures[CAPTURES]);

struct regex_errors {
    const char *re2, *pcre; /* NULL if that dialect compiles it; else a clause, such as "a ( is not closed" */
    const char *fix;        /* for RE2's error, or NULL */
    bool beyond_re2; /* that error is look-around, a back-reference, a possessive quantifier or an atomic group */
    bool too_large;  /* that error is a limit on size, which Go's regexp does not share */
};

/* The first error that each dialect finds. The texts last as long as `regexes`. */
struct regex_errors regex_check(struct regex_cache *regexes, struct arena *arena, const char *pattern);

/* The `pcre` of regex_check, without the cost of parsing the pattern for RE2. */
const char *regex_pcre_error(struct regex_cache *regexes, struct arena *arena, const char *pattern);

/* Whether regex_match would get as far as running the pattern. */
bool regex_compiles(struct regex_cache *regexes, struct arena *arena, enum regex_dialect dialect, const char *pattern);

/* The NFA, or NULL if RE2 rejects the pattern. It is valid until the next use of `regexes`. */
const struct program *regex_program(struct regex_cache *regexes, struct arena *arena, const char *pattern);

void regex_cache_free(struct regex_cache *regexes);

#endif
