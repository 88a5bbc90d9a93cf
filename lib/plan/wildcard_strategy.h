/* The wildcard strategy. */
#ifndef GWHOST_PLAN_WILDCARD_STRATEGY_H
#define GWHOST_PLAN_WILDCARD_STRATEGY_H

#include "plan/dns_plan.h"

/* Adds a site for each wildcard listener in use. Returns, by site, whether such a wildcard answers for it. */
const bool *wildcards_add(struct dns_plan *plan);

#endif
