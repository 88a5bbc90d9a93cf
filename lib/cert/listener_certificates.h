/* The certificates that the listeners of one cluster present. Each is parsed once, on first use. */
#ifndef GWHOST_CERT_LISTENER_CERTIFICATES_H
#define GWHOST_CERT_LISTENER_CERTIFICATES_H

#include "cert/certificate.h"
#include "topology/topology.h"

/* What supplies one Secret. */
struct secret_contents {
    const struct secret *secret;            /* or NULL */
    const struct certificate_object *order; /* the oldest Certificate that writes it, or NULL */
    struct certificate stored;              /* what the Secret holds */
    struct certificate ordered;             /* what the Certificate asks for */
    const struct certificate *presented;    /* the first of those two that is known, or NULL */
    bool uncertain; /* folders that are not applied together each supply it, so its names are unknown */
    bool ready;     /* the certificates are parsed */
};

struct certificate_store {
    const struct topology *topology;
    struct arena *arena;
    struct map supplies; /* by the id of the Secret */
};

void certificate_store_start(struct certificate_store *store, const struct topology *topology, struct arena *arena);
void certificate_store_free(struct certificate_store *store);

/* NULL if the reference is to another kind, or nothing in the input supplies it. */
const struct secret_contents *certificate_store_find(struct certificate_store *store,
                                                     const struct reference *reference);

/* The certificate behind a listener's certificateRef if its names are known and it may be used, else NULL. */
const struct certificate *listener_certificate(struct certificate_store *store, const struct listener *listener,
                                               size_t index);

/*
 * Whether a terminating listener has a certificate for the name. Unknown unless one covers it or all are known.
 * `deciding` gets the one that covers it, else the first that is known, else NULL.
 */
enum tristate listener_certifies(struct certificate_store *store, const struct listener *listener, struct hostname name,
                                 const struct certificate **deciding);

#endif
