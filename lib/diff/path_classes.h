/* The classes of paths that some demands tell apart, with examples of each. */
#ifndef GWHOST_DIFF_PATH_CLASSES_H
#define GWHOST_DIFF_PATH_CLASSES_H

#include "diff/regex_partition_cache.h"
#include "request/responder.h"

/* A demand of either version. */
struct compared_match {
    const struct match_spec *match_spec;
    const struct match_spec *sides[2]; /* it, in each version that has it */
    bool changed;                      /* the other version has not the same */
};

typedef VECTOR(struct compared_match) compared_match_vector;

/* Places in a compared_match_vector. */
typedef VECTOR(uint32_t) match_numbers;

struct path_class {
    const char *example;
    VECTOR(const match_numbers *) matches; /* all that may take it */
};

typedef VECTOR(struct path_class) path_class_vector;

struct path_search {
    struct regex_cache *regexes;
    struct arena *arena; /* it outlives `regexes` */
    const compared_match_vector *matches;
    bool all;    /* the classes that no changed claim takes are wanted too */
    bool merged; /* no path has two slashes in a row */
    struct partition_cache *partitions;
    bool tiered; /* the tiers of the demands hold */
};

/*
 * Appends the classes, in the arena. Where an answer has a path of its own making, a class has several examples, since
 * two different rewrites can agree on one. Returns NULL, or why classes may be missing.
 */
const char *path_classes_find(const struct path_search *search, path_class_vector *classes);

/* The words for an expression that has no automaton. */
const char *opaque_regex_uncertainty(struct arena *arena, const char *regex);

#define PARTITION_LIMIT_MESSAGE "the expressions on this hostname are too intricate to compare within the limit"

#endif
