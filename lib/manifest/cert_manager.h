/* cert-manager's Certificate, Issuer and ClusterIssuer. */
#ifndef GWHOST_MANIFEST_CERT_MANAGER_H
#define GWHOST_MANIFEST_CERT_MANAGER_H

#include "manifest/decoder.h"

struct certificate_order {
    struct object object;
    const char *secret_name;
    const char *common_name; /* or NULL */
    const char **dns_names;  /* as written */
    size_t dns_name_count;
    struct mark secret_mark, names_mark;
    bool generated; /* owned by a Gateway or ListenerSet: cert-manager made it from an annotation */
};

struct issuer {
    struct object object;
    bool only_http01; /* it is an ACME issuer, and every solver is HTTP-01 */
};

struct object *certificate_order_decode(struct decoder *decoder);
struct object *issuer_decode(struct decoder *decoder);

#endif
