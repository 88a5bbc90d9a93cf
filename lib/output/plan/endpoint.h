/* Writes a record as an external-dns endpoint, which Kuadrant's DNSRecord uses too. */
#ifndef GWHOST_OUTPUT_PLAN_ENDPOINT_H
#define GWHOST_OUTPUT_PLAN_ENDPOINT_H

#include "base/arena.h"
#include "dns/record.h"
#include "output/yaml.h"

/* The providerSpecific names that a provider uses for a record's routing policy. */
struct endpoint_keys {
    const char *weight;
    struct {
        const char *name, *value;
    } geo[2];    /* for a record with a geo; the second may have no name */
    bool alias;  /* ask Route 53 for one */
    bool quoted; /* a TXT value, even a short one */
};

/* Writes one item of spec.endpoints. */
void endpoint_write(struct emitter *yaml, struct arena *arena, const struct record *record,
                    const struct endpoint_keys *keys);

#endif
