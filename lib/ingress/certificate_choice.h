/* The certificate that an Ingress controller presents for a name. */
#ifndef GWHOST_INGRESS_CERTIFICATE_CHOICE_H
#define GWHOST_INGRESS_CERTIFICATE_CHOICE_H

#include "cert/listener_certificates.h"
#include "ingress/match_host_path.h"

struct certificate_choice {
    const struct ingress *ingress;  /* the one whose tls section applies to the name, or NULL */
    const struct reference *secret; /* NULL for a certificate of the controller that the input does not name */
    const struct certificate *seen; /* or NULL */
    enum tristate fits;             /* no for ingress-nginx's self-signed certificate */
};

/* `found` is the result of locate_host for the name. */
struct certificate_choice certificate_choose(const struct server_table *servers, struct certificate_store *store,
                                             const struct server_match *found, struct hostname name);

#endif
