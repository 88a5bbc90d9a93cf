#include "manifest/gateway/api_release.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/text.h"

#define BOTH(releases) releases, releases

static const struct {
    uint32_t minor, patch;    /* the lowest version that it covers */
    const char *first, *last; /* its name at either end of a span */
} known[] = {
    [API_1_1] = {1, 0, "1.1", "1.1"}, [API_1_2] = {2, 0, "1.2", "1.2"},     [API_1_3] = {3, 0, "1.3", "1.3"},
    [API_1_4] = {4, 0, "1.4", "1.4"}, [API_1_5_0] = {5, 0, "1.5", "1.5.0"}, [API_1_5] = {5, 1, "1.5.1", "1.5"},
    [API_1_6] = {6, 0, "1.6", "1.6"},
};

static const struct api_channels api_features[] = {
    [API_FEATURE_NONE] = {BOTH(0)},
    [API_FEATURE_ALLOWED_LISTENERS] = {API_FROM(API_1_5_0), API_FROM(API_1_3)},
    [API_FEATURE_DEFAULT_GATEWAYS] = {0, API_FROM(API_1_4)},
    [API_FEATURE_GATEWAY_TLS] = {API_FROM(API_1_5_0), API_FROM(API_1_4)},
    [API_FEATURE_BACKEND_TLS] = {0, API_SPAN(API_1_2, API_1_3)},
    [API_FEATURE_FRONTEND_VALIDATION] = {0, API_UNTIL(API_1_3)},
    [API_FEATURE_RULE_NAME] = {API_FROM(API_1_4), API_FROM(API_1_2)},
    [API_FEATURE_RETRY] = {0, API_FROM(API_1_2)},
    [API_FEATURE_CORS] = {API_FROM(API_1_5_0), API_FROM(API_1_3)},
    [API_FEATURE_EXTERNAL_AUTH] = {0, API_FROM(API_1_4)},
    [API_FEATURE_REDIRECT_STATUS] = {BOTH(API_FROM(API_1_5_0))},      /* 303, 307 and 308 */
    [API_FEATURE_MANY_HTTP_MATCHES] = {BOTH(API_FROM(API_1_2))},      /* over 8 in a rule */
    [API_FEATURE_MANY_GRPC_MATCHES] = {BOTH(API_FROM(API_1_3))},      /* the same */
    [API_FEATURE_MANY_TLS_HOSTNAMES] = {BOTH(API_FROM(API_1_6))},     /* over 16 */
    [API_FEATURE_MANY_AUTHORITIES] = {BOTH(API_FROM(API_1_6))},       /* over 8 caCertificateRefs */
    [API_FEATURE_NO_ADDRESS_VALUE] = {BOTH(API_FROM(API_1_4))},       /* in 1.3 it is optional, but CEL rules read it */
    [API_FEATURE_NO_NAMED_ADDRESS_VALUE] = {BOTH(API_FROM(API_1_3))}, /* of any type but IPAddress and Hostname */
    [API_FEATURE_NO_TLS_MODE] = {BOTH(API_UNTIL(API_1_4))},
    [API_FEATURE_NO_LISTENER_PORT] = {0, API_ONLY(API_1_4)}, /* in an XListenerSet */
    [API_FEATURE_NO_RULES] = {BOTH(API_UNTIL(API_1_4))},     /* an empty list in an HTTPRoute */
    [API_FEATURE_NO_BACKENDS] = {0, API_UNTIL(API_1_3)},     /* in a TLSRoute, TCPRoute or UDPRoute */
    [API_FEATURE_NO_GRPC_SPEC] = {BOTH(API_UNTIL(API_1_3))},
    [API_FEATURE_NO_GRANT_SPEC] = {BOTH(API_UNTIL(API_1_5))},
    [API_FEATURE_REPEATED_RULE_NAME] = {API_FROM(API_1_4), 0},
    [API_FEATURE_REPEATED_CORS] = {API_ONLY(API_1_5_0), API_SPAN(API_1_3, API_1_5_0)},
    [API_FEATURE_SOME_PARENT_PORTS] = {API_ALL, 0}, /* one parentRef to a parent has a port, and another has none */
};

/* Of a kind's versions, the one to advise comes first. */
static const struct {
    enum kind kind;
    const char *version;
    struct api_channels serving;
} versions[] = {
    {KIND_GATEWAY, "v1", {BOTH(API_ALL)}},
    {KIND_GATEWAY, "v1beta1", {BOTH(API_ALL)}},
    {KIND_GATEWAY_CLASS, "v1", {BOTH(API_ALL)}},
    {KIND_GATEWAY_CLASS, "v1beta1", {BOTH(API_ALL)}},
    {KIND_HTTP_ROUTE, "v1", {BOTH(API_ALL)}},
    {KIND_HTTP_ROUTE, "v1beta1", {BOTH(API_ALL)}},
    {KIND_GRPC_ROUTE, "v1", {BOTH(API_ALL)}},
    {KIND_GRPC_ROUTE, "v1alpha2", {0, API_ONLY(API_1_1)}},
    {KIND_TLS_ROUTE, "v1", {BOTH(API_FROM(API_1_5_0))}},
    {KIND_TLS_ROUTE, "v1alpha3", {0, API_FROM(API_1_4)}},
    {KIND_TLS_ROUTE, "v1alpha2", {0, API_ALL}},
    {KIND_TCP_ROUTE, "v1", {BOTH(API_FROM(API_1_6))}},
    {KIND_TCP_ROUTE, "v1alpha2", {0, API_ALL}},
    {KIND_UDP_ROUTE, "v1", {BOTH(API_FROM(API_1_6))}},
    {KIND_UDP_ROUTE, "v1alpha2", {0, API_ALL}},
    {KIND_LISTENER_SET, "v1", {BOTH(API_FROM(API_1_5_0))}},
    {KIND_X_LISTENER_SET, "v1alpha1", {0, API_SPAN(API_1_3, API_1_4)}},
    {KIND_REFERENCE_GRANT, "v1beta1", {BOTH(API_ALL)}},
    {KIND_REFERENCE_GRANT, "v1", {BOTH(API_FROM(API_1_5_0))}},
    {KIND_REFERENCE_GRANT, "v1alpha2", {0, API_ONLY(API_1_1)}},
};

struct api_channels api_release_accepting(enum api_feature feature)
{
    return api_features[feature];
}

struct api_channels api_release_serving(enum kind kind, const char *version)
{
    struct api_channels serving = {0};
    for (size_t i = 0; i < COUNT_OF(versions); i++) {
        if (versions[i].kind != kind || (version && !text_equal(version, versions[i].version)))
            continue;
        serving.standard |= versions[i].serving.standard;
        serving.experimental |= versions[i].serving.experimental;
    }
    return serving;
}

const char *api_release_advise(enum kind kind, enum api_release release)
{
    for (size_t i = 0; i < COUNT_OF(versions); i++)
        if (versions[i].kind == kind && api_either_channel(versions[i].serving) & API_ONLY(release))
            return versions[i].version;
    return NULL;
}

enum api_release api_release_parse(const char *text, bool *later)
{
    uint32_t numbers[] = {0, 0, UINT32_MAX}; /* without a patch, the last one */
    size_t count = 0;
    *later = false;
    text += *text == 'v';
    for (bool more = true; more; count++) {
        size_t length = strcspn(text, ".");
        if (count == COUNT_OF(numbers) || !bytes_number(text, length, UINT16_MAX, &numbers[count]))
            return API_UNSTATED;
        more = text[length] == '.';
        text += length + more;
    }
    if (count < 2 || !numbers[0])
        return API_UNSTATED;
    *later = numbers[0] > 1 || numbers[1] > known[API_NEWEST].minor;
    enum api_release release = API_NEWEST;
    while (!*later && release != API_UNSTATED &&
           (known[release].minor != numbers[1] || known[release].patch > numbers[2]))
        release--;
    return release;
}

const char *api_release_name(enum api_release release)
{
    return known[release].last;
}

const char *api_releases_describe(struct arena *arena, api_releases releases)
{
    struct buffer text = {0};
    for (unsigned first = API_1_1; first <= API_NEWEST; first++) {
        if (!(releases >> first & 1))
            continue;
        unsigned last = first;
        while (releases >> (last + 1) & 1)
            last++;
        buffer_join(&text, " and ", known[first].first);
        if (last == API_NEWEST)
            buffer_add(&text, " and later");
        else if (!text_equal(known[first].first, known[last].last))
            buffer_format(&text, " to %s", known[last].last);
        first = last;
    }
    return buffer_finish(&text, arena);
}

enum api_release api_first(api_releases releases)
{
    unsigned first = API_1_1;
    while (first < API_NEWEST && !(releases >> first & 1))
        first++;
    return first;
}

const char *api_releases_first(api_releases releases)
{
    return known[api_first(releases)].first;
}
