/* The DNS strategies that need more than one record for a name. */
#ifndef GWHOST_PLAN_STRATEGIES_H
#define GWHOST_PLAN_STRATEGIES_H

#include "plan/dns_plan.h"

/* For a target that has addresses and is not an apex. */
void balanced_add(struct dns_plan *plan, const struct dns_target *target);

/* Adds a target for each wildcard listener in use. Returns, by target, whether a wildcard answers for it. */
const bool *wildcards_add(struct dns_plan *plan);

#endif
