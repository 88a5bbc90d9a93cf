#include "manifest/unmodelled_fields.h"

#include "base/text.h"

#define TOP                                                                             \
    {                                                                                   \
        "", .evaluated = "spec", .harmless = "apiVersion, kind, metadata, status, sops" \
    }
#define TABLE(...)                 \
    {                              \
        (const struct field_row[]) \
        {                          \
            __VA_ARGS__,           \
            {                      \
                0                  \
            }                      \
        }                          \
    }
#define REFERENCE "group, kind, namespace, name"
#define FILTERS_WITH_REFERENCES "extensionRef, requestMirror, externalAuth"
#define NEW_PATH "type, replaceFullPath, replacePrefixMatch"

/* Filters other than redirects and rewrites are compared by their whole text. */
#define FILTER_ROWS(path)                                                                                           \
    {path, "requestRedirect, urlRewrite, *", .unevaluated = FILTERS_WITH_REFERENCES},                               \
        {path ".requestRedirect", .evaluated = "scheme, hostname, port, statusCode, path"},                         \
        {path ".requestRedirect.path", .evaluated = NEW_PATH}, {path ".urlRewrite", .evaluated = "hostname, path"}, \
    {                                                                                                               \
        path ".urlRewrite.path", .evaluated = NEW_PATH                                                              \
    }

/* The decoders leave out an object with an unknown field in a match or a selector, so those need no rows. */
static const struct field_table route = TABLE(TOP, {"spec", "parentRefs, hostnames, rules, useDefaultGateways"},
                                              {"spec.parentRefs", REFERENCE ", sectionName, port"});

static const struct field_table rule = TABLE(
    {"", "name, matches, filters, backendRefs", .unevaluated = "timeouts, retry, sessionPersistence"},
    {"backendRefs", REFERENCE ", port, weight, filters"}, FILTER_ROWS("filters"), FILTER_ROWS("backendRefs.filters"));

#define VALIDATION_ROWS(path)                                                      \
    {path, "validation"},                                                          \
    {                                                                              \
        path ".validation", .harmless = "mode=AllowValidOnly", "caCertificateRefs" \
    }

static const struct field_table gateway =
    TABLE(TOP,
          {"spec", "listeners, allowedListeners, defaultScope, parentRef, infrastructure, tls",
           .unevaluated = "gatewayClassName, addresses, backendTLS"},
          {"spec.infrastructure", .unevaluated = "parametersRef, labels, annotations"},
          {"spec.tls", "frontend", .unevaluated = "backend"}, {"spec.tls.frontend", "default, perPort"},
          VALIDATION_ROWS("spec.tls.frontend.default"), {"spec.tls.frontend.perPort", "port, tls"},
          VALIDATION_ROWS("spec.tls.frontend.perPort.tls"));

static const struct field_table listener =
    TABLE({"", "name, hostname, port, protocol, tls, allowedRoutes"}, {"allowedRoutes", "namespaces, kinds"},
          {"tls", "mode, certificateRefs", .unevaluated = "options, frontendValidation"});

static const struct field_table gateway_class =
    TABLE(TOP, {"spec", .harmless = "description", "controllerName, parametersRef"});

/* Its Service decides who can reach the Gateway. Its kind counts too, since a class whose parameters are gone is
 * refused. */
static const struct field_table envoy_proxy =
    TABLE({"", "spec", "apiVersion, metadata, status, sops", "kind"},
          {"spec", "provider", "concurrency, logging, shutdown, telemetry"}, {"spec.provider", "kubernetes"},
          {"spec.provider.kubernetes", "envoyService",
           "envoyDaemonSet, envoyDeployment, envoyHpa, envoyPDB, envoyServiceAccount, useListenerPortAsContainerPort"},
          {"spec.provider.kubernetes.envoyService", .unevaluated = "type, annotations, loadBalancerSourceRanges"});

static const struct field_table ingress = TABLE(TOP, {"spec", "ingressClassName, defaultBackend, rules, tls"});

static const struct field_table ingress_class = TABLE(TOP, {"spec", "controller", .unevaluated = "parameters"});

/* A proxy sends to the endpoints, so how the Service is reached from outside the cluster does not matter. */
static const struct field_table service =
    TABLE(TOP, {"spec", "ports",
                "type=ClusterIP, sessionAffinity=None, internalTrafficPolicy=Cluster, publishNotReadyAddresses=false, "
                "clusterIP, clusterIPs, ipFamilies, ipFamilyPolicy, externalIPs, externalTrafficPolicy, "
                "healthCheckNodePort, allocateLoadBalancerNodePorts, loadBalancerClass, loadBalancerIP, "
                "loadBalancerSourceRanges",
                "selector, externalName, sessionAffinityConfig, trafficDistribution"});

/* targetPort has a default, so contents_decode adds it itself. */
static const struct field_table service_port =
    TABLE({"", "port, targetPort", "name, nodePort, protocol=TCP", "appProtocol"});

struct modelled_fields modelled_fields_of(enum kind kind)
{
    if (kind_is_route(kind))
        return (struct modelled_fields){&route, "spec.rules", &rule};
    if (kind_has_listeners(kind))
        return (struct modelled_fields){&gateway, "spec.listeners", &listener};
    if (kind == KIND_SERVICE)
        return (struct modelled_fields){&service, "spec.ports", &service_port};
    return (struct modelled_fields){kind == KIND_GATEWAY_CLASS   ? &gateway_class
                                    : kind == KIND_INGRESS       ? &ingress
                                    : kind == KIND_INGRESS_CLASS ? &ingress_class
                                    : kind == KIND_ENVOY_PROXY   ? &envoy_proxy
                                                                 : NULL};
}

bool field_only_references(const char *key)
{
    return list_has(FILTERS_WITH_REFERENCES ", caCertificateRefs", key);
}

/* Each stands for its subdomains too. */
static const char harmless_domains[] =
    /* deployment tools */
    "helm.sh, fluxcd.io, fluxcd.controlplane.io, argoproj.io, kubectl.kubernetes.io, config.kubernetes.io, "
    "config.k8s.io, app.kubernetes.io, k14s.io, kapp.carvel.dev, werf.io, pulumi.com, cattle.io, tanka.dev, "
    "skaffold.dev, keel.sh, stakater.com, reflector.v1.k8s.emberstack.com, replicator.v1.mittwald.de, "
    /* dashboards and catalogues */
    "gethomepage.dev, hajimari.io, homer.rajsingh.info, flame.pawelmalak, homarr.dev, backstage.io, a8r.io, "
    "opencontainers.org, "
    /* monitors */
    "prometheus.io, gatus.io, gatus.home-operations.com, datadoghq.com, grafana.com, newrelic.com, elastic.co, "
    "opentelemetry.io, uptimerobot.com, uptime-kuma.io, kiali.io, "
    /* linters and scanners */
    "checkov.io, kube-linter.io, fairwinds.com, kubescape.io, kyverno.io, "
    /* the plans; and the class of an Ingress, which is modelled */
    "cert-manager.io, external-dns.alpha.kubernetes.io, external-dns.kubernetes.io, ingressclass.kubernetes.io";

bool annotation_may_steer(const char *key)
{
    const char *slash = strchr(key, '/'), *list = harmless_domains, *domain = NULL;
    size_t prefix = slash ? (size_t)(slash - key) : strlen(key);
    if (!memchr(key, '.', prefix)) /* Kubernetes asks every program to use a domain; other keys are the user's own */
        return false;
    for (size_t length = 0; list_next(&list, &domain, &length);)
        if (length <= prefix && !memcmp(key + prefix - length, domain, length) &&
            (length == prefix || key[prefix - length - 1] == '.'))
            return false;
    return !slash || !list_has("description, change-cause, owner, team, contact, documentation, docs, runbook, "
                               "repository, revision, commit, version, checksum, tls-acme",
                               slash + 1);
}
