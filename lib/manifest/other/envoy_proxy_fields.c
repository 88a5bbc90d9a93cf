/* The fields of EnvoyProxy. Those that only configure policies are harmless, since gwhost does not say what one does.
 */
#include "manifest/other/traefik_envoy_settings.h"

static const struct field_row rows[] = {
    {"", .evaluated = "spec", .harmless = "apiVersion, kind, metadata, status"},
    {"spec", .evaluated = "mergeGateways, provider",
     .harmless = "backendTLS, concurrency, dynamicModules, filterOrder, geoIP, ipFamily, logging, "
                 "luaValidation, mergeBackends, mergeType=Replace, preserveRouteOrder=false, routingType, "
                 "shutdown, telemetry",
     .unevaluated = "bootstrap, extraArgs"},
    {"spec.provider", .evaluated = "kubernetes", .harmless = "host, type"},
    {"spec.provider.kubernetes", .evaluated = "envoyService",
     .harmless = "envoyDaemonSet, envoyDeployment, envoyHpa, envoyPDB, envoyServiceAccount, "
                 "useListenerPortAsContainerPort"},
    {"spec.provider.kubernetes.envoyService",
     .harmless = "allocateLoadBalancerNodePorts, annotations, externalTrafficPolicy, labels, "
                 "loadBalancerClass, loadBalancerIP, loadBalancerSourceRanges, name, type",
     .unevaluated = "patch"},
    {0},
};

const struct field_table envoy_proxy_fields = {rows};
