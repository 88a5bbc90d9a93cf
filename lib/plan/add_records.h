/* What the strategies share while a plan is being built. */
#ifndef GWHOST_PLAN_ADD_RECORDS_H
#define GWHOST_PLAN_ADD_RECORDS_H

#include "plan/dns_plan.h"

/* Adds a record for the site, filling in its TTL, Gateway and, if it has none, cluster. */
void dns_plan_add(struct dns_plan *plan, const struct dns_target *target, struct record record);

/* `policy` may give a set identifier, a geo, a weight and a cluster. */
void dns_plan_add_cname(struct dns_plan *plan, const struct dns_target *target, const char *name, const char *canonical,
                        struct record policy);

/* A and AAAA records with the IP addresses of a set. */
void dns_plan_add_ips(struct dns_plan *plan, const struct dns_target *target, const char *name,
                      const struct addresses *set, const char *cluster);

/* The direct strategy, which is also what the others fall back on: A and AAAA, else a CNAME, else a skip. */
void dns_plan_add_direct(struct dns_plan *plan, const struct dns_target *target);

void dns_plan_skip(struct dns_plan *plan, const struct dns_target *target, enum skip_reason reason, const char *message,
                   const char *fix);

/* A warning at the site's Gateway. Those with equal words become one when diagnostics are sorted. */
void dns_plan_warn(struct dns_plan *plan, const struct dns_target *target, const char *message, const char *fix);

/* Appends a wildcard or gateway host: a site like `model` under another name. Pointers to sites are invalid afterwards;
 * returns its index. */
size_t dns_plan_add_target(struct dns_plan *plan, struct dns_target model, struct hostname name);

/* Whether a site should own a shared record rather than `best`: an older Gateway, then more addresses. */
bool dns_target_preferred(const struct dns_target *target, const struct dns_target *best);

#endif
