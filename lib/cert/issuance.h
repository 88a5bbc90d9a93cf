/* The certificates that cert-manager would order in one cluster: for Certificates, and for issuer annotations. */
#ifndef GWHOST_CERT_ISSUANCE_H
#define GWHOST_CERT_ISSUANCE_H

#include "cert/cert_manager_shim.h"

struct wanted_name {
    struct hostname name;
    struct mark mark;
    const struct listener *listener; /* whose hostname it is; NULL for one of alt-names or of a Certificate */
    bool has_variable;
};

struct issuance {
    const struct object *object;       /* a Certificate, a Gateway or a ListenerSet */
    const struct parent *parent;       /* NULL for a Certificate */
    const struct object *issuer_owner; /* the object that names the issuer */
    struct issuer_choice issuer;
    const struct reference *secret; /* the first certificateRef to the Secret; NULL for a Certificate */
    struct secret_users *users;
    VECTOR(struct wanted_name) names; /* the valid ones; a name may be repeated */
    struct suffix_index index;        /* values index `names` */
    const struct object *name_clash;  /* a Certificate that already has the name of the annotation's, or NULL */
    struct issuance *next;            /* in `users->annotated` */
};

/* The objects and listeners that write or use one Secret. */
struct secret_users {
    struct issuance *annotated;     /* one for each annotated object, the oldest first; or NULL */
    const struct issuance *written; /* the oldest Certificate that no annotation made, or NULL */
    const struct listener *user;    /* a selected listener that refers to it, or NULL */
    const struct listener *ignored; /* one that is in ignore-tls-listeners, or NULL */
};

struct issuances {
    const struct topology *topology;
    VECTOR(struct issuance *) all;
    struct map users; /* by the id of the Secret */
};

/* The issuances are in the arena; issuances_free frees the vector and the map. */
void issuances_build(struct issuances *issuances, const struct topology *topology, struct arena *arena);
void issuances_free(struct issuances *issuances);

/* NULL if the reference is to another kind, or nothing refers to the Secret. */
const struct secret_users *issuances_find(const struct issuances *issuances, const struct reference *secret);

/* Whether one of its names matches by the rules for certificates. */
bool issuance_certifies(const struct issuance *issuance, struct hostname name);

#endif
