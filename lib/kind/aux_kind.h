/* Objects beside Gateway API that bear on an answer. They are read as far as they can be, and never faulted: what is
 * wrong in one is left to other validators, and makes it unknown. Only an Ingress that is to be routed is checked. */
#ifndef GWHOST_KIND_AUX_KIND_H
#define GWHOST_KIND_AUX_KIND_H

#include <stdbool.h>
#include <stddef.h>

/* Of the object that stands for a release of a chart in a repository. */
#define CHART_API_VERSION "gwhost/chart"

/* In the arguments of an external-dns that reads Routes. */
#define EXTERNAL_DNS_MARKER "source=gateway-"

/* In the arguments of ingress-nginx. */
#define NGINX_MARKER "nginx-ingress-controller"

enum aux_kind {
    AUX_NONE,
    AUX_SERVICE,
    AUX_CHART,    /* may make Services that are not in the input */
    AUX_POLICY,   /* any kind with a targetRef or targetRefs */
    AUX_WORKLOAD, /* may be Traefik, with its entry points */
    AUX_ENVOY_PROXY,
    AUX_EXTERNAL_DNS,  /* a workload or chart that turns out to be external-dns for every Gateway */
    AUX_SECRET_SOURCE, /* an ExternalSecret or a SealedSecret */
    AUX_ROUTE_HINT,    /* any kind from which an operator or a chart may make Routes or listeners */
    AUX_INGRESS,
    AUX_INGRESS_CLASS,
    AUX_NGINX, /* the ConfigMap, the workload or the chart of ingress-nginx */
};

/* What a tool wants beyond what all do. */
enum interest {
    INTEREST_BACKENDS = 1 << 0, /* Services and policies, to follow a request to its backend */
    INTEREST_ROUTE_HINTS = 1 << 1,
    INTEREST_INGRESS_NAMES = 1 << 2,
    INTEREST_INGRESS_ROUTING = 1 << 3,
};

/* Both may be NULL. `targets` says whether it has a targetRef. */
enum aux_kind aux_kind_of(const char *kind, const char *api_version, bool targets);

/* The same for a document that is not parsed, if it is worth parsing. */
enum aux_kind aux_in_text(const char *kind, const char *api_version, const char *text, size_t length,
                          unsigned interests);

bool aux_wanted(enum aux_kind aux_kind, unsigned interests);

#endif
