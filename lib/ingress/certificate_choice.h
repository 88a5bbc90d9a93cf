/* The certificate that a front presents for a name. */
#ifndef GWHOST_INGRESS_CERTIFICATE_CHOICE_H
#define GWHOST_INGRESS_CERTIFICATE_CHOICE_H

#include "cert/listener_certificates.h"
#include "ingress/match_host_path.h"

struct certificate_choice {
    const struct ingress *ingress;  /* whose tls section gives the name an entry, or NULL */
    const struct reference *secret; /* NULL for a certificate of the controller that the input does not name */
    const struct certificate *seen; /* or NULL */
    enum tristate fits;             /* no for the one that ingress-nginx signs itself */
};

/* `found` is what locate_host says of the name. */
struct certificate_choice certificate_choose(const struct server_table *servers, struct certificate_store *store,
                                             const struct server_match *found, struct hostname name);

#endif
