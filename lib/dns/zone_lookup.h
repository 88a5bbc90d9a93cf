/* Answers from a zone as its server would (RFC 1034, section 4.3.2), with the aliases and sets of providers. */
#ifndef GWHOST_DNS_ZONE_LOOKUP_H
#define GWHOST_DNS_ZONE_LOOKUP_H

#include "dns/zone.h"

enum cname_status {
    CNAME_ABSENT,
    CNAME_ALONE,     /* or among alternatives that are all CNAMEs */
    CNAME_FLATTENED, /* it gives only addresses, so the name may have other records */
    CNAME_UNCERTAIN, /* beside other records, which is valid only if the provider flattens it */
    CNAME_CONFLICTS, /* RFC 2181, section 10.1 */
};

/* Classifies the CNAME among the records of one name. Sets `cname` if there is one. */
enum cname_status cname_status(const struct zone *zone, const struct zone_record *first,
                               const struct zone_record **cname);

/* The `ask` of a finished zone. */
bool zone_answer(const struct zone *zone, struct arena *arena, const char *name, enum record_type type,
                 struct dns_answer *answer);

#endif
