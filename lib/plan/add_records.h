/* Adds records, skips and diagnostics to a DNS plan that is being built. All strategies use it. */
#ifndef GWHOST_PLAN_ADD_RECORDS_H
#define GWHOST_PLAN_ADD_RECORDS_H

#include "plan/dns_plan.h"

/* Adds a record for the target, filling in its TTL, its Gateway and, if it has none, its cluster. */
void dns_plan_add(struct dns_plan *plan, const struct dns_target *target, struct record record);

/* `policy` may give a set identifier, a geo, a weight and a cluster. */
void dns_plan_add_cname(struct dns_plan *plan, const struct dns_target *target, const char *name, const char *canonical,
                        struct record policy);

/* A and AAAA records with the IP addresses of a set. */
void dns_plan_add_ips(struct dns_plan *plan, const struct dns_target *target, const char *name,
                      const struct addresses *set, const char *cluster);

/* The direct strategy, which the others fall back on: A and AAAA, else a CNAME, else a skip. */
void dns_plan_add_direct(struct dns_plan *plan, const struct dns_target *target);

/* Here and below, `fix` may be NULL. */
PRINTF_LIKE(5, 6)
void dns_plan_skip(struct dns_plan *plan, const struct dns_target *target, enum skip_reason reason, const char *fix,
                   const char *format, ...);
PRINTF_LIKE(5, 6)
void dns_plan_report(const struct dns_plan *plan, enum level level, struct position position, const char *fix,
                     const char *format, ...);

/* A warning that starts with the id of the target's Gateway. Equal ones are merged when diagnostics are sorted. */
PRINTF_LIKE(4, 5)
void dns_plan_warn(const struct dns_plan *plan, const struct dns_target *target, const char *fix, const char *format,
                   ...);

/* Appends a copy of `model` named for a wildcard or the gateway host. Invalidates earlier pointers to targets. */
const struct dns_target *dns_plan_add_target(struct dns_plan *plan, struct dns_target model, struct hostname name);

/* Whether `target` rather than `best` should own a shared record: the older Gateway wins, then more addresses. */
bool dns_target_preferred(const struct dns_target *target, const struct dns_target *best);

#endif
