/* Plans what external-dns would publish, under --external-dns. Without it, only notes the difference. */
#ifndef GWHOST_PLAN_EXTERNAL_DNS_PLAN_H
#define GWHOST_PLAN_EXTERNAL_DNS_PLAN_H

#include "plan/dns_plan.h"

/* Builds the plan's targets from the names that external-dns publishes, with their TTLs. */
void external_dns_find_targets(struct dns_plan *plan, const struct fleet *fleet);

/* For a finished plan of `attachments`: adds a note if the annotations of external-dns would change it. */
void external_dns_compare(const struct dns_plan *plan, const struct fleet *fleet, const attachment_vector *attachments);

#endif
