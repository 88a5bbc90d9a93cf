/* What differs between the DNS and certificate plans of two sides. */
#ifndef GWHOST_DIFF_PLAN_CHANGES_H
#define GWHOST_DIFF_PLAN_CHANGES_H

#include "diff/change_cause.h"
#include "plan/plan_all.h"

/* The plan of one cluster of a repository, or of all that is planned together. Zeroed, it is empty. */
struct cluster_plan {
    struct report report;
    struct plan plan;
    const char *failure; /* why it cannot be made, or NULL */
};

void cluster_plan_build(struct cluster_plan *plan, const struct fleet *fleet, struct arena *arena);
void cluster_plan_free(struct cluster_plan *plan);

/* Appends the changes, but none for a name that only one side has and that is spared there. Their words are in the
 * arena. */
void plans_compare(const struct cluster_plan *old, const struct cluster_plan *new, const char *cluster,
                   const struct map *const exempt[SIDES], struct causes *causes, change_vector *changes);

#endif
