/* cert-manager's Certificate, Issuer and ClusterIssuer. */
#ifndef GWHOST_MANIFEST_OTHER_CERT_MANAGER_H
#define GWHOST_MANIFEST_OTHER_CERT_MANAGER_H

#include "manifest/gateway/route.h"

struct issuer_choice {
    const char *name; /* NULL if there is none */
    const char *kind, *group;
    struct mark mark; /* of the annotation or the issuerRef */
};

struct certificate_object {
    struct object object;
    const char *secret_name;
    const char *common_name; /* or NULL */
    const char **dns_names;  /* as written */
    size_t dns_name_count;
    struct issuer_choice issuer;
    struct pairs labels;
    struct mark secret_mark, names_mark;
    bool generated; /* owned by a Gateway or ListenerSet: cert-manager made it from an annotation */
};

enum solver_type {
    SOLVER_DNS,
    SOLVER_ROUTE,   /* HTTP-01 through an HTTPRoute */
    SOLVER_INGRESS, /* HTTP-01 through an Ingress */
    SOLVER_HTTP,    /* HTTP-01 that names neither */
    SOLVER_OTHER,
};

struct solver {
    enum solver_type type;
    struct mark mark;
    string_vector names, zones; /* of the selector, sorted; zones are in lower case and have no final dot */
    struct pairs labels;        /* of the selector */
    bool has_variable;          /* the selector has a variable */
    const char *ingress_class;  /* or NULL */
    struct parent_ref *parents; /* a namespace is NULL where it is that of the Certificate */
    size_t parent_count;
};

struct issuer {
    struct object object;
    bool acme;
    const struct solver *solvers;
    size_t solver_count;
};

struct object *certificate_decode(struct decoder *decoder);
struct object *issuer_decode(struct decoder *decoder);

#endif
