#include "kind/kind.h"

#include "base/did_you_mean.h"
#include "base/text.h"

#define INGRESS_GROUP "networking.k8s.io"
#define FLUX_SOURCE_GROUP "source.toolkit.fluxcd.io"

enum {
    API_OBJECT = TRAIT_GATEWAY_API | TRAIT_NAMESPACED,
    API_PARENT = API_OBJECT | TRAIT_LISTENERS,
    API_ROUTE = API_OBJECT | TRAIT_ROUTE,
    BUILT_IN = TRAIT_NAMESPACED | TRAIT_ONLY_V1,
    GITOPS = TRAIT_NAMESPACED | TRAIT_GITOPS,
    HINT_INTERESTS = INTEREST_ROUTE_HINTS | INTEREST_OPERATORS,
};

/* "raefik" finds both Traefik and traefik. */
static const struct kind_marker workload_markers[] = {{"raefik", INTEREST_ALWAYS},
                                                      {"TRAEFIK_", INTEREST_ALWAYS},
                                                      {"--source", INTEREST_ALWAYS},
                                                      {"EXTERNAL_DNS_SOURCE", INTEREST_ALWAYS},
                                                      {NGINX_MARKER, INTEREST_INGRESS_ROUTING},
                                                      {0}};
static const struct kind_marker config_map_markers[] = {{"nginx", INTEREST_INGRESS_ROUTING}, {0}};
static const struct kind_marker policy_markers[] = {{"targetRef", INTEREST_ALWAYS}, {0}};
static const struct kind_marker route_hint_markers[] = {
    {"parentRef", HINT_INTERESTS},    {"gatewayRef", HINT_INTERESTS},
    {"hostnames", HINT_INTERESTS},    {"listeners", HINT_INTERESTS},
    {"oute", INTEREST_ROUTE_HINTS},   {"ateway", INTEREST_ROUTE_HINTS},
    {"ngress", INTEREST_ROUTE_HINTS}, {0}};

const struct kind_row kind_rows[KIND_COUNT] = {
    [KIND_GATEWAY] = {"Gateway", GATEWAY_GROUP, API_PARENT | TRAIT_FIRST_ALPHA},
    [KIND_LISTENER_SET] = {"ListenerSet", GATEWAY_GROUP, API_PARENT},
    [KIND_X_LISTENER_SET] = {"XListenerSet", EXPERIMENTAL_GROUP, API_PARENT},
    [KIND_HTTP_ROUTE] = {"HTTPRoute", GATEWAY_GROUP, API_ROUTE | TRAIT_HOSTNAMES | TRAIT_MATCHES | TRAIT_FIRST_ALPHA},
    [KIND_GRPC_ROUTE] = {"GRPCRoute", GATEWAY_GROUP, API_ROUTE | TRAIT_HOSTNAMES | TRAIT_MATCHES},
    [KIND_TLS_ROUTE] = {"TLSRoute", GATEWAY_GROUP, API_ROUTE | TRAIT_HOSTNAMES | TRAIT_FIRST_ALPHA},
    [KIND_TCP_ROUTE] = {"TCPRoute", GATEWAY_GROUP, API_ROUTE | TRAIT_FIRST_ALPHA},
    [KIND_UDP_ROUTE] = {"UDPRoute", GATEWAY_GROUP, API_ROUTE | TRAIT_FIRST_ALPHA},
    [KIND_GATEWAY_CLASS] = {"GatewayClass", GATEWAY_GROUP, TRAIT_GATEWAY_API | TRAIT_FIRST_ALPHA},
    [KIND_REFERENCE_GRANT] = {"ReferenceGrant", GATEWAY_GROUP, API_OBJECT},
    [KIND_NAMESPACE] = {"Namespace", "", 0},
    [KIND_SECRET] = {"Secret", "", TRAIT_NAMESPACED},
    [KIND_CERTIFICATE] = {"Certificate", "cert-manager.io", TRAIT_NAMESPACED},
    [KIND_ISSUER] = {"Issuer", "cert-manager.io", TRAIT_NAMESPACED | TRAIT_ISSUER},
    [KIND_CLUSTER_ISSUER] = {"ClusterIssuer", "cert-manager.io", TRAIT_ISSUER},
    [KIND_DNS_POLICY] = {"DNSPolicy", "kuadrant.io", TRAIT_NAMESPACED},

    [KIND_OTHER] = {"", "", TRAIT_NAMESPACED},

    [KIND_SERVICE] = {"Service", "", BUILT_IN, INTEREST_BACKENDS},
    [KIND_CONFIG_MAP] = {"ConfigMap", "", BUILT_IN | TRAIT_VALUES, INTEREST_INGRESS_ROUTING, config_map_markers},
    [KIND_DEPLOYMENT] = {"Deployment", "apps", BUILT_IN, INTEREST_ALWAYS, workload_markers},
    [KIND_DAEMON_SET] = {"DaemonSet", "apps", BUILT_IN, INTEREST_ALWAYS, workload_markers},
    [KIND_STATEFUL_SET] = {"StatefulSet", "apps", BUILT_IN, INTEREST_ALWAYS, workload_markers},
    [KIND_INGRESS] = {"Ingress", INGRESS_GROUP, TRAIT_NAMESPACED, INTEREST_INGRESS_NAMES | INTEREST_INGRESS_ROUTING},
    [KIND_INGRESS_CLASS] = {"IngressClass", INGRESS_GROUP, 0, INTEREST_INGRESS_ROUTING},
    [KIND_ENVOY_PROXY] = {"EnvoyProxy", "gateway.envoyproxy.io", TRAIT_NAMESPACED, INTEREST_ALWAYS},
    [KIND_EXTERNAL_SECRET] = {"ExternalSecret", "external-secrets.io", TRAIT_NAMESPACED, INTEREST_ALWAYS},
    [KIND_SEALED_SECRET] = {"SealedSecret", "bitnami.com", TRAIT_NAMESPACED, INTEREST_ALWAYS},
    [KIND_FLUX_KUSTOMIZATION] = {"Kustomization", FLUX_KUSTOMIZE_GROUP, GITOPS | TRAIT_DEPLOYS},
    [KIND_HELM_RELEASE] = {"HelmRelease", "helm.toolkit.fluxcd.io", GITOPS, INTEREST_BACKENDS},
    [KIND_GIT_REPOSITORY] = {"GitRepository", FLUX_SOURCE_GROUP, GITOPS | TRAIT_FLUX_SOURCE},
    [KIND_OCI_REPOSITORY] = {"OCIRepository", FLUX_SOURCE_GROUP, GITOPS | TRAIT_FLUX_SOURCE},
    [KIND_BUCKET] = {"Bucket", FLUX_SOURCE_GROUP, GITOPS | TRAIT_FLUX_SOURCE},
    [KIND_HELM_REPOSITORY] = {"HelmRepository", FLUX_SOURCE_GROUP, GITOPS | TRAIT_FLUX_SOURCE},
    [KIND_HELM_CHART] = {"HelmChart", FLUX_SOURCE_GROUP, GITOPS | TRAIT_FLUX_SOURCE},
    [KIND_ARTIFACT_GENERATOR] = {"ArtifactGenerator", "source.extensions.fluxcd.io", GITOPS},
    [KIND_RESOURCE_SET] = {"ResourceSet", "fluxcd.controlplane.io", GITOPS},
    [KIND_APPLICATION] = {"Application", "argoproj.io", GITOPS | TRAIT_DEPLOYS},
    [KIND_APPLICATION_SET] = {"ApplicationSet", "argoproj.io", GITOPS | TRAIT_DEPLOYS},

    [KIND_MISSPELLED] = {"", "", API_OBJECT},
    [KIND_POLICY] = {"", "", TRAIT_NAMESPACED, INTEREST_BACKENDS, policy_markers},
    [KIND_ROUTE_HINT] = {"", "", TRAIT_NAMESPACED, HINT_INTERESTS, route_hint_markers},
    [KIND_CHART] = {"Chart", "", TRAIT_NAMESPACED, INTEREST_BACKENDS},
    [KIND_TRAEFIK] = {"", "", TRAIT_NAMESPACED, INTEREST_ALWAYS},
    [KIND_NGINX] = {"", "", TRAIT_NAMESPACED, INTEREST_INGRESS_ROUTING},
    [KIND_CONTENTS] = {"", "", TRAIT_NAMESPACED, INTEREST_CONTENTS},
    [KIND_EXTERNAL_DNS] = {"", "", TRAIT_NAMESPACED, INTEREST_ALWAYS},
};

/* The version in an apiVersion of that group, or NULL. */
static const char *version_in(const char *api_version, const char *group)
{
    if (!*group)
        return strchr(api_version, '/') ? NULL : api_version;
    return text_starts(api_version, group) && api_version[strlen(group)] == '/' ? api_version + strlen(group) + 1
                                                                                : NULL;
}

/* Knative and OpenShift have a kind Ingress too, so only a group that cannot be theirs counts as a typo. */
static bool is_ingress(const char *name, const char *api_version)
{
    if (text_starts(api_version, INGRESS_GROUP "/"))
        return IS_TYPO_OF(name, "Ingress");
    return text_equal(name, "Ingress") && (!strchr(api_version, '.') || IS_TYPO_OF(api_version, INGRESS_GROUP "/v1"));
}

static enum kind find_other(const char *name, const char *api_version)
{
    if (text_starts(api_version, "extensions/")) /* the former group of Ingress */
        api_version = INGRESS_GROUP "/v1";
    for (enum kind kind = KIND_OTHER + 1; kind != KIND_MISSPELLED; kind++) {
        const struct kind_row *row = &kind_rows[kind];
        if (name[0] != row->name[0] || !text_equal(name, row->name))
            continue;
        const char *version = version_in(api_version, row->group);
        if (version && (!kind_has(kind, TRAIT_ONLY_V1) || text_equal(version, "v1")))
            return kind;
    }
    return is_ingress(name, api_version) ? KIND_INGRESS : KIND_OTHER;
}

enum kind kind_identify(const char *name, const char *api_version)
{
    enum kind primary = name ? kind_find(name) : KIND_OTHER;
    if (primary != KIND_OTHER)
        return kind_membership(primary, api_version) == GROUP_FOREIGN ? KIND_OTHER : primary;
    if (api_version && group_is_gateway_api(api_version) && (!name || kind_guess(name) != KIND_OTHER))
        return KIND_MISSPELLED;
    return name && api_version ? find_other(name, api_version) : KIND_OTHER;
}

enum kind kind_find(const char *name)
{
    EACH_KIND (kind)
        if (name[0] == kind_rows[kind].name[0] && text_equal(name, kind_rows[kind].name))
            return kind;
    return KIND_OTHER;
}

enum kind kind_guess(const char *name)
{
    struct spelling spelling = {.word = name};
    enum kind best = KIND_OTHER;
    EACH_KIND (kind)
        if (kind_has(kind, TRAIT_GATEWAY_API) && spelling_consider(&spelling, kind_rows[kind].name))
            best = kind;
    return best;
}

bool kind_matters(const char *name, bool gateway_api)
{
    return kind_find(name) != KIND_OTHER || text_ends(name, "List") || (gateway_api && kind_guess(name) != KIND_OTHER);
}

static bool has_marker(enum kind kind, const char *text, size_t length, unsigned interests)
{
    const struct kind_marker *marker = kind_rows[kind].markers;
    for (; marker && marker->text; marker++)
        if (marker->interests & (interests | INTEREST_ALWAYS) && bytes_find(text, length, marker->text))
            return true;
    return !marker;
}

static enum kind find_by_markers(const char *name, const char *api_version, const char *text, size_t length,
                                 unsigned interests)
{
    enum kind kind = find_other(name, api_version);
    if (kind_is_auxiliary(kind))
        return has_marker(kind, text, length, interests) ? kind : KIND_OTHER;
    if (kind_has(kind, TRAIT_GITOPS) || kind_is_primary(kind_identify(name, api_version))) /* gwhost reads these */
        interests &= ~(unsigned)INTEREST_OPERATORS;
    if (!group_may_have_policies(api_version))
        return KIND_OTHER;
    if (has_marker(KIND_POLICY, text, length, interests))
        return KIND_POLICY;
    return !text_equal(name, "CustomResourceDefinition") && has_marker(KIND_ROUTE_HINT, text, length, interests)
               ? KIND_ROUTE_HINT
               : KIND_OTHER;
}

enum kind kind_from_markers(const char *name, const char *api_version, const char *text, size_t length,
                            unsigned interests)
{
    enum kind kind = find_by_markers(name, api_version, text, length, interests);
    return kind == KIND_OTHER && interests & INTEREST_CONTENTS && kind_may_be_named(name, api_version) ? KIND_CONTENTS
                                                                                                       : kind;
}

/* The groups of Kubernetes itself have no dot, or end in k8s.io. Those below networking.k8s.io are extensions. */
bool kind_may_be_named(const char *name, const char *api_version)
{
    enum kind kind = kind_identify(name, api_version);
    if (kind != KIND_OTHER)
        return kind == KIND_CONFIG_MAP || kind == KIND_ENVOY_PROXY;
    if (strstr(api_version, ".k8s.io/") ? strstr(api_version, "." INGRESS_GROUP "/") : strchr(api_version, '.'))
        return !text_ends(name, "List");
    return list_has(ENDPOINT_KINDS, name);
}

bool text_mentions_gitops(const char *text, size_t length)
{
    return bytes_find(text, length, ".fluxcd.io/v") || bytes_find(text, length, "argoproj.io/v1alpha1") ||
           bytes_find(text, length, "fluxcd.controlplane.io/v");
}

enum membership kind_membership(enum kind kind, const char *api_version)
{
    if (!api_version)
        return GROUP_MISSPELLED;
    const char *slash = strchr(api_version, '/');
    size_t length = slash ? (size_t)(slash - api_version) : 0;
    if (length == strlen(kind_group(kind)) && text_starts(api_version, kind_group(kind)))
        return GROUP_OURS;
    if (kind_has(kind, TRAIT_FIRST_ALPHA) && text_starts(api_version, RETIRED_GROUP "/"))
        return GROUP_RETIRED;
    char group[2 * sizeof GATEWAY_GROUP];
    if (!kind_has(kind, TRAIT_GATEWAY_API) || length >= sizeof group)
        return GROUP_FOREIGN;
    memcpy(group, api_version, length);
    group[length] = '\0';
    return group_resembles_gateway_api(group) ? GROUP_MISSPELLED : GROUP_FOREIGN;
}

bool group_resembles_gateway_api(const char *group)
{
    return !*group || group_is_gateway_api(group) || text_equal(group, INGRESS_GROUP) ||
           IS_TYPO_OF(group, GATEWAY_GROUP);
}

bool group_is_gateway_api(const char *group)
{
    return text_starts(group, GATEWAY_GROUP) || text_starts(group, EXPERIMENTAL_GROUP);
}

bool group_may_have_policies(const char *api_version)
{
    return !text_equal(api_version, "v1") && !text_equal(api_version, "apps/v1") &&
           !text_starts(api_version, INGRESS_GROUP "/") && !text_starts(api_version, "extensions/");
}
