/* What one divergence amounts to: its words, its cause and its doubt. */
#ifndef GWHOST_DIFF_RAW_CHANGE_H
#define GWHOST_DIFF_RAW_CHANGE_H

#include "diff/find_differences.h"
#include "diff/undecided.h"

/* A row before it is joined with others. */
struct raw_change {
    struct change change; /* its `requests` has only the door */
    const char *match;
    size_t number;
    bool migrating;            /* its old answer is of no Gateway, and its new one is, or is to be */
    bool other_side_may_serve; /* its doubt is that the other side may serve it unseen */
    const char *guards;        /* of its old answer, or NULL */
    bool has_hostname[SIDES];  /* a Route or a rule has the hostname there */
};

struct raw_change_builder {
    struct cluster_version *versions;
    struct causes *causes;
    struct unknown_diff *unknowns;
    struct arena *arena; /* gets the strings of a draft */
    bool frontends;      /* the hostname at hand has rows at several, so each is named */
};

struct raw_change raw_change_of(const struct raw_change_builder *builder, const struct divergence *divergence);

#endif
