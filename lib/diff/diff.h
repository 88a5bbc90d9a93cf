/* Which requests two sides answer differently, and how their plans differ. */
#ifndef GWHOST_DIFF_DIFF_H
#define GWHOST_DIFF_DIFF_H

#include "diff/plan_changes.h"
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
    struct cluster_version *versions; /* by the name of the cluster */
    struct cluster_plan *plans;
    size_t count;
    unknown_vector unrendered; /* they belong to no one cluster */
};

/*
 * The fleet must have been read with its rules, `ingress` and `compare`; its files must still be there, and
 * `diagnostics` must have what the reading said. `default_name` is that of its cluster if it has one without a name; or
 * NULL. Sides can be prepared on different threads.
 */
void diff_side_prepare(struct diff_side *side, const struct fleet *fleet, const char *default_name,
                       const struct diff_options *options, struct arena *arena, diagnostic_vector *diagnostics);

/* The same for the two sides of a migration: the fleet's Ingresses, and its Gateways. */
void diff_migration_prepare(struct diff_side sides[SIDES], const struct fleet *fleet, const char *default_name,
                            const struct diff_options *options, struct arena *arena, diagnostic_vector *diagnostics);

void diff_side_free(struct diff_side *side);

struct diff {
    change_vector changes;      /* by kind, cluster and hostname */
    diagnostic_vector warnings; /* on what is changed and does not work, whether or not a request shows it */
    bool migration;             /* its sides have the same files */
    bool clusters;              /* there are several */
    size_t accepted;            /* and so taken out */
    struct causes causes;
};

/* It points into the sides and the arena. */
void diff_build(struct diff *diff, struct diff_side sides[SIDES], struct arena *arena);

/* Takes out what is accepted. */
void diff_accept(struct diff *diff, struct acceptances *acceptances);

/* By kind. */
void diff_count(const struct diff *diff, size_t counts[CHANGE_NONE]);

void diff_free(struct diff *diff);

#endif
