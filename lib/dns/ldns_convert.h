/* Converts ldns's records to ours, for the zone reader and the resolver. */
#ifndef GWHOST_DNS_LDNS_CONVERT_H
#define GWHOST_DNS_LDNS_CONVERT_H

#include "dns/lookup.h"

#include <ldns/ldns.h>

ldns_rr_type wire_type(enum record_type type);

/* RECORD_NONE for another type, or a record without its data. */
enum record_type wire_record_type(const ldns_rr *record);

/* A name in the form that a dns_source uses. */
const char *wire_name(struct arena *arena, const ldns_rdf *name);

/* The data of a record of a known type; for a CNAME, its target. */
struct answer_value wire_value(struct arena *arena, const ldns_rr *record);

#endif
