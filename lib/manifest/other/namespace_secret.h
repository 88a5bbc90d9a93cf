/* Namespace and Secret. */
#ifndef GWHOST_MANIFEST_OTHER_NAMESPACE_SECRET_H
#define GWHOST_MANIFEST_OTHER_NAMESPACE_SECRET_H

#include "manifest/decode_fields.h"

/* Annotations of a Secret that is kept as a copy of another. */
#define REPLICATOR_KEY "replicator.v1.mittwald.de/replicate-from"
#define REFLECTOR_KEY "reflector.v1.k8s.emberstack.com/reflects"

struct namespace_object {
    struct object object;
    struct pairs labels;
};

/* Of a Secret's data, only tls.crt is read. */
struct secret {
    struct object object;
    const char *certificate; /* as written; NULL if absent or not text */
    bool encoded;            /* in base64, because it is from "data" and not "stringData" */
    bool encrypted;          /* the document is marked as encrypted with SOPS */
    struct mark certificate_mark;
};

struct object *namespace_decode(struct decoder *decoder);
struct object *secret_decode(struct decoder *decoder);

/* An object from which an operator makes a Secret. It takes the id of that Secret. */
struct object *secret_source_decode(struct decoder *decoder);

#endif
