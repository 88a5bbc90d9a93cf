/* Partitions all possible inputs into classes by which patterns they match, and finds examples of each class. */
#ifndef GWHOST_REGEX_PARTITION_INPUTS_H
#define GWHOST_REGEX_PARTITION_INPUTS_H

#include "base/vector.h"
#include "regex/regex.h"

/*
 * The work limit: a base, plus an amount for each byte of the languages' texts. A step is about one NFA instruction
 * tried once, so the same input always stops at the same point.
 */
enum { PARTITION_STEPS_BASE = 10 * 1000 * 1000, PARTITION_STEPS_PER_BYTE = 200 };

enum { PARTITION_EACH_MAX = 3 };

/* The inputs to partition. All are UTF-8. Control characters are those of ASCII, including the tab. */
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
        LANGUAGE_REGEX, /* every text that regex_match accepts */
    } type;
    const char *text;
    struct flavour flavour;
    bool wanted;    /* if any is, only classes within a wanted language are found, unless one is uncertain */
    bool uncertain; /* set by partition: it may match, but has no NFA, and so splits no class */
};

struct witness {
    const char *text;
    const uint32_t *members; /* the indexes of the languages that contain it, ascending; none is uncertain */
    size_t member_count;
};

typedef VECTOR(struct witness) witness_vector;

/*
 * Appends `each` (1 to PARTITION_EACH_MAX) different examples of every class, or all if it has fewer. The simplest come
 * first, whatever their class, and those of one class share their `members`. A regex that does not compile matches
 * nothing. Returns false at the work limit: the examples are still correct, but classes may be missing.
 *
 * Everything is in the arena, including the vector's items (ARENA_PUSH). As for regex_match, the arena and the patterns
 * must outlive `regexes`.
 */
bool partition(struct regex_cache *regexes, struct arena *arena, enum input_kind kind, struct language *languages,
               size_t count, size_t each, witness_vector *witnesses);

#endif
