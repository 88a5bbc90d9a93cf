/* Compares the DNS and certificate plans of two sides. */
#ifndef GWHOST_DIFF_PLAN_CHANGES_H
#define GWHOST_DIFF_PLAN_CHANGES_H

#include "diff/change_cause.h"
#include "plan/plan_all.h"

/* The plan of one cluster of a repository, or of all that is planned together. Zeroed, it is empty. */
struct cluster_plan {
    const struct topology *topology;
    struct report report;
    struct plan plan;
    const char *failure; /* why it cannot be made, or NULL */
};

void cluster_plan_build(struct cluster_plan *plan, const struct fleet *fleet, struct arena *arena);
void cluster_plan_free(struct cluster_plan *plan);

/*
 * Appends the changes, in the arena of `causes`. A name that only one side has is skipped if it is in that side's
 * `exempt`. Fingerprinted: the name, the type and both answers of each change.
 */
void plans_compare(const struct cluster_plan *old, const struct cluster_plan *new, const char *cluster,
                   const struct map *const exempt[SIDES], struct causes *causes, change_vector *changes);

#endif
