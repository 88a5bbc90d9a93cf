/* A set of DNS records with one name, type and routing policy. */
#ifndef GWHOST_DNS_RECORD_H
#define GWHOST_DNS_RECORD_H

#include "base/vector.h"

#include <stdbool.h>
#include <stdint.h>

enum record_type { RECORD_NONE, RECORD_A, RECORD_AAAA, RECORD_CNAME, RECORD_TXT };

enum { TXT_STRING_MAX = 255 };

struct record {
    const char *name;
    enum record_type type; /* RECORD_NONE for a name whose Gateway has no address yet */
    uint32_t ttl;
    const char *const *targets; /* a TXT value is whole, however long */
    size_t target_count;
    const char *set_identifier, *geo; /* or NULL */
    bool weighted;
    bool alias; /* a CNAME at an apex, which the provider must turn into addresses */
    uint32_t weight;
    const char *gateway;     /* namespace/name */
    const char *cluster;     /* if it is for one named cluster alone */
    const char *uncertainty; /* why the real one may differ, or NULL */
};

/* NULL for RECORD_NONE. */
const char *record_type_name(enum record_type type);

/* The array_order of pointers to records: by name, type and set identifier. */
int record_order(const void *left, const void *right);

#endif
