/* Flux deploys each application's overlays to two clusters. A base has a Route, a HelmRelease and workloads. */
#include "bench/repository.h"

#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { WORKLOADS = 11, UNRELATED_FILES = 30000 };

#define API "apiVersion: gateway.networking.k8s.io/v1\n"
#define PARENT "parentRefs: [{name: edge, namespace: infra}]"

struct tree {
    const char *top;
    struct buffer text; /* of the current file */
    bool ok;
};

PRINTF_LIKE(2, 3) static void save(struct tree *tree, const char *format, ...)
{
    char path[256];
    size_t start = (size_t)snprintf(path, sizeof path, "%s/", tree->top);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path + start, sizeof path - start, format, arguments);
    va_end(arguments);
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    if (file)
        fputs(buffer_text(&tree->text), file);
    tree->ok &= file && fclose(file) == 0;
    tree->text.length = 0;
}

static void write_base(struct tree *tree, size_t number)
{
    buffer_format(&tree->text,
                  API "kind: HTTPRoute\nmetadata:\n  name: web\nspec:\n  " PARENT
                      "\n  hostnames: [app-%zu.example.com]\n"
                      "  rules:\n  - backendRefs:\n    - name: web\n      port: 8080\n",
                  number);
    save(tree, "apps/app-%zu/base/route.yaml", number);
    buffer_format(&tree->text,
                  "apiVersion: helm.toolkit.fluxcd.io/v2\nkind: HelmRelease\nmetadata:\n  name: admin\nspec:\n"
                  "  chart: {spec: {chart: app-template}}\n  values:\n    service: {app: {ports: {http: {port: 80}}}}\n"
                  "    route:\n      app:\n        " PARENT "\n        hostnames: ['admin-%zu.${DOMAIN}']\n    env:\n",
                  number);
    for (size_t i = 0; i < 30; i++)
        buffer_format(&tree->text, "      SETTING_%zu: a value of ordinary size\n", i);
    save(tree, "apps/app-%zu/base/release.yaml", number);
    for (size_t i = 0; i < WORKLOADS; i++) {
        buffer_format(
            &tree->text,
            "apiVersion: apps/v1\nkind: Deployment\nmetadata:\n  name: part-%zu\nspec:\n  template:\n    spec:\n"
            "      containers:\n      - name: app\n        image: app:1.0\n        env:\n",
            i);
        for (size_t j = 0; j < 16; j++)
            buffer_format(&tree->text, "        - name: SETTING_%zu\n          value: \"value-%zu\"\n", j, number);
        save(tree, "apps/app-%zu/base/part-%zu.yaml", number, i);
    }
    buffer_add(&tree->text, "resources:\n- route.yaml\n- release.yaml\n");
    for (size_t i = 0; i < WORKLOADS; i++)
        buffer_format(&tree->text, "- part-%zu.yaml\n", i);
    save(tree, "apps/app-%zu/base/kustomization.yaml", number);
}

static void write_overlay(struct tree *tree, size_t number, const char *cluster)
{
    buffer_format(&tree->text,
                  API "kind: HTTPRoute\nmetadata:\n  name: web\nspec:\n  hostnames: [app-%zu.%s.example.com]\n", number,
                  cluster);
    save(tree, "apps/app-%zu/%s/host.yaml", number, cluster);
    buffer_format(&tree->text, "namespace: app-%zu\nresources: [../base]\npatches:\n- path: host.yaml\n", number);
    save(tree, "apps/app-%zu/%s/kustomization.yaml", number, cluster);
    buffer_format(&tree->text,
                  "apiVersion: kustomize.toolkit.fluxcd.io/v1\nkind: Kustomization\nmetadata:\n  name: app-%zu\n"
                  "  namespace: flux-system\nspec:\n  path: ./apps/app-%zu/%s\n  sourceRef: {kind: GitRepository, "
                  "name: flux-system}\n"
                  "  postBuild:\n    substitute: {DOMAIN: %s.example.com}\n",
                  number, number, cluster, cluster);
    save(tree, "clusters/%s/app-%zu.yaml", cluster, number);
}

bool write_repository(const char *top, size_t applications)
{
    struct tree tree = {top, .ok = true};
    buffer_add(
        &tree.text, API
        "kind: Gateway\nmetadata: {name: edge, namespace: infra}\nspec:\n  gatewayClassName: example\n"
        "  listeners:\n  - {name: http, protocol: HTTP, port: 80, allowedRoutes: {namespaces: {from: All}}}\n---\n" API
        "kind: HTTPRoute\nmetadata: {name: home, namespace: infra}\nspec:\n  " PARENT "\n  hostnames: [example.com]\n");
    save(&tree, "edge.yaml");
    for (size_t number = 0; number < applications; number++) {
        write_base(&tree, number);
        write_overlay(&tree, number, "prod");
        write_overlay(&tree, number, "test");
    }
    buffer_free(&tree.text);
    return tree.ok;
}

bool write_clone(const char *top, size_t applications)
{
    struct tree tree = {top, .ok = write_repository(top, applications)};
    for (size_t i = 0; i < UNRELATED_FILES; i++) {
        buffer_format(&tree.text, "package part\n\nconst number%zu = %zu\n", i, i);
        save(&tree, "src/service-%zu/part-%zu/file-%zu.go", i / 600, i / 20, i);
    }
    buffer_format(&tree.text,
                  "cd %s && export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 && git init -q . && "
                  "save() { git add -A && git -c user.name=bench -c user.email=bench@example.invalid -c gc.auto=0 "
                  "commit -qm change --allow-empty; } && save && "
                  "echo '  rules: [{backendRefs: [{name: next, port: 80}]}]' >>apps/app-0/prod/host.yaml && save && "
                  "git repack -adq",
                  top);
    bool ok = tree.ok && system(buffer_text(&tree.text)) == 0; /* NOLINT(cert-env33-c): the script is fixed */
    buffer_free(&tree.text);
    return ok;
}

/* With `own_gateways`, the Gateway is in the base of the overlays; else it is shared like the plain objects. */
static bool write_tenants(const char *top, size_t overlays, bool own_gateways)
{
    struct tree tree = {top, .ok = true};
    buffer_add(&tree.text, API "kind: Gateway\nmetadata: {name: edge, namespace: infra}\nspec:\n"
                               "  gatewayClassName: example\n  listeners:\n  - {name: http, protocol: HTTP, port: 80, "
                               "allowedRoutes: {namespaces: {from: Selector, selector: {matchLabels: {open: a}}}}}\n");
    save(&tree, own_gateways ? "base/edge.yaml" : "edge.yaml");
    buffer_add(&tree.text, API "kind: HTTPRoute\nmetadata: {name: web, namespace: team-0}\nspec:\n  " PARENT
                               "\n  hostnames: [tenant.example.com]\n");
    save(&tree, "base/route.yaml");
    buffer_format(&tree.text, "resources: [route.yaml%s]\n", own_gateways ? ", edge.yaml" : "");
    save(&tree, "base/kustomization.yaml");
    for (size_t i = 0; i < overlays; i++) {
        buffer_format(&tree.text, "resources: [../../base]\nlabels: [{pairs: {tenant: t%zu}}]\n", i);
        save(&tree, "overlays/t%zu/kustomization.yaml", i);
    }
    for (size_t i = 0; i < overlays * 2 / 3; i++)
        buffer_format(&tree.text,
                      "---\n" API "kind: HTTPRoute\nmetadata: {name: site, namespace: team-%zu}\nspec:\n  " PARENT
                      "\n  hostnames: [site-%zu.example.com]\n  rules: [{backendRefs: [{name: site, port: 80}]}]\n"
                      "---\napiVersion: v1\nkind: Service\nmetadata: {name: site, namespace: team-%zu}\n"
                      "spec: {ports: [{port: 80}]}\n"
                      "---\napiVersion: v1\nkind: Secret\nmetadata: {name: site, namespace: team-%zu}\n"
                      "---\napiVersion: v1\nkind: Namespace\nmetadata: {name: team-%zu, labels: {open: a}}\n",
                      i, i, i, i, i);
    save(&tree, "plain.yaml");
    buffer_free(&tree.text);
    return tree.ok;
}

bool write_overlays(const char *top, size_t overlays)
{
    return write_tenants(top, overlays, false);
}

bool write_gateway_overlays(const char *top, size_t overlays)
{
    return write_tenants(top, overlays, true);
}
