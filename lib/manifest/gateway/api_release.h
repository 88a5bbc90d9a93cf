/* What differs between the releases of Gateway API from 1.1 on, by the CRDs in config/crd of each. */
#ifndef GWHOST_MANIFEST_GATEWAY_API_RELEASE_H
#define GWHOST_MANIFEST_GATEWAY_API_RELEASE_H

#include "base/arena.h"
#include "kind/kind.h"

#include <stdint.h>

/* One stands for all of its patches, unless their CRDs differ in something below. */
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
#define API_ALL API_FROM(API_1_1)

struct api_channels {
    api_releases standard, experimental;
};

/* Something in a manifest that only some CRDs take. */
enum difference {
    DIFFERENCE_NONE,
    DIFFERENCE_ALLOWED_LISTENERS,
    DIFFERENCE_DEFAULT_GATEWAYS,
    DIFFERENCE_GATEWAY_TLS,
    DIFFERENCE_BACKEND_TLS,
    DIFFERENCE_FRONTEND_VALIDATION,
    DIFFERENCE_RULE_NAME,
    DIFFERENCE_RETRY,
    DIFFERENCE_CORS,
    DIFFERENCE_EXTERNAL_AUTH,
    DIFFERENCE_REDIRECT_STATUS,
    DIFFERENCE_MANY_HTTP_MATCHES,
    DIFFERENCE_MANY_GRPC_MATCHES,
    DIFFERENCE_MANY_TLS_HOSTNAMES,
    DIFFERENCE_MANY_AUTHORITIES,
    DIFFERENCE_NO_ADDRESS_VALUE,
    DIFFERENCE_NO_NAMED_ADDRESS_VALUE,
    DIFFERENCE_NO_TLS_MODE,
    DIFFERENCE_NO_LISTENER_PORT,
    DIFFERENCE_NO_RULES,
    DIFFERENCE_NO_BACKENDS,
    DIFFERENCE_NO_GRPC_SPEC,
    DIFFERENCE_NO_GRANT_SPEC,
    DIFFERENCE_REPEATED_RULE_NAME,
    DIFFERENCE_REPEATED_CORS,
    DIFFERENCE_SOME_PARENT_PORTS,
};

/* The CRDs that take it. */
struct api_channels api_release_taking(enum difference difference);

/* The CRDs that serve a kind in that version, such as "v1beta1"; for NULL, in any. */
struct api_channels api_release_serving(enum kind kind, const char *version);

/* The version of a kind to advise for a release, or NULL if that has no such kind. */
const char *api_release_advise(enum kind kind, enum api_release release);

/* Reads 1.4, v1.4 or 1.4.1. API_UNSTATED for nonsense or a release before 1.1; `later` tells one past the newest. */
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
