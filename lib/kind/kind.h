/* The kinds of object that gwhost reads. */
#ifndef GWHOST_KIND_KIND_H
#define GWHOST_KIND_KIND_H

#include <stdbool.h>

#define GATEWAY_GROUP "gateway.networking.k8s.io"
#define EXPERIMENTAL_GROUP "gateway.networking.x-k8s.io"
#define RETIRED_GROUP "networking.x-k8s.io" /* of v1alpha1; other projects have other kinds in it */

enum __attribute__((packed)) kind {
    KIND_GATEWAY,
    KIND_LISTENER_SET,
    KIND_X_LISTENER_SET,
    KIND_HTTP_ROUTE,
    KIND_GRPC_ROUTE,
    KIND_TLS_ROUTE,
    KIND_TCP_ROUTE,
    KIND_UDP_ROUTE,
    KIND_GATEWAY_CLASS,
    KIND_REFERENCE_GRANT,
    KIND_NAMESPACE,
    KIND_SECRET,
    KIND_CERTIFICATE,
    KIND_ISSUER,
    KIND_CLUSTER_ISSUER,
    KIND_DNS_POLICY,
    KIND_OTHER
};

enum kind_trait {
    TRAIT_GATEWAY_API = 1 << 0,
    TRAIT_NAMESPACED = 1 << 1,
    TRAIT_LISTENERS = 1 << 2,
    TRAIT_ROUTE = 1 << 3,
    TRAIT_HOSTNAMES = 1 << 4,
    TRAIT_MATCHES = 1 << 5,
    TRAIT_ISSUER = 1 << 6,
    TRAIT_FIRST_ALPHA = 1 << 7, /* RETIRED_GROUP had it */
};

struct kind_row {
    const char *name, *group;
    unsigned traits;
};

/* By enum kind. Ask it through the functions below. */
extern const struct kind_row kind_rows[];

/* Loops over every kind but KIND_OTHER. */
#define EACH_KIND(each) for (enum kind each = (enum kind)0; (each) != KIND_OTHER; (each)++)

const char *kind_name(enum kind kind);
const char *kind_group(enum kind kind);

/* By name alone, in any group. */
enum kind kind_find(const char *name);

/* The kind of Gateway API that `name` spells or misspells. */
enum kind kind_guess(const char *name);

/* Whether a document with this kind can matter: a kind above, a List, or a slip in a Gateway API document. */
bool kind_matters(const char *name, bool gateway_api);

/* Whether an apiVersion or group belongs to Gateway API, in either channel. */
bool group_is_gateway_api(const char *group);

/* That, or a group that people write by mistake for it. */
bool group_resembles_gateway_api(const char *group);

enum membership { GROUP_FOREIGN, GROUP_OURS, GROUP_MISSPELT, GROUP_RETIRED };

/* Other projects have kinds of the same names, so only a group that cannot be theirs, or none, counts as a slip. */
enum membership kind_membership(enum kind kind, const char *api_version);

static inline bool kind_is_gateway_api(enum kind kind)
{
    return kind_rows[kind].traits & TRAIT_GATEWAY_API;
}

static inline bool kind_is_namespaced(enum kind kind)
{
    return kind_rows[kind].traits & TRAIT_NAMESPACED;
}

static inline bool kind_has_listeners(enum kind kind)
{
    return kind_rows[kind].traits & TRAIT_LISTENERS;
}

static inline bool kind_is_route(enum kind kind)
{
    return kind_rows[kind].traits & TRAIT_ROUTE;
}

/* A Route with spec.hostnames. */
static inline bool kind_has_hostnames(enum kind kind)
{
    return kind_rows[kind].traits & TRAIT_HOSTNAMES;
}

/* A Route whose rules choose among requests. */
static inline bool kind_has_matches(enum kind kind)
{
    return kind_rows[kind].traits & TRAIT_MATCHES;
}

static inline bool kind_is_issuer(enum kind kind)
{
    return kind_rows[kind].traits & TRAIT_ISSUER;
}

#endif
