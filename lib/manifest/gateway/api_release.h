/* What differs between the releases of Gateway API from 1.1 on, by the CRDs in config/crd of each. */
#ifndef GWHOST_MANIFEST_GATEWAY_API_RELEASE_H
#define GWHOST_MANIFEST_GATEWAY_API_RELEASE_H

#include "base/diagnostic.h"
#include "kind/kind.h"

#include <stdint.h>

/* Each covers all of its patch releases, unless their CRDs differ in a feature below. */
enum api_release {
    API_UNSTATED,
    API_1_1,
    API_1_2,
    API_1_3,
    API_1_4,
    API_1_5_0,
    API_1_5,
    API_1_6,
    API_NEWEST = API_1_6
};

/* A bit for each enum api_release. */
typedef uint16_t api_releases;

#define API_SPAN(first, last) ((api_releases)((2U << (last)) - (1U << (first))))
#define API_FROM(first) API_SPAN(first, API_NEWEST)
#define API_UNTIL(last) API_SPAN(API_1_1, last)
#define API_ONLY(release) API_SPAN(release, release)
#define API_NONE API_ONLY(API_UNSTATED) /* for a diagnostic, in which 0 means all */
#define API_ALL API_FROM(API_1_1)

/* Something in a manifest that only some CRDs accept. */
enum api_feature {
    API_FEATURE_NONE,
    API_FEATURE_ALLOWED_LISTENERS,
    API_FEATURE_DEFAULT_GATEWAYS,
    API_FEATURE_GATEWAY_TLS,
    API_FEATURE_BACKEND_TLS,
    API_FEATURE_FRONTEND_VALIDATION,
    API_FEATURE_RULE_NAME,
    API_FEATURE_RETRY,
    API_FEATURE_CORS,
    API_FEATURE_EXTERNAL_AUTH,
    API_FEATURE_REDIRECT_STATUS,
    API_FEATURE_MANY_HTTP_MATCHES,
    API_FEATURE_MANY_GRPC_MATCHES,
    API_FEATURE_MANY_TLS_HOSTNAMES,
    API_FEATURE_MANY_AUTHORITIES,
    API_FEATURE_NO_ADDRESS_VALUE,
    API_FEATURE_NO_NAMED_ADDRESS_VALUE,
    API_FEATURE_NO_TLS_MODE,
    API_FEATURE_NO_LISTENER_PORT,
    API_FEATURE_NO_RULES,
    API_FEATURE_NO_BACKENDS,
    API_FEATURE_NO_GRPC_SPEC,
    API_FEATURE_NO_GRANT_SPEC,
    API_FEATURE_REPEATED_RULE_NAME,
    API_FEATURE_REPEATED_CORS,
    API_FEATURE_SOME_PARENT_PORTS,
};

/* The CRDs that accept it. */
struct api_channels api_release_accepting(enum api_feature feature);

/* The CRDs that serve a kind in that version, such as "v1beta1"; for NULL, in any. */
struct api_channels api_release_serving(enum kind kind, const char *version);

/* The version of a kind to advise for a release, or NULL if that has no such kind. */
const char *api_release_advise(enum kind kind, enum api_release release);

/* Reads 1.4, v1.4 or 1.4.1. API_UNSTATED if it is invalid or before 1.1. `later` is set for one after the newest. */
enum api_release api_release_parse(const char *text, bool *later);

/* "1.4" */
const char *api_release_name(enum api_release release);

/* "1.1 to 1.4", "1.5 and later", "1.1 and 1.4 to 1.5". The set is not empty. */
const char *api_releases_describe(struct arena *arena, api_releases releases);

/* The first in a set that is not empty, and its name. */
enum api_release api_first(api_releases releases);
const char *api_releases_first(api_releases releases);

static inline api_releases api_either_channel(struct api_channels channels)
{
    return channels.standard | channels.experimental;
}

#endif
