/* An intersected hostname that a plan leaves out, and why. */
#ifndef GWHOST_TOPOLOGY_SKIPPED_HOSTNAMES_H
#define GWHOST_TOPOLOGY_SKIPPED_HOSTNAMES_H

#include "base/diagnostic.h"

enum skip_reason {
    SKIP_WILDCARD,  /* certificates are never planned for one */
    SKIP_CATCH_ALL, /* "*" is not a DNS name */
    SKIP_OUTSIDE_ZONE,
    SKIP_CONFLICT,
    SKIP_CNAME_LOOP,
    /* From here on, the name lacks a record that it needs, so the plan is incomplete. */
    SKIP_NO_ADDRESS,
    SKIP_APEX_CNAME,
    SKIP_TOO_LONG,
};

struct skip {
    const char *hostname;
    enum skip_reason reason;
    const char *message, *fix; /* the fix may be NULL */
    struct position position;
    const char *cluster; /* NULL unless it is in just one of several */
};

typedef VECTOR(struct skip) skip_vector;

const char *skip_reason_name(enum skip_reason reason);

/* By hostname and reason, each message once, even if several clusters give it. */
void skips_sort(skip_vector *skips);

/* Whether no name lacks a record. */
bool skips_keep_plan_complete(const skip_vector *skips);

/* Reports the first few of each reason, and counts the rest. With `fatal`, a name that lacks a record is an error. */
void skips_report(const skip_vector *skips, bool fatal, struct arena *arena, diagnostic_vector *diagnostics);

#endif
