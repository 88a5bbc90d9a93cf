/* The table of kinds: each row is complete, and objects are recognized by name, group and text. */
#include "base/text.h"
#include "manifest/decoder_table.h"
#include "support/tap.h"

#include <stdio.h>

static void test_rows(void)
{
    for (enum kind kind = 0; kind != KIND_MISSPELLED; kind++) {
        if (kind == KIND_OTHER)
            continue;
        char version[128];
        snprintf(version, sizeof version, "%s%sv1", kind_group(kind), *kind_group(kind) ? "/" : "");
        bool decoded = kind_decoders[kind].decode || (kind_decoders[kind].derived && kind_is_auxiliary(kind));
        tap_ok(kind_identify(kind_name(kind), version) == kind, "%s is recognized", kind_name(kind));
        tap_ok(decoded == (kind_is_primary(kind) || kind_is_auxiliary(kind)), "%s has a decoder if a tool wants it",
               kind_name(kind));
        tap_ok((kind_find(kind_name(kind)) == kind) == kind_is_primary(kind),
               "kind_find knows %s only if it is primary", kind_name(kind));
    }
}

static void test_near_misses(void)
{
    static const struct {
        const char *name, *api_version;
        enum kind kind;
    } cases[] = {
        {"Gateway", "networking.istio.io/v1", KIND_OTHER},
        {"HTTPRout", GATEWAY_GROUP "/v1", KIND_MISSPELLED},
        {NULL, GATEWAY_GROUP "/v1", KIND_MISSPELLED},
        {"Service", "serving.knative.dev/v1", KIND_OTHER},
        {"Service", NULL, KIND_OTHER},
        {"Deployment", "apps/v1beta2", KIND_OTHER},
        {"Ingress", "extensions/v1beta1", KIND_INGRESS},
        {"Ingres", "networking.k8s.io/v1", KIND_INGRESS},
        {"Ingress", "networking.internal.knative.dev/v1alpha1", KIND_OTHER},
        {"Kustomization", "kustomize.config.k8s.io/v1beta1", KIND_OTHER},
        {"Application", "argoproj.io.example/v1", KIND_OTHER},
        {"Chart", "v1", KIND_OTHER},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        tap_ok(kind_identify(cases[i].name, cases[i].api_version) == cases[i].kind, "the kind of %s in %s",
               cases[i].name ? cases[i].name : "(none)", cases[i].api_version ? cases[i].api_version : "(none)");
}

static void test_markers(void)
{
    static const struct {
        const char *name, *api_version, *text;
        unsigned interests;
        enum kind kind;
    } cases[] = {
        {"Deployment", "apps/v1", "image: web", INTEREST_INGRESS_ROUTING, KIND_OTHER},
        {"Deployment", "apps/v1", "image: traefik", 0, KIND_DEPLOYMENT},
        {"DaemonSet", "apps/v1", "- /" NGINX_MARKER, 0, KIND_OTHER},
        {"DaemonSet", "apps/v1", "- /" NGINX_MARKER, INTEREST_INGRESS_ROUTING, KIND_DAEMON_SET},
        {"Endpoints", "v1", "targetRef:", INTEREST_BACKENDS, KIND_OTHER},
        {"AuthPolicy", "kuadrant.io/v1", "targetRef:", INTEREST_BACKENDS, KIND_POLICY},
        {"Grafana", "example.com/v1", "parentRefs:", INTEREST_BACKENDS, KIND_OTHER},
        {"Grafana", "example.com/v1", "parentRefs:", INTEREST_ROUTE_HINTS, KIND_ROUTE_HINT},
        {"CustomResourceDefinition", "apiextensions.k8s.io/v1", "parentRefs:", INTEREST_ROUTE_HINTS, KIND_OTHER},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        tap_ok(kind_from_markers(cases[i].name, cases[i].api_version, cases[i].text, strlen(cases[i].text),
                                 cases[i].interests) == cases[i].kind,
               "%s with \"%s\", for interests %u", cases[i].name, cases[i].text, cases[i].interests);
}

int main(void)
{
    test_rows();
    test_near_misses();
    test_markers();
    return tap_done();
}
