#include "kind/kind.h"

#include "base/did_you_mean.h"
#include "base/text.h"

enum {
    API_OBJECT = TRAIT_GATEWAY_API | TRAIT_NAMESPACED,
    API_PARENT = API_OBJECT | TRAIT_LISTENERS,
    API_ROUTE = API_OBJECT | TRAIT_ROUTE,
};

const struct kind_row kind_rows[] = {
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
};

const char *kind_name(enum kind kind)
{
    return kind_rows[kind].name;
}

const char *kind_group(enum kind kind)
{
    return kind_rows[kind].group;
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
        if (kind_is_gateway_api(kind) && spelling_consider(&spelling, kind_rows[kind].name))
            best = kind;
    return best;
}

bool kind_matters(const char *name, bool gateway_api)
{
    return kind_find(name) != KIND_OTHER || text_ends(name, "List") || (gateway_api && kind_guess(name) != KIND_OTHER);
}

enum membership kind_membership(enum kind kind, const char *api_version)
{
    if (!api_version)
        return GROUP_MISSPELT;
    const char *slash = strchr(api_version, '/');
    size_t length = slash ? (size_t)(slash - api_version) : 0;
    if (length == strlen(kind_group(kind)) && text_starts(api_version, kind_group(kind)))
        return GROUP_OURS;
    if (kind_rows[kind].traits & TRAIT_FIRST_ALPHA && text_starts(api_version, RETIRED_GROUP "/"))
        return GROUP_RETIRED;
    char group[2 * sizeof GATEWAY_GROUP];
    if (!kind_is_gateway_api(kind) || length >= sizeof group)
        return GROUP_FOREIGN;
    memcpy(group, api_version, length);
    group[length] = '\0';
    return group_resembles_gateway_api(group) ? GROUP_MISSPELT : GROUP_FOREIGN;
}

bool group_resembles_gateway_api(const char *group)
{
    return !*group || group_is_gateway_api(group) || text_equal(group, "networking.k8s.io") ||
           spelling_consider(&(struct spelling){.word = group}, GATEWAY_GROUP);
}

bool group_is_gateway_api(const char *group)
{
    return text_starts(group, GATEWAY_GROUP) || text_starts(group, EXPERIMENTAL_GROUP);
}
