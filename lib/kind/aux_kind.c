#include "kind/aux_kind.h"

#include "base/did_you_mean.h"
#include "base/text.h"

static bool resembles(const char *word, const char *right)
{
    return spelling_offer(&(struct spelling){.word = word}, right);
}

static bool is_ingress_group(const char *api_version)
{
    return text_starts(api_version, "networking.k8s.io/") || text_starts(api_version, "extensions/");
}

/* Knative and OpenShift have a kind Ingress too, so only a group that cannot be theirs counts as a slip. */
static bool is_ingress(const char *kind, const char *api_version)
{
    if (is_ingress_group(api_version))
        return resembles(kind, "Ingress");
    return text_equal(kind, "Ingress") && (!strchr(api_version, '.') || resembles(api_version, "networking.k8s.io/v1"));
}

enum companion companion_of(const char *kind, const char *api_version, bool targets)
{
    if (!kind || !api_version)
        return COMPANION_NONE;
    if (is_ingress(kind, api_version))
        return COMPANION_INGRESS;
    if (text_equal(api_version, "v1"))
        return text_equal(kind, "Service") ? COMPANION_SERVICE : COMPANION_NONE;
    if (text_equal(api_version, "apps/v1"))
        return list_has("Deployment, DaemonSet, StatefulSet", kind) ? COMPANION_WORKLOAD : COMPANION_NONE;
    if (text_equal(api_version, CHART_API_VERSION) ||
        (text_equal(kind, "HelmRelease") && text_starts(api_version, "helm.toolkit.fluxcd.io/")))
        return COMPANION_CHART;
    if (is_ingress_group(api_version))
        return text_equal(kind, "IngressClass") ? COMPANION_INGRESS_CLASS : COMPANION_NONE;
    if (text_equal(kind, "EnvoyProxy") && text_starts(api_version, "gateway.envoyproxy.io/"))
        return COMPANION_ENVOY_PROXY;
    if ((text_equal(kind, "ExternalSecret") && text_starts(api_version, "external-secrets.io/")) ||
        (text_equal(kind, "SealedSecret") && text_starts(api_version, "bitnami.com/")))
        return COMPANION_SECRET_SOURCE;
    return targets ? COMPANION_POLICY : COMPANION_NONE;
}

static bool may_sketch(const char *kind, const char *text, size_t length)
{
    return !text_equal(kind, "CustomResourceDefinition") &&
           (bytes_find(text, length, "parentRef") || bytes_find(text, length, "gatewayRef") ||
            bytes_find(text, length, "hostnames"));
}

enum companion companion_in_text(const char *kind, const char *api_version, const char *text, size_t length,
                                 unsigned interests)
{
    enum companion companion = companion_of(kind, api_version, true);
    bool routing = interests & INTEREST_INGRESS_ROUTING;
    if (routing && text_equal(kind, "ConfigMap") && bytes_find(text, length, "nginx"))
        return COMPANION_NGINX;
    if (companion == COMPANION_WORKLOAD &&
        (bytes_find(text, length, PUBLISHER_SIGN) || (routing && bytes_find(text, length, NGINX_SIGN))))
        return companion;
    const char *sign = companion == COMPANION_POLICY ? "targetRef" : companion == COMPANION_WORKLOAD ? "raefik" : NULL;
    if (!sign || bytes_find(text, length, sign))
        return companion;
    return companion == COMPANION_POLICY && interests & INTEREST_SKETCHES && may_sketch(kind, text, length)
               ? COMPANION_SKETCH
               : COMPANION_NONE;
}

bool companion_wanted(enum companion companion, unsigned interests)
{
    switch (companion) {
    case COMPANION_NONE:
        return false;
    case COMPANION_WORKLOAD:
    case COMPANION_ENVOY_PROXY:
    case COMPANION_SECRET_SOURCE:
        return true;
    case COMPANION_SKETCH:
        return interests & INTEREST_SKETCHES;
    case COMPANION_INGRESS:
        return interests & (INTEREST_INGRESS_NAMES | INTEREST_INGRESS_ROUTING);
    case COMPANION_INGRESS_CLASS:
    case COMPANION_NGINX:
        return interests & INTEREST_INGRESS_ROUTING;
    default:
        return interests & INTEREST_BACKENDS;
    }
}
