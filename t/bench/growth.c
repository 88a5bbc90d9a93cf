/* Writes the benchmark inputs that are measured at two sizes, to find quadratic growth. */
#include "bench/growth.h"

#include <stdbool.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { CLUSTER_ROUTES = 100, CLUSTERS_PER_GEO = 10, FIRST_PORT = 1024 };

#define GROUP "gateway.networking.k8s.io"
#define HEAD "---\napiVersion: " GROUP "/v1\nkind: "
#define SITE "site-%zu.example.com"
#define PREVIEWS "preview.example.com"
#define PLAIN_LISTENER "  - {name: http, port: 80, protocol: HTTP}\n"

/* Writes a Gateway up to "listeners:". */
static void start_gateway(FILE *file, size_t number, size_t address)
{
    fprintf(file,
            HEAD
            "Gateway\nmetadata: {name: edge-%zu}\nspec:\n  gatewayClassName: example\n"
            "  addresses: [{value: '2001:db8::%zx'}]\n  allowedListeners: {namespaces: {from: Same}}\n  listeners:\n",
            number, address + 1);
}

static void write_gateway(FILE *file, size_t address)
{
    start_gateway(file, 0, address);
    fputs("  - {name: https, port: 443, protocol: HTTPS, tls: {certificateRefs: [{name: tls-0}]}}\n", file);
}

static void write_listener(FILE *file, size_t site, size_t secret)
{
    fprintf(file,
            "  - {name: https, hostname: " SITE
            ", port: 443, protocol: HTTPS, tls: {certificateRefs: [{name: tls-%zu}]}}\n",
            site, secret);
}

static void write_route(FILE *file, size_t site, const char *parent_kind, size_t parent, const char *backend_namespace)
{
    fprintf(file,
            HEAD "HTTPRoute\nmetadata: {name: site-%zu}\nspec:\n  parentRefs: [{kind: %s, name: edge-%zu}]\n"
                 "  hostnames: [" SITE "]\n  rules:\n  - backendRefs: [{name: site-%zu, namespace: %s, port: 8080}]\n",
            site, parent_kind, parent, site, site, backend_namespace);
}

/* The Certificate is named after its first site. */
static void write_certificate_object(FILE *file, size_t first, size_t count)
{
    fprintf(file,
            "---\napiVersion: cert-manager.io/v1\nkind: Certificate\nmetadata: {name: tls-%zu}\nspec:\n"
            "  secretName: tls-%zu\n  issuerRef: {name: authority}\n  dnsNames:\n",
            first, first);
    for (size_t i = first; i < first + count; i++)
        fprintf(file, "  - " SITE "\n", i);
}

static void write_cluster(FILE *file, size_t number, bool balanced)
{
    write_gateway(file, number);
    if (balanced)
        fprintf(file,
                "---\napiVersion: kuadrant.io/v1\nkind: DNSPolicy\nmetadata: {name: edge}\nspec:\n"
                "  targetRef: {group: " GROUP ", kind: Gateway, name: edge-0}\n  providerRefs: [{name: provider}]\n"
                "  loadBalancing: {geo: GEO-%zu, defaultGeo: %s, weight: 100}\n",
                number / CLUSTERS_PER_GEO, number < CLUSTERS_PER_GEO ? "true" : "false");
    for (size_t i = 0; i < CLUSTER_ROUTES; i++)
        write_route(file, i, "Gateway", 0, "default");
}

static void write_clusters(FILE *arguments, size_t count, bool balanced)
{
    const char *folder = balanced ? "balanced-clusters" : "clusters";
    mkdir(folder, 0777);
    for (size_t i = 0; i < count; i++) {
        char path[64];
        snprintf(path, sizeof path, "%s/%zu.yaml", folder, i);
        FILE *file = fopen(path, "w");
        if (file)
            write_cluster(file, i, balanced);
        if (!file || fclose(file) != 0) {
            perror(path);
            exit(2);
        }
        fprintf(arguments, "--cluster=cluster-%zu=%s\n", i, path);
    }
}

void write_plain_clusters(FILE *file, size_t count)
{
    write_clusters(file, count, false);
}

void write_balanced_clusters(FILE *file, size_t count)
{
    write_clusters(file, count, true);
}

void write_certificate(FILE *file, size_t count)
{
    write_gateway(file, 0);
    write_certificate_object(file, 0, count);
    for (size_t i = 0; i < count; i++)
        write_route(file, i, "Gateway", 0, "default");
}

void write_shared_certificate(FILE *file, size_t count)
{
    start_gateway(file, 0, 0);
    fputs(PLAIN_LISTENER, file);
    write_certificate_object(file, 0, count);
    for (size_t i = 0; i < count; i++) {
        fprintf(file,
                HEAD "ListenerSet\nmetadata: {name: edge-%zu}\nspec:\n  parentRef: {name: edge-0}\n  listeners:\n", i);
        write_listener(file, i, 0);
        write_route(file, i, "ListenerSet", i, "default");
    }
}

/*
 * Each match is `before`, the number of its environment, and `after`. The redirect makes gwhost-lint route requests of
 * its own through these matches.
 */
static void write_previews(FILE *file, size_t count, const char *before, const char *after)
{
    start_gateway(file, 0, 0);
    fputs(PLAIN_LISTENER HEAD "HTTPRoute\nmetadata: {name: login}\nspec:\n  parentRefs: [{name: edge-0}]\n"
                              "  hostnames: [" PREVIEWS "]\n  rules:\n  - matches: [{path: {value: /login}}]\n"
                              "    filters: [{type: RequestRedirect, requestRedirect: {scheme: https}}]\n",
          file);
    for (size_t i = 0; i < count; i++)
        fprintf(file,
                HEAD "HTTPRoute\nmetadata: {name: pr-%zu}\nspec:\n  parentRefs: [{name: edge-0}]\n"
                     "  hostnames: [" PREVIEWS "]\n  rules:\n  - matches: [{%s%zu%s}, {path: {value: /assets/%zu}}]\n"
                     "    backendRefs: [{name: pr-%zu, port: 8080}]\n",
                i, before, i, after, i, i);
}

static void write_preview_queries(FILE *file, size_t count, const char *before)
{
    for (size_t i = 0; i < count; i++)
        fprintf(file, "http://" PREVIEWS "%s%zu route=default/pr-%zu\n", before, i, i);
}

void write_header_matches(FILE *file, size_t count)
{
    write_previews(file, count, "headers: [{name: x-stage, value: preview}, {name: x-preview, value: pr-", "}]");
}

void write_other_header_matches(FILE *file, size_t count)
{
    write_previews(file, count, "headers: [{name: x-stage, value: preview}, {name: x-preview, value: mr-", "}]");
}

void write_header_queries(FILE *file, size_t count)
{
    write_preview_queries(file, count, "/cart header=x-stage:preview header=x-preview:pr-");
}

void write_parameter_matches(FILE *file, size_t count)
{
    write_previews(file, count, "queryParams: [{name: preview, value: pr-", "}]");
}

void write_parameter_queries(FILE *file, size_t count)
{
    write_preview_queries(file, count, "/cart?page=2&preview=pr-");
}

void write_cookie_matches(FILE *file, size_t count)
{
    write_previews(file, count, "headers: [{name: cookie, type: RegularExpression, value: '(.*; ?)?preview=pr-",
                   "(;.*)?'}]");
}

void write_cookie_queries(FILE *file, size_t count)
{
    write_preview_queries(file, count, "/cart header=cookie:theme=dark;preview=pr-");
}

void write_path_regexes(FILE *file, size_t count)
{
    write_previews(file, count, "path: {type: RegularExpression, value: '/(api|web)/v[0-9]+/pr-", "(/.*)?'}");
}

void write_look_aheads(FILE *file, size_t count)
{
    write_previews(file, count, "path: {type: RegularExpression, value: '/api/v1/pr-", "(?![0-9]).*'}");
}

void write_ingress_regexes(FILE *file, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(file,
                "---\napiVersion: networking.k8s.io/v1\nkind: Ingress\nmetadata:\n  name: pr-%zu\n"
                "  annotations: {nginx.ingress.kubernetes.io/rewrite-target: /$2}\nspec:\n  ingressClassName: nginx\n"
                "  rules:\n  - host: " PREVIEWS "\n    http:\n      paths:\n      - path: /api/v1/pr-%zu(/|$)(.*)\n"
                "        pathType: ImplementationSpecific\n        backend: {service: {name: pr-%zu, port: {number: "
                "80}}}\n",
                i, i, i);
}

void write_path_queries(FILE *file, size_t count)
{
    write_preview_queries(file, count, "/api/v1/pr-");
}

void write_gateways(FILE *file, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        start_gateway(file, i, i);
        fputs(PLAIN_LISTENER, file);
        write_listener(file, i, i);
        write_certificate_object(file, i, 1);
        write_route(file, i, "Gateway", i, "default");
    }
}

void write_merged_gateways(FILE *file, size_t count)
{
    fputs(HEAD "GatewayClass\nmetadata: {name: example}\nspec:\n"
               "  controllerName: gateway.envoyproxy.io/gatewayclass-controller\n"
               "  parametersRef: {group: gateway.envoyproxy.io, kind: EnvoyProxy, namespace: default, name: merged}\n"
               "---\napiVersion: gateway.envoyproxy.io/v1alpha1\nkind: EnvoyProxy\nmetadata: {name: merged}\n"
               "spec: {mergeGateways: true}\n",
          file);
    for (size_t i = 0; i < count; i++) {
        start_gateway(file, i, 0);
        write_listener(file, i, i);
        write_certificate_object(file, i, 1);
        write_route(file, i, "Gateway", i, "default");
    }
}

void write_grants(FILE *file, size_t count)
{
    write_gateway(file, 0);
    for (size_t i = 0; i < count; i++) {
        write_route(file, i, "Gateway", 0, "backends");
        fprintf(file,
                HEAD "ReferenceGrant\nmetadata: {name: site-%zu, namespace: backends}\nspec:\n"
                     "  from: [{group: " GROUP ", kind: HTTPRoute, namespace: default}]\n"
                     "  to: [{group: '', kind: Service, name: site-%zu}]\n",
                i, i);
    }
}

void write_selector(FILE *file, size_t count)
{
    start_gateway(file, 0, 0);
    fputs("  - name: http\n    port: 80\n    protocol: HTTP\n    allowedRoutes:\n      namespaces:\n        from: "
          "Selector\n"
          "        selector:\n          matchExpressions:\n          - key: kubernetes.io/metadata.name\n"
          "            operator: In\n            values:\n",
          file);
    for (size_t i = 0; i < count; i += 2)
        fprintf(file, "            - team-%zu\n", i);
    for (size_t i = 0; i < count; i++)
        fprintf(file,
                HEAD "HTTPRoute\nmetadata: {name: site, namespace: team-%zu}\nspec:\n"
                     "  parentRefs: [{name: edge-0, namespace: default}]\n  hostnames: [" SITE "]\n",
                i, i);
}

void write_ports(FILE *file, size_t count)
{
    start_gateway(file, 0, 0);
    fputs(PLAIN_LISTENER, file);
    for (size_t i = 0; i < count; i++)
        fprintf(file,
                HEAD
                "ListenerSet\nmetadata: {name: edge-%zu}\nspec:\n  parentRef: {name: edge-0}\n"
                "  listeners: [{name: http, port: %zu, protocol: HTTP}]\n" HEAD
                "HTTPRoute\nmetadata: {name: site-%zu}\nspec:\n  parentRefs: [{kind: ListenerSet, name: edge-%zu}]\n"
                "  rules:\n  - filters: [{type: RequestRedirect, requestRedirect: {scheme: https}}]\n",
                i, FIRST_PORT + i, i, i);
}

void write_port_queries(FILE *file, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(file, "http://" PREVIEWS ":%zu/ route=default/site-%zu\n", FIRST_PORT + i, i);
}

void write_site_queries(FILE *file, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fprintf(file, "https://" SITE "/ route=default/site-%zu\n", i, i);
}

/* Each has TLS and two paths, and one in ten strips a prefix with a regex. */
void write_migration(FILE *file, size_t count)
{
    start_gateway(file, 0, 0);
    fputs(PLAIN_LISTENER
          "  - {name: https, port: 443, protocol: HTTPS, tls: {certificateRefs: [{name: tls-0}]}}\n" HEAD
          "HTTPRoute\nmetadata: {name: secure}\nspec:\n  parentRefs: [{name: edge-0, sectionName: http}]\n"
          "  rules:\n  - filters: [{type: RequestRedirect, requestRedirect: {scheme: https, statusCode: 301}}]\n",
          file);
    for (size_t i = 0; i < count; i++) {
        bool strips = i % 10 == 0;
        fprintf(file,
                "---\napiVersion: networking.k8s.io/v1\nkind: Ingress\nmetadata:\n  name: site-%zu\n  annotations:\n"
                "    nginx.ingress.kubernetes.io/%s\nspec:\n  ingressClassName: nginx\n  tls:\n  - hosts:\n    "
                "- " SITE "\n    secretName: tls-0\n"
                "  rules:\n  - host: " SITE "\n    http:\n      paths:\n",
                i, strips ? "rewrite-target: /$2" : "proxy-body-size: 8m", i, i);
        for (int api = 0; api < 2; api++)
            fprintf(file,
                    "      - path: %s\n        pathType: %s\n        backend:\n          service:\n            name: "
                    "%s-%zu\n"
                    "            port:\n              number: 8080\n",
                    strips ? api ? "/api(/|$)(.*)" : "/()(.*)"
                    : api  ? "/api"
                           : "/",
                    strips ? "ImplementationSpecific" : "Prefix", api ? "api" : "web", i);
        fprintf(file,
                HEAD "HTTPRoute\nmetadata:\n  name: site-%zu\nspec:\n  parentRefs:\n  - name: edge-0\n    sectionName: "
                     "https\n  hostnames:\n  - " SITE "\n  rules:\n",
                i, i);
        for (int api = 0; api < 2; api++)
            fprintf(file,
                    "  - matches:\n    - path:\n        type: PathPrefix\n        value: %s\n    backendRefs:\n    - "
                    "name: %s-%zu\n      port: 8080\n",
                    api ? "/api" : "/", api ? "api" : "web", i);
    }
}
