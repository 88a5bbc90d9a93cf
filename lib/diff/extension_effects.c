#include "diff/extension_effects.h"

#include "base/text.h"

#include <inttypes.h>

enum { ANY_EFFECT = 2 * DOES_OTHER_FILTER - 1 };

/* The fields of the policies of Envoy Gateway, kgateway and NGINX Gateway Fabric. Any other may do anything. */
static const struct {
    unsigned effects;
    const char *fields;
} policy_fields[] = {
    {DOES_GUARD, "acl, apiKeyAuth, authorization, basicAuth, extAuth, jwt, jwtAuth, oauth2, oidc, rbac"},
    {DOES_REWRITE, "autoHostRewrite, urlRewrite"},
    {DOES_CORS, "cors"},
    {DOES_OTHER_FILTER, "bandwidthLimit, csrf, headerModifiers, headers, loadBalancer, rateLimit, responseOverride"},
    {0,
     "body, buffer, circuitBreaker, clientIPDetection, compression, compressor, connection, dns, enableProxyProtocol, "
     "faultInjection, grpc, healthCheck, http1, http2, http3, httpUpgrade, keepAlive, mergeType, path, proxyProtocol, "
     "requestBuffer, retry, routingType, statPrefix, tcpKeepalive, telemetry, timeout, timeouts, tracing, "
     "useClientProtocol"},
};

static unsigned field_effects(const struct path_part *policy, const struct unmodelled_field *field)
{
    if (!text_starts(field->name, "spec."))
        return 0;
    const char *name = field->name + strlen("spec.");
    if (text_starts(policy->id, "ClientTrafficPolicy/") && text_equal(name, "tls"))
        return node_get(&field->value, "clientValidation") ? DOES_GUARD : 0;
    for (size_t i = 0; i < COUNT_OF(policy_fields); i++)
        if (list_has(policy_fields[i].fields, name))
            return policy_fields[i].effects;
    return ANY_EFFECT;
}

static unsigned policy_effects(const struct path_part *policy)
{
    unsigned effects = 0;
    if (text_starts(policy->id, "BackendTLSPolicy/"))
        return DOES_BACKEND_TLS;
    for (size_t i = 0; i < policy->field_count; i++)
        effects |= field_effects(policy, policy->fields[i].field);
    return effects;
}

/* Kong attaches its plugins by an annotation, and others their middlewares. */
static bool attaches_extensions(const struct unmodelled_field *field)
{
    return text_starts(field->name, "annotation ") &&
           (text_ends(field->name, "plugins") || text_ends(field->name, "middlewares"));
}

/* `type` is an item of a filter_set's types: a standard type, or the kind and name of an ExtensionRef. */
static unsigned filter_effects(const char *type, bool *standard)
{
    *standard = list_has("CORS, RequestHeaderModifier, ResponseHeaderModifier, RequestMirror", type);
    return text_equal(type, "CORS")           ? DOES_CORS
           : *standard                        ? DOES_OTHER_FILTER
           : text_equal(type, "ExternalAuth") ? DOES_GUARD
                                              : ANY_EFFECT;
}

struct search {
    struct arena *arena;
    unsigned wanted, found;
    struct buffer names;
};

static bool add_extension(struct search *search, const char *name, unsigned effects)
{
    effects &= search->wanted;
    search->found |= effects;
    if (effects && !list_has(buffer_text(&search->names), name))
        buffer_join(&search->names, ", ", name);
    return effects != 0;
}

static void add_filters(struct search *search, const struct filter_set *filters)
{
    const char *list = filters ? filters->types : "", *start = NULL;
    for (size_t length = 0; list_next(&list, &start, &length);) {
        const char *type = arena_text(search->arena, start, length);
        bool standard = false;
        unsigned effects = filter_effects(type, &standard);
        if (standard)
            search->found |= effects & search->wanted;
        else
            add_extension(search, type, effects);
    }
}

/* Returns whether the part's contents may decide an effect. */
static bool add_part(struct search *search, const struct path_part *part)
{
    if (part->role == ROLE_POLICY)
        return !text_starts(part->id, "Endpoint") && add_extension(search, part->id, policy_effects(part));
    bool added = false;
    for (size_t i = 0; i < part->field_count; i++)
        if (attaches_extensions(part->fields[i].field))
            added |= add_extension(search, ARENA_JOIN(search->arena, part->fields[i].field->name, " of ", part->id),
                                   ANY_EFFECT);
    return added || (part->owner != NO_OWNER && !part->scope);
}

struct extensions extensions_find(struct arena *arena, const struct reply *reply, unsigned effects)
{
    struct search search = {arena, .wanted = effects};
    struct buffer key = {0};
    if (!reply_served(reply) || !effects)
        return (struct extensions){0};
    if (reply->answer.gateway) /* those of an Ingress are its annotations */
        add_filters(&search, reply->filters);
    for (size_t i = 0; i < reply->answer.backend_count; i++)
        add_filters(&search, reply->answer.backends[i].filters);
    for (size_t i = 0; i < reply->path.count; i++)
        if (add_part(&search, &reply->path.items[i]))
            buffer_format(&key, " %" PRIx64 ".%" PRIx64, reply->path.items[i].digest.words[0],
                          reply->path.items[i].digest.words[1]);
    return (struct extensions){search.names.length ? buffer_finish(&search.names, arena) : NULL,
                               buffer_finish(&key, arena), search.found};
}

static unsigned annotation_effect(const struct reply *ingress, const char *name)
{
    return text_starts(name, "auth-") || text_equal(name, "satisfy") || list_has(ingress->guards, name) ? DOES_GUARD
           : strstr(name, "cors")                                                                       ? DOES_CORS
           : text_equal(name, "backend-protocol") || text_starts(name, "proxy-ssl-") ? DOES_BACKEND_TLS
                                                                                     : DOES_OTHER_FILTER;
}

unsigned effects_missing(struct arena *arena, const struct reply *ingress, const struct reply *gateway,
                         unsigned aspects)
{
    unsigned effects = (aspects & ASPECT_GUARDS && ingress->guards ? DOES_GUARD : 0U) |
                       (aspects & (ASPECT_PATH | ASPECT_HOST) ? DOES_REWRITE : 0U);
    const char *list = aspects & ASPECT_FILTERS && ingress->filters ? ingress->filters->types : "", *start = NULL;
    for (size_t length = 0; list_next(&list, &start, &length);)
        effects |= annotation_effect(ingress, arena_text(arena, start, length));
    if (ingress->answer.location && !gateway->answer.location && !gateway->answer.backend_count)
        effects |= DOES_REDIRECT;
    return gateway->guards || !ingress->guards ? effects & ~(unsigned)DOES_GUARD : effects;
}
