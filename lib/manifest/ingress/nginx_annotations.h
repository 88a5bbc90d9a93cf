/* The annotations of an Ingress, as ingress-nginx v1.15 reads them. */
#ifndef GWHOST_MANIFEST_INGRESS_NGINX_ANNOTATIONS_H
#define GWHOST_MANIFEST_INGRESS_NGINX_ANNOTATIONS_H

#include "manifest/gateway/route_rule.h"

/* The annotations that gwhost evaluates. */
enum nginx_key {
    NGINX_OTHER,
    NGINX_APP_ROOT,
    NGINX_CANARY,
    NGINX_CANARY_COOKIE,
    NGINX_CANARY_HEADER,
    NGINX_CANARY_PATTERN,
    NGINX_CANARY_TOTAL,
    NGINX_CANARY_VALUE,
    NGINX_CANARY_WEIGHT,
    NGINX_CLIENT_CA,
    NGINX_CLIENT_VERIFY,
    NGINX_FORCE_SSL_REDIRECT,
    NGINX_GLOBAL_AUTH,
    NGINX_PASSTHROUGH,
    NGINX_PERMANENT,
    NGINX_PERMANENT_CODE,
    NGINX_PRESERVE_SLASH,
    NGINX_REWRITE,
    NGINX_SERVER_ALIAS,
    NGINX_SSL_REDIRECT,
    NGINX_TEMPORAL,
    NGINX_TEMPORAL_CODE,
    NGINX_UPSTREAM_HOST,
    NGINX_USE_REGEX,
    NGINX_WWW,
    NGINX_KEYS
};

struct nginx_annotations {
    const struct pair *const *values; /* by key, of the valid ones; NULL if it has no annotation of ingress-nginx */
    const char *guards;               /* the names of those that let only some clients through, with commas; or NULL */
    const struct filter_set *filters; /* the others that change what a client or a backend sees; or NULL */
    string_vector tunings;            /* the names of those that are not compared */
    const struct pair *first;         /* the first of ingress-nginx that is no tuning, or NULL */
    const char *uncertainty;          /* why its hosts may answer anything, or NULL */
};

/* Warns about each annotation that is unknown, has a bad value, or is not modelled. */
void nginx_annotations_decode(struct decoder *decoder, const struct node *annotations, struct nginx_annotations *nginx);

/* Whether the annotation belongs to any known Ingress controller. */
bool annotation_may_route(const char *key);

/* Whether it is one of those, and its value is part of an answer or makes one uncertain. */
bool annotation_is_compared(const char *key);

static inline const struct pair *nginx_pair(const struct nginx_annotations *nginx, enum nginx_key key)
{
    return nginx->values ? nginx->values[key] : NULL;
}

/* The value, or NULL. */
static inline const char *nginx_text(const struct nginx_annotations *nginx, enum nginx_key key)
{
    return nginx_pair(nginx, key) ? nginx_pair(nginx, key)->value : NULL;
}

/* As Go's ParseBool; `otherwise` for NULL and for any other word. */
bool nginx_parse_bool(const char *text, bool otherwise);

static inline bool nginx_flag(const struct nginx_annotations *nginx, enum nginx_key key, bool otherwise)
{
    return nginx_parse_bool(nginx_text(nginx, key), otherwise);
}

/* A decimal number within a range; `otherwise` for NULL and for any other text. */
uint32_t nginx_number(const char *text, uint32_t min, uint32_t max, uint32_t otherwise);

#endif
