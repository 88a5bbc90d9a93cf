/* Turns one divergence into an unmerged row: its columns, its cause and its uncertainty. */
#ifndef GWHOST_DIFF_RAW_CHANGE_H
#define GWHOST_DIFF_RAW_CHANGE_H

#include "diff/find_differences.h"
#include "diff/record_changes.h"
#include "diff/undecided.h"
#include "diff/variable_rows.h"

/* A row before it is merged with others. */
struct raw_change {
    struct change change; /* its `requests` has only the scheme and port */
    const char *match;
    size_t number;
    bool migrating;             /* its old answer is an Ingress's, and a Gateway replaces that */
    bool other_side_may_serve;  /* it is undecided because the other side may serve it in a way that is not evaluated */
    const char *guards;         /* of its old answer, or NULL */
    bool has_hostname[SIDES];   /* a Route or a rule has the hostname there */
    bool reaches_backend;       /* in the new version */
    struct successor successor; /* zeroed unless an Ingress served it */
    const struct object *ingress; /* the one that served it, or NULL */
    struct row_key key;           /* its old match is only a path, so it is equal for that path in another case */
    bool repeated;                /* set by drop_repeated_case */
};

struct raw_change_builder {
    struct cluster_side *versions;
    struct causes *causes;
    struct unknown_diff *unknowns;
    struct successors *successors;
    struct record_diff *records;
    struct served_names *names;
    struct arena *arena;    /* for the strings of a raw change */
    bool several_frontends; /* the current hostname has rows at several frontends, so answers name theirs */
};

struct raw_change raw_change_of(const struct raw_change_builder *builder, const struct divergence *divergence);

/* For a successor that has a `route`. Its strings are in the arena. */
struct cause route_not_attached(const struct cluster_side versions[SIDES], struct arena *arena,
                                const struct object *route);

#endif
