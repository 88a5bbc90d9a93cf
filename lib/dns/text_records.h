/* The TXT records that the Route annotations gwhost/dnslink and gwhost/dnsaddr ask for. */
#ifndef GWHOST_DNS_TEXT_RECORDS_H
#define GWHOST_DNS_TEXT_RECORDS_H

#include "dns/plan.h"

bool text_records_wanted(const struct site *site);
void text_records_add(struct dns_plan *plan, const struct site *site);

#endif
