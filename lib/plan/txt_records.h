/* The TXT records that the Route annotations gwhost/dnslink and gwhost/dnsaddr ask for. */
#ifndef GWHOST_PLAN_TXT_RECORDS_H
#define GWHOST_PLAN_TXT_RECORDS_H

#include "plan/dns_plan.h"

/* Reads one of the two annotations, adding its TXT values to `values` if that is given. Returns NULL, or what is wrong.
 */
const char *text_annotation_read(struct arena *arena, const struct pair *pair, string_vector *values);

/* How to mend such an annotation. */
const char *text_annotation_fix(const struct pair *pair);

bool txt_records_wanted(const struct dns_target *target);
void txt_records_add(struct dns_plan *plan, const struct dns_target *target);

#endif
