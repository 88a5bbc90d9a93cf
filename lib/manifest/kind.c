#include "manifest/kind.h"

#include "base/spelling.h"
#include "base/text.h"

static const struct {
    const char *name, *group;
} kinds[] = {
    [KIND_GATEWAY] = {"Gateway", GATEWAY_GROUP},
    [KIND_LISTENER_SET] = {"ListenerSet", GATEWAY_GROUP},
    [KIND_X_LISTENER_SET] = {"XListenerSet", EXPERIMENTAL_GROUP},
    [KIND_HTTP_ROUTE] = {"HTTPRoute", GATEWAY_GROUP},
    [KIND_GRPC_ROUTE] = {"GRPCRoute", GATEWAY_GROUP},
    [KIND_TLS_ROUTE] = {"TLSRoute", GATEWAY_GROUP},
    [KIND_TCP_ROUTE] = {"TCPRoute", GATEWAY_GROUP},
    [KIND_UDP_ROUTE] = {"UDPRoute", GATEWAY_GROUP},
    [KIND_GATEWAY_CLASS] = {"GatewayClass", GATEWAY_GROUP},
    [KIND_REFERENCE_GRANT] = {"ReferenceGrant", GATEWAY_GROUP},
    [KIND_NAMESPACE] = {"Namespace", ""},
    [KIND_SECRET] = {"Secret", ""},
    [KIND_CERTIFICATE] = {"Certificate", "cert-manager.io"},
    [KIND_ISSUER] = {"Issuer", "cert-manager.io"},
    [KIND_CLUSTER_ISSUER] = {"ClusterIssuer", "cert-manager.io"},
    [KIND_DNS_POLICY] = {"DNSPolicy", "kuadrant.io"},
    [KIND_OTHER] = {"", ""},
};

const char *kind_name(enum kind kind)
{
    return kinds[kind].name;
}

const char *kind_group(enum kind kind)
{
    return kinds[kind].group;
}

enum kind kind_find(const char *name)
{
    enum kind kind = KIND_GATEWAY;
    while (kind != KIND_OTHER && (name[0] != kinds[kind].name[0] || !text_equal(name, kinds[kind].name)))
        kind++;
    return kind;
}

enum kind kind_guess(const char *name)
{
    struct spelling spelling = {.word = name};
    enum kind best = KIND_OTHER;
    for (enum kind kind = KIND_GATEWAY; kind_is_gateway_api(kind); kind++)
        if (spelling_offer(&spelling, kinds[kind].name))
            best = kind;
    return best;
}

bool kind_matters(const char *name, bool gateway_api)
{
    return kind_find(name) != KIND_OTHER || text_ends(name, "List") || (gateway_api && kind_guess(name) != KIND_OTHER);
}

bool group_is_gateway_api(const char *group)
{
    return text_starts(group, GATEWAY_GROUP) || text_starts(group, EXPERIMENTAL_GROUP);
}
