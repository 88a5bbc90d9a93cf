/* Parts of other objects, or of a chart's values, from which Routes or listeners may be made. */
#ifndef GWHOST_MANIFEST_OTHER_ROUTE_HINT_H
#define GWHOST_MANIFEST_OTHER_ROUTE_HINT_H

#include "manifest/decode_fields.h"

struct route_hint {
    struct object object;    /* its id is a phrase, and its mark that of the first part */
    const char *canonical;   /* of all the parts; never to be shown */
    string_vector hostnames; /* as written */
    bool ingress;            /* its parts look like Ingresses instead */
};

/* NULL if there is no such part. Those that Routes are inferred from do not count. */
struct object *route_hint_decode(struct decoder *decoder);

/* The same for the Ingresses in the values of a chart. */
struct object *ingress_route_hint_decode(struct decoder *decoder);

/* It goes into the fingerprints of gwhost-diff, so its input must not change. */
struct digest route_hint_digest(struct digester *digester, const struct route_hint *hint);

struct unknown route_hint_unknown(struct digester *digester, const struct route_hint *hint);

#endif
