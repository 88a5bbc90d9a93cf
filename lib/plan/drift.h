/* Compares a plan with zone files or live DNS. */
#ifndef GWHOST_PLAN_DRIFT_H
#define GWHOST_PLAN_DRIFT_H

#include "dns/lookup.h"
#include "plan/dns_plan.h"

enum drift_status {
    DRIFT_OK,
    DRIFT_MISSING,
    DRIFT_WRONG,
    DRIFT_UNKNOWN, /* the input cannot tell */
};

struct drift_check {
    const char *name;
    enum drift_status status;
    string_vector expected, found;
    const char *cluster;
    const char *reason;      /* for DRIFT_WRONG and DRIFT_UNKNOWN; else NULL */
    const char *uncertainty; /* why the planned records may not be the right ones, or NULL */
};

struct drift {
    VECTOR(struct drift_check) checks; /* by name */
    size_t drifted;
};

const char *drift_status_name(enum drift_status status);

/* Checks each hostname and TXT record. Returns NULL, or the DNS failure that stopped it. Uses the plans' arena. */
const char *drift_find(struct drift *drift, const struct dns_plan *plans, size_t count, struct dns_source *source);

/* Adds a note for each reason. */
void drift_explain(const struct drift *drift, struct arena *arena, diagnostic_vector *diagnostics);

/* For dns_options.resolve: `context` is a struct address_lookup. */
struct address_lookup {
    struct dns_source *source;
    struct arena *arena;
};

const char *address_lookup_run(void *context, const char *hostname, struct addresses *found);

#endif
