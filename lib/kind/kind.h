/*
 * The kinds of object that gwhost knows, in one enum and one table.
 *
 * Primary kinds are those that the tools answer about. Mistakes in them are reported, and none may be skipped.
 * Auxiliary kinds only add detail to an answer. They are read as far as possible and their mistakes are left to other
 * validators; only an Ingress that is routed is checked. GitOps kinds say how a repository is deployed.
 */
#ifndef GWHOST_KIND_KIND_H
#define GWHOST_KIND_KIND_H

#include <stdbool.h>
#include <stddef.h>

#define GATEWAY_GROUP "gateway.networking.k8s.io"
#define EXPERIMENTAL_GROUP "gateway.networking.x-k8s.io"
#define RETIRED_GROUP "networking.x-k8s.io" /* of v1alpha1; other projects have other kinds in it */
#define FLUX_KUSTOMIZE_GROUP "kustomize.toolkit.fluxcd.io"

#define ENDPOINT_KINDS "Endpoints, EndpointSlice"

#define NGINX_MARKER "nginx-ingress-controller" /* in the arguments of ingress-nginx */

enum __attribute__((packed)) kind {
    /* Primary kinds. The numbers of the Routes are hashed into stored fingerprints, so add a new one last. */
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

    KIND_OTHER, /* none of these; it ends the primary kinds */

    /* Other kinds that are recognized by name and group. */
    KIND_SERVICE,
    KIND_CONFIG_MAP,
    KIND_DEPLOYMENT,
    KIND_DAEMON_SET,
    KIND_STATEFUL_SET,
    KIND_INGRESS,
    KIND_INGRESS_CLASS,
    KIND_ENVOY_PROXY,
    KIND_EXTERNAL_SECRET,
    KIND_SEALED_SECRET,
    KIND_FLUX_KUSTOMIZATION,
    KIND_HELM_RELEASE,
    KIND_GIT_REPOSITORY,
    KIND_OCI_REPOSITORY,
    KIND_BUCKET,
    KIND_HELM_REPOSITORY,
    KIND_HELM_CHART,
    KIND_ARTIFACT_GENERATOR,
    KIND_RESOURCE_SET,
    KIND_APPLICATION,
    KIND_APPLICATION_SET,

    /* Kinds that no manifest names, and that have no group. */
    KIND_MISSPELLED,   /* an object of Gateway API whose kind is missing or has a typo */
    KIND_POLICY,       /* any object with a targetRef or targetRefs */
    KIND_ROUTE_HINT,   /* any object from which an operator or a chart may make Routes or listeners */
    KIND_CHART,        /* a release of a chart, or anything else that may make objects which are not in the input */
    KIND_TRAEFIK,      /* the settings of Traefik, from its workload or chart */
    KIND_NGINX,        /* the settings of ingress-nginx, from its ConfigMap, workload or chart */
    KIND_CONTENTS,     /* any object that is not primary, as gwhost-diff compares it */
    KIND_EXTERNAL_DNS, /* an external-dns that reads Routes, from its workload or chart */
};

enum { KIND_COUNT = KIND_EXTERNAL_DNS + 1 };

enum kind_trait {
    TRAIT_GATEWAY_API = 1 << 0,
    TRAIT_NAMESPACED = 1 << 1,
    TRAIT_LISTENERS = 1 << 2,
    TRAIT_ROUTE = 1 << 3,
    TRAIT_HOSTNAMES = 1 << 4, /* a Route with spec.hostnames */
    TRAIT_MATCHES = 1 << 5,   /* a Route whose rules choose among requests */
    TRAIT_ISSUER = 1 << 6,
    TRAIT_FIRST_ALPHA = 1 << 7, /* RETIRED_GROUP had it */
    TRAIT_ONLY_V1 = 1 << 8,     /* it is not recognized in another version of its group */
    TRAIT_GITOPS = 1 << 9,      /* an object of Flux or Argo CD */
    TRAIT_DEPLOYS = 1 << 10,    /* it deploys a folder */
    TRAIT_FLUX_SOURCE = 1 << 11,
    TRAIT_VALUES = 1 << 12, /* GitOps objects take values and variables from it */
};

/* What a tool wants to know. This decides which auxiliary kinds it reads. */
enum interest {
    INTEREST_ALWAYS = 1 << 0,   /* every tool has it, without asking */
    INTEREST_BACKENDS = 1 << 1, /* to follow a request to its backend */
    INTEREST_ROUTE_HINTS = 1 << 2,
    INTEREST_INGRESS_NAMES = 1 << 3,
    INTEREST_INGRESS_ROUTING = 1 << 4,
    INTEREST_OPERATORS = 1 << 5, /* to report the objects from which an operator may make Routes */
    INTEREST_CONTENTS = 1 << 6,  /* to compare all that may be on a request's path */
};

/* Text that makes a document worth parsing, for tools with one of these interests. */
struct kind_marker {
    const char *text;
    unsigned interests;
};

struct kind_row {
    const char *name, *group;
    unsigned traits;
    unsigned wanted_by;                /* the interests for which an auxiliary kind is decoded; 0 for other kinds */
    const struct kind_marker *markers; /* one is needed; the last has no text. NULL if none is needed */
};

/* Indexed by enum kind. Use it through the functions below. */
extern const struct kind_row kind_rows[KIND_COUNT];

#define EACH_KIND(each) for (enum kind each = (enum kind)0; (each) != KIND_OTHER; (each)++) /* primary kinds only */

/* The kind of an object with this `kind` and apiVersion, of which either may be NULL. */
enum kind kind_identify(const char *name, const char *api_version);

/* The primary kind with this name, in any group; or KIND_OTHER. */
enum kind kind_find(const char *name);

/* The kind of Gateway API that `name` spells or misspells; or KIND_OTHER. */
enum kind kind_guess(const char *name);

/* Whether a document with this kind can matter: a primary kind, a List, or a typo in a Gateway API document. */
bool kind_matters(const char *name, bool gateway_api);

/* The auxiliary kind as which an unparsed document is worth parsing, or KIND_OTHER. Ask kind_is_wanted as well. */
enum kind kind_from_markers(const char *name, const char *api_version, const char *text, size_t length,
                            unsigned interests);

/* Whether such an object is on a request's path if one there names it: a custom resource, a ConfigMap or endpoints. */
bool kind_may_be_named(const char *name, const char *api_version);

/* Whether unparsed text names an API version of Flux or Argo CD. */
bool text_mentions_gitops(const char *text, size_t length);

/* Whether an apiVersion or group belongs to Gateway API, in either channel. */
bool group_is_gateway_api(const char *group);

/* That, or a group that people write by mistake for it. */
bool group_resembles_gateway_api(const char *group);

/* False for the built-in groups in which a targetRef means something else, as in Endpoints. */
bool group_may_have_policies(const char *api_version);

enum membership { GROUP_FOREIGN, GROUP_OURS, GROUP_MISSPELLED, GROUP_RETIRED };

/* Other projects have kinds of the same names, so only a group that cannot be theirs, or none, counts as a typo. */
enum membership kind_membership(enum kind kind, const char *api_version);

static inline const char *kind_name(enum kind kind)
{
    return kind_rows[kind].name;
}

static inline const char *kind_group(enum kind kind)
{
    return kind_rows[kind].group;
}

/* Whether it has any of these traits. */
static inline bool kind_has(enum kind kind, unsigned traits)
{
    return kind_rows[kind].traits & traits;
}

static inline bool kind_is_primary(enum kind kind)
{
    return kind < KIND_OTHER || kind == KIND_MISSPELLED;
}

static inline bool kind_is_auxiliary(enum kind kind)
{
    return kind_rows[kind].wanted_by;
}

/* Whether it is an auxiliary kind that a tool with these interests decodes. */
static inline bool kind_is_wanted(enum kind kind, unsigned interests)
{
    return kind_rows[kind].wanted_by & (interests | INTEREST_ALWAYS);
}

/* Whether every object of this kind in a repository is parsed, whatever the tool. */
static inline bool kind_is_always_parsed(enum kind kind)
{
    return kind_is_primary(kind) || kind_has(kind, TRAIT_GITOPS | TRAIT_VALUES);
}

static inline bool kind_has_listeners(enum kind kind)
{
    return kind_has(kind, TRAIT_LISTENERS);
}

static inline bool kind_is_route(enum kind kind)
{
    return kind_has(kind, TRAIT_ROUTE);
}

#endif
