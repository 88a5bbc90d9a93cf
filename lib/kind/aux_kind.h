/* Objects beside Gateway API that bear on an answer. They are read as far as they can be, and never faulted: what is
 * wrong in one is left to other validators, and makes it unknown. Only an Ingress that is to be routed is checked. */
#ifndef GWHOST_KIND_AUX_KIND_H
#define GWHOST_KIND_AUX_KIND_H

#include <stdbool.h>
#include <stddef.h>

/* Of the object that stands for a release of a chart in a repository. */
#define CHART_API_VERSION "gwhost/chart"

/* In the arguments of an external-dns that reads Routes. */
#define PUBLISHER_SIGN "source=gateway-"

/* In the arguments of ingress-nginx. */
#define NGINX_SIGN "nginx-ingress-controller"

enum companion {
    COMPANION_NONE,
    COMPANION_SERVICE,
    COMPANION_CHART,    /* may make Services that are not in the input */
    COMPANION_POLICY,   /* any kind with a targetRef or targetRefs */
    COMPANION_WORKLOAD, /* may be Traefik, with its entry points */
    COMPANION_ENVOY_PROXY,
    COMPANION_PUBLISHER,     /* a workload or chart that turns out to be external-dns for every Gateway */
    COMPANION_SECRET_SOURCE, /* an ExternalSecret or a SealedSecret */
    COMPANION_SKETCH,        /* any kind from which an operator or a chart may make Routes or listeners */
    COMPANION_INGRESS,
    COMPANION_INGRESS_CLASS,
    COMPANION_NGINX, /* the ConfigMap, the workload or the chart of ingress-nginx */
};

/* What a tool wants beyond what all do. */
enum interest {
    INTEREST_BACKENDS = 1 << 0, /* Services and policies, to follow a request to its backend */
    INTEREST_SKETCHES = 1 << 1,
    INTEREST_INGRESS_NAMES = 1 << 2,
    INTEREST_INGRESS_ROUTING = 1 << 3,
};

/* Both may be NULL. `targets` says whether it has a targetRef. */
enum companion companion_of(const char *kind, const char *api_version, bool targets);

/* The same for a document that is not parsed, if it is worth parsing. */
enum companion companion_in_text(const char *kind, const char *api_version, const char *text, size_t length,
                                 unsigned interests);

bool companion_wanted(enum companion companion, unsigned interests);

#endif
