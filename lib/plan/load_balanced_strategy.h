/* Kuadrant's load-balanced chain: the hostname, a CNAME for each geo, a weighted CNAME for each address. */
#ifndef GWHOST_PLAN_LOAD_BALANCED_STRATEGY_H
#define GWHOST_PLAN_LOAD_BALANCED_STRATEGY_H

#include "plan/dns_plan.h"

/* For a target that has addresses and is not an apex. */
void balanced_add(struct dns_plan *plan, const struct dns_target *target);

#endif
