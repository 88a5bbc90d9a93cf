/* The names of DNSRecords, for the format and its check. */
#ifndef GWHOST_OUTPUT_PLAN_DNSRECORD_H
#define GWHOST_OUTPUT_PLAN_DNSRECORD_H

#include "output/plan/object_name.h"
#include "plan/dns_target.h"

/* <gateway>-<listener>, as Kuadrant has it. */
const char *dnsrecord_name(struct arena *arena, const struct listener *listener);

/* One for each target that has records, in their order. The array is in the arena. */
const struct object_name *dnsrecord_names(const struct dns_targets *targets, struct arena *arena);

#endif
