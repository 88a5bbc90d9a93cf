/* external-dns as a workload or a Helm release. */
#ifndef GWHOST_MANIFEST_OTHER_EXTERNAL_DNS_H
#define GWHOST_MANIFEST_OTHER_EXTERNAL_DNS_H

#include "manifest/decode_fields.h"

/* NULL unless it has a gateway source, and no filter that selects among Gateways. */
struct object *external_dns_decode(struct decoder *decoder);

#endif
