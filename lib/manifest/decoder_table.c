#include "manifest/decoder_table.h"

#include "manifest/gateway/gateway.h"
#include "manifest/gateway/reference_grant.h"
#include "manifest/gateway/route.h"
#include "manifest/ingress/ingress.h"
#include "manifest/ingress/nginx_settings.h"
#include "manifest/other/cert_manager.h"
#include "manifest/other/dns_policy.h"
#include "manifest/other/external_dns.h"
#include "manifest/other/namespace_secret.h"
#include "manifest/other/policy.h"
#include "manifest/other/route_hint.h"
#include "manifest/other/service.h"
#include "manifest/other/traefik_envoy_settings.h"

static const struct derived_object from_config_map[] = {{KIND_NGINX, INTEREST_INGRESS_ROUTING, nginx_config_decode},
                                                        {0}};

static const struct derived_object from_workload[] = {
    {KIND_TRAEFIK, INTEREST_ALWAYS, traefik_workload_decode},
    {KIND_NGINX, INTEREST_INGRESS_ROUTING, nginx_workload_decode},
    {KIND_EXTERNAL_DNS, INTEREST_ALWAYS, external_dns_decode},
    {0},
};

static const struct derived_object from_release[] = {
    {KIND_CHART, INTEREST_BACKENDS, chart_decode},
    {KIND_TRAEFIK, INTEREST_ALWAYS, traefik_chart_decode},
    {KIND_NGINX, INTEREST_INGRESS_ROUTING, nginx_chart_decode},
    {KIND_ROUTE_HINT, INTEREST_ROUTE_HINTS, route_hint_decode},
    {KIND_ROUTE_HINT, INTEREST_INGRESS_ROUTING, ingress_route_hint_decode},
    {KIND_EXTERNAL_DNS, INTEREST_ALWAYS, external_dns_decode},
    {0},
};

const struct kind_decoder kind_decoders[KIND_COUNT] = {
    [KIND_GATEWAY] = {gateway_decode},
    [KIND_LISTENER_SET] = {listener_set_decode},
    [KIND_X_LISTENER_SET] = {listener_set_decode},
    [KIND_HTTP_ROUTE] = {route_decode},
    [KIND_GRPC_ROUTE] = {route_decode},
    [KIND_TLS_ROUTE] = {route_decode},
    [KIND_TCP_ROUTE] = {route_decode},
    [KIND_UDP_ROUTE] = {route_decode},
    [KIND_GATEWAY_CLASS] = {gateway_class_decode},
    [KIND_REFERENCE_GRANT] = {reference_grant_decode},
    [KIND_NAMESPACE] = {namespace_decode},
    [KIND_SECRET] = {secret_decode},
    [KIND_CERTIFICATE] = {certificate_decode},
    [KIND_ISSUER] = {issuer_decode},
    [KIND_CLUSTER_ISSUER] = {issuer_decode},
    [KIND_DNS_POLICY] = {dns_policy_decode},
    [KIND_SERVICE] = {service_decode},
    [KIND_CONFIG_MAP] = {.derived = from_config_map},
    [KIND_DEPLOYMENT] = {.derived = from_workload},
    [KIND_DAEMON_SET] = {.derived = from_workload},
    [KIND_STATEFUL_SET] = {.derived = from_workload},
    [KIND_INGRESS] = {ingress_decode},
    [KIND_INGRESS_CLASS] = {ingress_class_decode},
    [KIND_ENVOY_PROXY] = {envoy_proxy_decode},
    [KIND_EXTERNAL_SECRET] = {secret_source_decode},
    [KIND_SEALED_SECRET] = {secret_source_decode},
    [KIND_HELM_RELEASE] = {.derived = from_release},
    [KIND_POLICY] = {policy_decode},
    [KIND_ROUTE_HINT] = {route_hint_decode},
    [KIND_CHART] = {.derived = from_release},
};
