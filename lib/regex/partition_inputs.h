/* Sorts all texts into classes by which of some patterns they match, and finds examples of each class. */
#ifndef GWHOST_REGEX_PARTITION_INPUTS_H
#define GWHOST_REGEX_PARTITION_INPUTS_H

#include "base/vector.h"
#include "regex/regex.h"

/*
 * The limit of work: so many steps, and so many more for each byte of the languages' texts. A step is about one
 * instruction of an automaton tried once, so the same input always stops at the same place.
 */
enum { PARTITION_STEPS_BASE = 10 * 1000 * 1000, PARTITION_STEPS_PER_BYTE = 200 };

enum { PARTITION_EACH_MAX = 3 };

/* The texts that are sorted. All are UTF-8. Control characters are those of ASCII, the tab among them. */
enum input_kind {
    INPUTS_PATHS,         /* as url_path_normalise leaves them, without a query or a fragment */
    INPUTS_MERGED_PATHS,  /* those without two slashes in a row */
    INPUTS_HEADER_VALUES, /* without control characters, or white space at either end */
    INPUTS_ANY,           /* without control characters, as the decoded value of a query parameter */
};

struct language {
    enum {
        LANGUAGE_EXACT, /* this text */
        LANGUAGE_START, /* every text that starts with it */
        LANGUAGE_REGEX, /* what regex_match would say of it */
    } type;
    const char *text;
    struct flavour flavour;
    bool wanted;    /* if any is, only the classes within some wanted language are sought; all, if that one is opaque */
    bool uncertain; /* set by partition: it may match, but is no automaton, and so parts nothing */
};

struct witness {
    const char *text;
    const uint32_t *members; /* the places of the languages that have it, rising; never an opaque one */
    size_t member_count;
};

typedef VECTOR(struct witness) witness_vector;

/*
 * Appends up to `each` (1 to PARTITION_EACH_MAX) different examples of every class, and that many wherever the class
 * has them. The plainest come first, whatever their class, and those of one class share their `members`. An expression
 * that does not compile matches nothing. False if it stopped at its limit of work: the examples are still true, but
 * classes may be missing.
 *
 * All of it is in the arena, the vector's items too (ARENA_PUSH). As for regex_match, the arena and the patterns
 * must outlive `regexes`.
 */
bool partition(struct regex_cache *regexes, struct arena *arena, enum input_kind kind, struct language *languages,
               size_t count, size_t each, witness_vector *witnesses);

#endif
