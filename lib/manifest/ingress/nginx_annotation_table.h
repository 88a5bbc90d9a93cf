/* The annotations of ingress-nginx v1.15.1, from internal/ingress/annotations there, and what gwhost does with each. */
#ifndef GWHOST_MANIFEST_INGRESS_NGINX_ANNOTATION_TABLE_H
#define GWHOST_MANIFEST_INGRESS_NGINX_ANNOTATION_TABLE_H

#include "manifest/ingress/nginx_annotations.h"

enum annotation_role {
    ANNOTATION_EVALUATED,
    ANNOTATION_GUARD,      /* it lets only some clients through */
    ANNOTATION_FILTER,     /* compared as text */
    ANNOTATION_TUNING,     /* not compared */
    ANNOTATION_SNIPPET,    /* it can do anything */
    ANNOTATION_UNMODELLED, /* it changes answers in a way that is not modelled */
};

enum annotation_value {
    VALUE_ANY,
    VALUE_BOOLEAN,
    VALUE_NUMBER,
    VALUE_STATUS,
    VALUE_TOKEN,
    VALUE_PATH,
    VALUE_TARGET,
    VALUE_URL,
    VALUE_HOST,
    VALUE_NAMES,
    VALUE_RANGES,
    VALUE_PROTOCOL
};

struct annotation_row {
    const char *name; /* without the prefix */
    enum annotation_role role;
    enum annotation_value value;
    enum nginx_key key;
};

/* NULL if there is none. `near` then gets a name that it may be a typo for, or NULL. */
const struct annotation_row *annotation_row_find(const char *name, const char **near);

#endif
