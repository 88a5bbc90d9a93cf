/* Builds the DNS and certificate plans. Named clusters share one; each cluster of a repository has its own. */
#ifndef GWHOST_PLAN_PLAN_ALL_H
#define GWHOST_PLAN_PLAN_ALL_H

#include "cert/certificate_plan.h"
#include "plan/dns_plan.h"

enum plan_half { PLAN_BOTH, PLAN_DNS, PLAN_CERTIFICATES };

/* A half that was not asked for is zeroed. */
struct plan {
    struct dns_plan dns; /* with several parts, only their records and skips */
    struct certificate_plan certificates;
    struct dns_plan *parts; /* `dns` itself, if there is only one */
    size_t part_count;
    bool clusters;
    bool quote_text;          /* TXT values of a DNSEndpoint are asked for in quotes */
    const char *managed_zone; /* or NULL */
};

/* `attachments` are sorted by hostname. If it adds an error to `diagnostics`, the plan must not be used. */
void plan_build(struct plan *plan, const struct fleet *fleet, const attachment_vector *attachments, enum plan_half half,
                const struct dns_options *options, struct arena *arena, diagnostic_vector *diagnostics);
void plan_free(struct plan *plan);

/* A Gateway whose address is a hostname with a variable, or NULL. */
const struct object *plan_variable_gateway(const struct plan *plan);

#endif
