/* The TXT records that the Route annotations gwhost/dnslink and gwhost/dnsaddr ask for. */
#ifndef GWHOST_PLAN_TXT_RECORDS_H
#define GWHOST_PLAN_TXT_RECORDS_H

#include "plan/dns_plan.h"

/* Parses either annotation, adding its TXT values to `values` unless that is NULL. Returns NULL, or the error. */
const char *txt_annotation_parse(struct arena *arena, const struct pair *pair, string_vector *values);

/* The fix for such an annotation if it is invalid. */
const char *txt_annotation_fix(const struct pair *pair);

bool txt_records_wanted(const struct dns_target *target);
void txt_records_add(struct dns_plan *plan, const struct dns_target *target);

#endif
