/* Finds the classes of paths that a set of matches distinguishes, with examples of each. */
#ifndef GWHOST_DIFF_PATH_CLASSES_H
#define GWHOST_DIFF_PATH_CLASSES_H

#include "diff/regex_partition_cache.h"
#include "request/responder.h"

/* A match of either version. */
struct compared_match {
    const struct match_spec *match_spec;
    const struct match_spec *sides[2]; /* NULL for a version that lacks it */
    bool changed;                      /* the other version has no equal match */
};

typedef VECTOR(struct compared_match) compared_match_vector;

/* Indexes into a compared_match_vector. */
typedef VECTOR(uint32_t) match_numbers;

struct path_class {
    const char *example;
    VECTOR(const match_numbers *) matches; /* all that may win it */
};

typedef VECTOR(struct path_class) path_class_vector;

struct path_search {
    struct regex_cache *regexes;
    struct arena *arena; /* it outlives `regexes` */
    const compared_match_vector *matches;
    bool all;    /* also find the classes that no changed match applies to */
    bool merged; /* no path has two slashes in a row */
    struct partition_cache *partitions;
    bool tiered; /* the tiers of the matches can be relied on */
};

/*
 * Appends the classes, in the arena. If some match rewrites or redirects, a class has several examples, since two
 * different rewrites can agree on one path. Returns NULL, or why classes may be missing.
 */
const char *path_classes_find(const struct path_search *search, path_class_vector *classes);

/* The message for a regex that cannot be made into an automaton. */
const char *opaque_regex_uncertainty(struct arena *arena, const char *regex);

#define PARTITION_LIMIT_MESSAGE "the regexes on this hostname are too complex to compare within the work limit"

#endif
