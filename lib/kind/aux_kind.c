#include "kind/aux_kind.h"

#include "base/did_you_mean.h"
#include "base/text.h"

static bool resembles(const char *word, const char *right)
{
    return spelling_consider(&(struct spelling){.word = word}, right);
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

enum aux_kind aux_kind_of(const char *kind, const char *api_version, bool targets)
{
    if (!kind || !api_version)
        return AUX_NONE;
    if (is_ingress(kind, api_version))
        return AUX_INGRESS;
    if (text_equal(api_version, "v1"))
        return text_equal(kind, "Service") ? AUX_SERVICE : AUX_NONE;
    if (text_equal(api_version, "apps/v1"))
        return list_has("Deployment, DaemonSet, StatefulSet", kind) ? AUX_WORKLOAD : AUX_NONE;
    if (text_equal(api_version, CHART_API_VERSION) ||
        (text_equal(kind, "HelmRelease") && text_starts(api_version, "helm.toolkit.fluxcd.io/")))
        return AUX_CHART;
    if (is_ingress_group(api_version))
        return text_equal(kind, "IngressClass") ? AUX_INGRESS_CLASS : AUX_NONE;
    if (text_equal(kind, "EnvoyProxy") && text_starts(api_version, "gateway.envoyproxy.io/"))
        return AUX_ENVOY_PROXY;
    if ((text_equal(kind, "ExternalSecret") && text_starts(api_version, "external-secrets.io/")) ||
        (text_equal(kind, "SealedSecret") && text_starts(api_version, "bitnami.com/")))
        return AUX_SECRET_SOURCE;
    return targets ? AUX_POLICY : AUX_NONE;
}

static bool may_route_hint(const char *kind, const char *text, size_t length)
{
    return !text_equal(kind, "CustomResourceDefinition") &&
           (bytes_find(text, length, "parentRef") || bytes_find(text, length, "gatewayRef") ||
            bytes_find(text, length, "hostnames"));
}

enum aux_kind aux_in_text(const char *kind, const char *api_version, const char *text, size_t length,
                          unsigned interests)
{
    enum aux_kind aux_kind = aux_kind_of(kind, api_version, true);
    bool routing = interests & INTEREST_INGRESS_ROUTING;
    if (routing && text_equal(kind, "ConfigMap") && bytes_find(text, length, "nginx"))
        return AUX_NGINX;
    if (aux_kind == AUX_WORKLOAD &&
        (bytes_find(text, length, EXTERNAL_DNS_MARKER) || (routing && bytes_find(text, length, NGINX_MARKER))))
        return aux_kind;
    const char *sign = aux_kind == AUX_POLICY ? "targetRef" : aux_kind == AUX_WORKLOAD ? "raefik" : NULL;
    if (!sign || bytes_find(text, length, sign))
        return aux_kind;
    return aux_kind == AUX_POLICY && interests & INTEREST_ROUTE_HINTS && may_route_hint(kind, text, length)
               ? AUX_ROUTE_HINT
               : AUX_NONE;
}

bool aux_wanted(enum aux_kind aux_kind, unsigned interests)
{
    switch (aux_kind) {
    case AUX_NONE:
        return false;
    case AUX_WORKLOAD:
    case AUX_ENVOY_PROXY:
    case AUX_SECRET_SOURCE:
        return true;
    case AUX_ROUTE_HINT:
        return interests & INTEREST_ROUTE_HINTS;
    case AUX_INGRESS:
        return interests & (INTEREST_INGRESS_NAMES | INTEREST_INGRESS_ROUTING);
    case AUX_INGRESS_CLASS:
    case AUX_NGINX:
        return interests & INTEREST_INGRESS_ROUTING;
    default:
        return interests & INTEREST_BACKENDS;
    }
}
