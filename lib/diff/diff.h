/* The entry point of gwhost-diff's library: prepares two sides, and compares their requests and plans. */
#ifndef GWHOST_DIFF_DIFF_H
#define GWHOST_DIFF_DIFF_H

#include "diff/account.h"
#include "diff/coverage.h"
#include "diff/plan_changes.h"
#include "diff/record_changes.h"
#include "ingress/controller.h"
#include "lint/accept_file.h"

struct diff_options {
    enum sni_mode sni_mode;
    bool no_isolation;
    struct ingress_options ingresses;
    string_vector clusters; /* the only ones to compare; none for all */
};

/* Zeroed, it has no cluster. */
struct diff_side {
    struct cluster_side *versions; /* sorted by cluster name */
    struct cluster_plan *plans;
    outline_vector outlines;
    size_t count;
    const struct overlay *overlay; /* the one that its files were loaded through, or NULL; set by the caller */
};

/*
 * The fleet must have been loaded with `rules`, `ingress` and `compare`, its files must still exist, and `diagnostics`
 * must hold the messages of that load. `default_name` is for a cluster without a name, and may be NULL. The two sides
 * can be prepared on different threads.
 */
void diff_side_prepare(struct diff_side *side, const struct fleet *fleet, const char *default_name,
                       const struct diff_options *options, struct arena *arena, diagnostic_vector *diagnostics);

/* The same for the two sides of a migration: the fleet's Ingresses, and its Gateways. */
void diff_migration_prepare(struct diff_side sides[SIDES], const struct fleet *fleet, const char *default_name,
                            const struct diff_options *options, struct arena *arena, diagnostic_vector *diagnostics);

void diff_side_free(struct diff_side *side);

struct diff {
    change_vector changes;      /* by kind, cluster and hostname; plan changes last */
    diagnostic_vector warnings; /* for changed Routes that do not work; the caller may add other new ones */
    bool migration;             /* both sides come from the same files */
    bool clusters;              /* there are several */
    size_t accepted;            /* how many changes diff_accept removed */
    struct causes causes;
    struct account account;
    struct record_diff records;
    struct diff_coverage coverage; /* left to the caller */
};

/* The result points into the sides and the arena. */
void diff_build(struct diff *diff, struct diff_side sides[SIDES], struct arena *arena);

/* Removes the changes whose fingerprints are accepted. */
void diff_accept(struct diff *diff, struct acceptances *acceptances);

void diff_free(struct diff *diff);

#endif
