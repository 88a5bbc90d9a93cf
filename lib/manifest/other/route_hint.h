/*
 * The parts of an object, or of a chart's values, that earlier releases of gwhost-diff compared instead of its record.
 * Stored fingerprints were made from them, so what is found here must not change.
 */
#ifndef GWHOST_MANIFEST_OTHER_ROUTE_HINT_H
#define GWHOST_MANIFEST_OTHER_ROUTE_HINT_H

#include "manifest/decode_fields.h"

struct route_hint {
    struct object object;       /* its id is a phrase, and its mark that of the first part */
    const char *canonical;      /* of all the parts; never to be shown */
    const char *first_hostname; /* as written, or NULL */
    struct mark owner_mark;     /* of the whole object or release */
    bool ingress;               /* its parts look like Ingresses instead */
};

/* NULL if there is no such part. Those that Routes are inferred from do not count. */
struct object *route_hint_decode(struct decoder *decoder);

/* The same for the Ingresses in the values of a chart. */
struct object *ingress_route_hint_decode(struct decoder *decoder);

#endif
