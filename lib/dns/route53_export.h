/* Reads what `aws route53 list-resource-record-sets` prints: its JSON object, or only the list of record sets. */
#ifndef GWHOST_DNS_ROUTE53_EXPORT_H
#define GWHOST_DNS_ROUTE53_EXPORT_H

#include "dns/zone.h"

/* False after adding an error. */
bool route53_read(struct zone *zone, const char *text, size_t length, const struct origin *file,
                  diagnostic_vector *diagnostics);

#endif
