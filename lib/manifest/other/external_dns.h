/* external-dns as a workload or a Helm release. */
#ifndef GWHOST_MANIFEST_OTHER_EXTERNAL_DNS_H
#define GWHOST_MANIFEST_OTHER_EXTERNAL_DNS_H

#include "manifest/decode_fields.h"

/* A AUX_EXTERNAL_DNS if it has a gateway source and no filter that could tell Gateways apart; else NULL. */
struct object *external_dns_decode(struct decoder *decoder);

#endif
