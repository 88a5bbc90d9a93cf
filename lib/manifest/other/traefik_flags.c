/*
 * The flags of Traefik. Its other providers for Kubernetes count as harmless, because their routers come from objects.
 * The routers of a file or a key-value store share the entry points, and no object shows them.
 */
#include "manifest/other/traefik_envoy_settings.h"

static const struct field_row rows[] = {
    {"", .evaluated = "core, entrypoints, providers",
     .harmless = "accesslog, api, certificatesresolvers, experimental, global, log, metrics, ocsp, ping, "
                 "serverstransport, spiffe, tcpserverstransport, tracing",
     .unevaluated = "configfile, hostresolver"},
    {"core", .harmless = "defaultrulesyntax"},
    {"entrypoints", .evaluated = "*"},
    {"entrypoints.*", .evaluated = "address, http",
     .harmless = "allowacmebypass, asdefault, forwardedheaders, http2, http3, observability, proxyprotocol, "
                 "reuseport, transport, udp"},
    {"entrypoints.*.http", .evaluated = "tls",
     .harmless = "encodequerysemicolons=false, maxheaderbytes, sanitizepath=true, "
                 "underscoreheadersstrategy=keep",
     .unevaluated = "encodedcharacters, middlewares, redirections"},
    {"providers", .evaluated = "kubernetesgateway",
     .harmless = "knative, kubernetescrd, kubernetesingress, kubernetesingressnginx, providersthrottleduration",
     .unevaluated = "consul, consulcatalog, docker, ecs, etcd, file, http, nomad, plugin, precedence, redis, "
                    "rest, swarm, zookeeper"},
    {"providers.kubernetesgateway",
     .harmless = "burst, certauthfilepath, experimentalchannel=true, nativelbbydefault, qps, statusaddress, "
                 "throttleduration, token",
     .unevaluated = "crossprovidernamespaces, endpoint, labelselector, namespaces"},
    {0},
};

const struct field_table traefik_flags = {rows, .ignore_case = true};
