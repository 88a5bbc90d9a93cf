/* The DNS records that the intersected hostnames need. */
#ifndef GWHOST_PLAN_DNS_PLAN_H
#define GWHOST_PLAN_DNS_PLAN_H

#include "dns/record.h"
#include "plan/dns_target.h"
#include "topology/skipped_hostnames.h"

enum strategy { STRATEGY_AUTO = -1, STRATEGY_DIRECT, STRATEGY_CNAME, STRATEGY_WILDCARD, STRATEGY_BALANCED };
enum layout { LAYOUT_AUTO = -1, LAYOUT_LB, LAYOUT_KLB };

enum { ADDRESS_TTL = 120, CNAME_TTL = 300 };

struct dns_options {
    enum strategy strategy;
    enum layout layout;
    const struct addresses *addresses; /* for every Gateway, or NULL */
    struct hostname gateway_host;      /* for STRATEGY_CNAME */
    struct hostnames zones;
    uint32_t ttl, cname_ttl;
    bool external_dns; /* plan what it would publish */
    bool apex_alias;   /* the provider has aliases */
    bool aws_alias;    /* it has them for AWS load balancers, as Route 53 under external-dns */
    /* If set, adds the IP addresses of a hostname to a set that is being built. Returns NULL, or what went wrong. */
    const char *(*resolve)(void *context, const char *hostname, struct addresses *found);
    void *resolve_context;
};

struct dns_plan {
    const struct dns_options *options;
    struct arena *arena;
    diagnostic_vector *diagnostics;
    struct dns_targets targets;            /* only those within the zones */
    VECTOR(struct record) by_target;       /* a range for each target; a chain that two share is in both */
    VECTOR(const struct record *) records; /* in record_order, each once */
    skip_vector skips;
    const struct object *variable_route; /* one whose external-dns annotations have a variable, or NULL */
    bool lookup_failed;                  /* then no more are tried */
    struct map cache;                    /* of short codes and DNS look-ups */
};

/* `attachments` are sorted by hostname. If it adds an error to `diagnostics`, the plan must not be used. */
void dns_plan_build(struct dns_plan *plan, const struct fleet *fleet, const attachment_vector *attachments,
                    const struct dns_options *options, struct arena *arena, diagnostic_vector *diagnostics);
void dns_plan_free(struct dns_plan *plan);

/* Finds the records with this name, and returns their number. */
size_t dns_plan_find(const struct dns_plan *plan, const char *name, const struct record *const **first);

#endif
