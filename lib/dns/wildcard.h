/* The wildcard strategy. */
#ifndef GWHOST_DNS_WILDCARD_H
#define GWHOST_DNS_WILDCARD_H

#include "dns/plan.h"

/* Adds a site for each wildcard listener in use. Returns, by site, whether such a wildcard answers for it. */
const bool *wildcards_place(struct dns_plan *plan);

#endif
