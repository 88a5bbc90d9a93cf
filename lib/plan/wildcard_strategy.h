/* The wildcard strategy: one record for each wildcard listener, instead of one for each name below it. */
#ifndef GWHOST_PLAN_WILDCARD_STRATEGY_H
#define GWHOST_PLAN_WILDCARD_STRATEGY_H

#include "plan/dns_plan.h"

/* Adds a target for each wildcard listener in use. Returns, by target, whether a wildcard answers for it. */
const bool *wildcards_add(struct dns_plan *plan);

#endif
