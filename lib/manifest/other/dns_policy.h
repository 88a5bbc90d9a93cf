/* Kuadrant's DNSPolicy, in the forms of v1 and v1alpha1. */
#ifndef GWHOST_MANIFEST_OTHER_DNS_POLICY_H
#define GWHOST_MANIFEST_OTHER_DNS_POLICY_H

#include "manifest/decode_selector.h"
#include "manifest/reference.h"

enum { WEIGHT_UNDER_POLICY = 120 };

struct custom_weight {
    const struct selector *selector; /* on the Gateway's labels */
    uint32_t weight;
};

struct excluded_address {
    const char *text; /* an address, a CIDR range or a hostname, as written */
    struct mark mark;
};

/* A field that is not given is NULL or 0. */
struct health_check {
    const char *path, *protocol, *interval;
    const char *headers; /* the Secret of additionalHeadersRef */
    uint32_t port, failure_threshold;
    const char *problem; /* how to fix what Kuadrant would refuse in it, or NULL */
    struct mark mark;
};

struct dns_policy {
    struct object object;
    struct reference target;
    const char *section;  /* the one listener that it is for, or NULL */
    const char *provider; /* the Secret of its first providerRef, or NULL */
    bool legacy;          /* v1alpha1 */
    bool load_balanced;
    bool delegate;                           /* a primary cluster publishes its records */
    const struct health_check *health_check; /* or NULL */
    uint32_t weight;
    const struct custom_weight *custom_weights;
    size_t custom_weight_count;
    const char *geo;         /* this cluster's; NULL if it comes from the Gateway's label */
    const char *default_geo; /* NULL if this policy names none */
    struct mark geo_mark;
    const struct excluded_address *excluded;
    size_t excluded_count;
};

struct object *dns_policy_decode(struct decoder *decoder);

#endif
