/*
 * How cert-manager reads the annotations of a Gateway or ListenerSet, and which listeners it then serves.
 * Source: pkg/controller/certificate-shim in cert-manager, at the commit that doc/certificates.md names.
 */
#ifndef GWHOST_CERT_CERT_MANAGER_SHIM_H
#define GWHOST_CERT_CERT_MANAGER_SHIM_H

#include "cert/issuer.h"

#define CLUSTER_ISSUER_KEY "cert-manager.io/cluster-issuer"
#define IGNORE_LISTENERS_KEY "cert-manager.io/ignore-tls-listeners"
#define ALT_NAMES_KEY "cert-manager.io/alt-names"
#define FALLBACK_KEY "acme.cert-manager.io/http01-parentreffallback"

/* Why cert-manager creates no Certificate at all for an annotated object. */
enum shim_error {
    ANNOTATIONS_VALID,
    ANNOTATION_CONFLICT, /* an annotation that cannot be combined with cluster-issuer */
    ANNOTATION_BAD_VALUE,
};

struct shim {
    struct issuer_choice issuer;       /* without a name if the object is not annotated */
    const struct object *issuer_owner; /* has the issuer annotation: the object, or the Gateway of a ListenerSet */
    enum shim_error error;
    const struct pair *bad_annotation;
    const struct object *bad_annotation_owner;
    const char *expected; /* for ANNOTATION_BAD_VALUE, what to write */
};

enum shim_verdict {
    SHIM_NOT_APPLICABLE, /* no issuer, or the listener does not terminate TLS */
    SHIM_IGNORED,        /* ignore-tls-listeners names it, or may with some values of its variables */
    SHIM_UNKNOWN,
    SHIM_BAD_ANNOTATION,
    SHIM_NO_HOSTNAME,
    SHIM_OTHER_NAMESPACE,
    SHIM_OTHER_KIND,
    SHIM_SERVED,
};

struct shim_result {
    enum shim_verdict verdict;
    const struct reference *bad_ref; /* for SHIM_OTHER_NAMESPACE and SHIM_OTHER_KIND */
};

struct shim shim_read(const struct parent *parent);

/* `shim` is that of the listener's parent. */
struct shim_result shim_check(const struct shim *shim, const struct listener *listener);

/* Whether cert-manager treats the reference as one to a Secret. */
bool shim_is_secret(const struct reference *reference);

/* Whether a ListenerSet sends its challenges to its Gateway. */
enum tristate shim_falls_back(const struct object *object);

#endif
