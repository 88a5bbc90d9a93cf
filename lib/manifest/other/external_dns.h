/* external-dns as a workload or a Helm release. */
#ifndef GWHOST_MANIFEST_OTHER_EXTERNAL_DNS_H
#define GWHOST_MANIFEST_OTHER_EXTERNAL_DNS_H

#include "manifest/decode_fields.h"
#include "yaml/field_table.h"

struct external_dns {
    struct object object;
    unsigned route_kinds; /* a bit for each enum kind that is among its sources */
    bool listener_sets;
    bool selective; /* a flag that is not evaluated may make it treat two Gateways differently */
};

extern const struct field_table external_dns_flags;

/* NULL unless it has a gateway source. */
struct object *external_dns_decode(struct decoder *decoder);

#endif
