#include "ingress/migration_advice.h"

#include "base/text.h"
#include "ingress/suggested_yaml.h"

#define NEWER_STATUSES "; a status other than 301 and 302 needs Gateway API 1.5, and a controller that supports it"
#define KEEP_SLASH "no filter does that, and keeping the slash is seldom a problem; accept it"
#define FIND_EQUIVALENT "find an equivalent filter, or a policy of your controller, then accept it"

/* For something that the controller does on every such host. */
static struct migration_advice general(const struct migration_case *migration, enum cause_kind cause,
                                       const char *advice, const char *yaml)
{
    return (struct migration_advice){cause, migration->router->controller->id, .fix = advice, yaml, true};
}

/* For something that one rule or annotation does. */
static struct migration_advice specific(const struct migration_case *migration, enum cause_kind cause,
                                        const char *advice, const char *yaml)
{
    const struct ingress_result *result = migration->result;
    const struct answer *answer = &result->reply.answer;
    const struct server *server = result->found.server;
    const char *subject = answer->route             ? answer->route->id
                          : server->ingresses.count ? server->ingresses.items[0]->object.id
                                                    : migration->router->controller->id;
    return (struct migration_advice){cause, subject, answer->route ? answer->source : server_position(server), advice,
                                     .yaml = yaml};
}

/* Whether the Gateway redirects the request to the same URL with HTTPS. */
static bool upgrades(const struct migration_case *migration)
{
    const struct request *request = migration->request;
    return request->scheme == SCHEME_HTTP &&
           text_compare(migration->successor->answer.location,
                        ARENA_JOIN(migration->arena, "https://", request->host.text, request->path,
                                   request->query ? "?" : "", request->query ? request->query : "")) == 0;
}

/* The reply that a client gets after it follows the redirect to HTTPS. */
static struct reply after_redirect(const struct migration_case *migration)
{
    struct request request = *migration->request;
    struct ingress_result result;
    request.scheme = SCHEME_HTTPS;
    request.port = scheme_default_port(SCHEME_HTTPS);
    request.sni.name = HOSTNAME_ANY; /* so that the certificate is not checked */
    ingress_router_route(migration->router, migration->arena, &request, true, &result);
    return result.reply;
}

static bool has_backends_of(const struct answer *own, const struct answer *other)
{
    bool same = own->backend_count == other->backend_count;
    for (size_t i = 0; same && i < own->backend_count; i++)
        same = text_equal(own->backends[i].target.name, other->backends[i].target.name) &&
               text_equal(own->backends[i].target.namespace, other->backends[i].target.namespace);
    return same;
}

/* The advice is general only if plain HTTP reaches nothing, or only what HTTPS reached without guards. */
static struct migration_advice for_missing_redirect(const struct migration_case *migration, const char *statuses)
{
    const struct reply *new = migration->successor, secure = after_redirect(migration);
    const char *advice = ARENA_JOIN(
        migration->arena,
        "attach the Routes only to the HTTPS listener, and give an HTTP listener a Route with this rule", statuses);
    const char *yaml = suggest_redirect_yaml(migration);
    if (!reply_served(new))
        return general(migration, CAUSE_HTTP_NOT_SERVED, advice, yaml);
    if (secure.guards)
        return specific(migration, CAUSE_GUARDED_HTTPS_ONLY, advice, yaml);
    return new->uncertainty || has_backends_of(&new->answer, &secure.answer)
               ? general(migration, CAUSE_HTTP_NOT_REDIRECTED, advice, yaml)
               : specific(migration, CAUSE_HTTPS_REDIRECT_OTHER_BACKENDS, advice, yaml);
}

static struct migration_advice for_https_redirect(const struct migration_case *migration)
{
    const struct answer *old = &migration->result->reply.answer, *new = &migration->successor->answer;
    struct arena *arena = migration->arena;
    const char *statuses = old->status > 302 ? NEWER_STATUSES : "";
    if (!new->location)
        return for_missing_redirect(migration, statuses);
    if (!upgrades(migration))
        return specific(migration, CAUSE_HTTPS_REDIRECT_SAME_URL, "use this redirect",
                        suggest_redirect_yaml(migration));
    if (old->status == new->status)
        return general(migration, CAUSE_HTTPS_REDIRECT_DROPS_SLASH, KEEP_SLASH, NULL);
    struct migration_advice advice =
        general(migration, CAUSE_HTTPS_REDIRECT_STATUS,
                arena_format(arena,
                             "clients repeat a POST as a GET after 301 or 302, but as a POST after 307 or 308; set "
                             "the status in the RequestRedirect%s. "
                             "No filter drops a final slash, as ingress-nginx does",
                             statuses),
                arena_format(arena, "statusCode: %u\n", (unsigned)old->status));
    advice.details[0] = arena_format(arena, "%u", (unsigned)old->status);
    advice.details[1] = arena_format(arena, "%u", (unsigned)new->status);
    return advice;
}

static struct migration_advice for_redirect(const struct migration_case *migration)
{
    static const enum cause_kind causes[FEATURES] = {[FEATURE_WWW] = CAUSE_WWW_REDIRECT,
                                                     [FEATURE_APP_ROOT] = CAUSE_APP_ROOT,
                                                     [FEATURE_SLASH] = CAUSE_SLASH_REDIRECT,
                                                     [FEATURE_REDIRECT] = CAUSE_PATH_REDIRECT};
    const struct ingress_result *result = migration->result;
    const struct answer *old = &result->reply.answer, *new = &migration->successor->answer;
    if (result->feature == FEATURE_HTTPS)
        return for_https_redirect(migration);
    const struct request *request = migration->request;
    bool same_status = new->location && old->status == new->status;
    if (same_status && request->query &&
        text_equal(new->location, ARENA_JOIN(migration->arena, old->location, "?", request->query)))
        return general(migration, CAUSE_REDIRECT_DROPS_QUERY,
                       "no RequestRedirect drops it; accept it unless a query must not reach the new address", NULL);
    if (upgrades(migration))
        return general(migration, CAUSE_REDIRECT_ORDER,
                       "clients arrive at the same URL if https has no difference; then accept it", NULL);
    if (result->feature == FEATURE_WWW && same_status && text_ends(request->path, "/") &&
        text_equal(new->location, ARENA_JOIN(migration->arena, scheme_name(request->scheme), "://",
                                             result->found.server->host.text, request->path)))
        return general(migration, CAUSE_WWW_REDIRECT_DROPS_SLASH, KEEP_SLASH, NULL);
    const char *yaml = suggest_redirect_yaml(migration);
    if (!yaml)
        return specific(migration, causes[result->feature],
                        "no RequestRedirect can give that location or status; use an extension of your controller, "
                        "or let the backend redirect",
                        NULL);
    const char *advice = result->feature == FEATURE_WWW ? ARENA_JOIN(migration->arena, "give ", request->host.text,
                                                                     " a Route of its own with this rule")
                                                        : "use this rule";
    return specific(migration, causes[result->feature],
                    ARENA_JOIN(migration->arena, advice, old->status > 302 ? NEWER_STATUSES : ""), yaml);
}

/* The Gateway serves what the Ingress did not. */
static struct migration_advice for_gain(const struct migration_case *migration)
{
    const struct ingress_result *result = migration->result;
    const struct answer *new = &migration->successor->answer;
    struct hostname name = migration->request->host.name;
    bool own_name = text_compare(new->hostname, result->reply.answer.hostname) == 0;
    if (result->reply.answer.verdict == VERDICT_CERT_MISMATCH)
        return general(migration, CAUSE_NO_CERTIFICATE, "nothing is lost; accept it", NULL);
    if (result->reply.answer.verdict == VERDICT_BACKEND_ERROR)
        return specific(migration, CAUSE_NO_SUCH_PORT,
                        "nothing is lost; accept it if the backend is meant to be reached", NULL);
    for (struct hostname above = hostname_parent(name); !result->found.server->number && above.length;
         above = hostname_parent(above)) {
        const struct server *server = wildcard_server(&migration->router->servers, above);
        if (server && text_compare(new->hostname, server->host.text) == 0)
            return (struct migration_advice){CAUSE_ONE_LABEL_WILDCARD, server->ingresses.items[0]->object.id,
                                             server_position(server),
                                             .fix = "Gateway API has no wildcard for just one label; list the names "
                                                    "instead, or accept it if no deeper name points here"};
    }
    if (!result->reply.answer.hostname)
        return (struct migration_advice){CAUSE_NO_INGRESS};
    if (upgrades(migration))
        return general(migration, CAUSE_UNMATCHED_NOW_REDIRECTED, "nothing is lost; accept it", NULL);
    return specific(migration, own_name ? CAUSE_NO_PATH_RULE : CAUSE_NO_HOST_FALLBACK,
                    own_name ? "narrow the matches of the Route to the paths of the Ingress"
                             : "give the host a listener of its own, to which the wider Route does not attach",
                    NULL);
}

static struct migration_advice for_guards(const struct migration_case *migration)
{
    const struct reply *old = &migration->result->reply;
    const char *advice = strstr(old->guards, "auth-tls-secret") && !strchr(old->guards, ',')
                             ? "validate clients in spec.tls.frontend of the Gateway, which applies to a whole port, "
                               "before this is served"
                             : "the standard channel of Gateway API has no authentication or address list; add a "
                               "policy of your controller before this is served";
    if (migration->successor->guards || migration->successor->filters)
        advice = "gwhost cannot see what a policy or an extension allows; check by hand that it allows no more "
                 "than before, then accept it";
    return specific(migration, CAUSE_GUARDED, advice, NULL);
}

static struct migration_advice for_filters(const struct migration_case *migration)
{
    const struct filter_set *filters = migration->result->reply.filters;
    if (filters && !migration->result->reply.guards && !migration->successor->filters &&
        !ingress_annotations(migration->router->controller, migration->result->rule->ingress)->filters) {
        struct migration_advice advice = general(migration, CAUSE_CONTROLLER_SETTINGS, FIND_EQUIVALENT, NULL);
        advice.details[0] = filters->types;
        return advice;
    }
    if (!filters)
        return specific(migration, CAUSE_NO_SUCH_FILTER, "remove the filter from the Route, or accept it", NULL);
    return specific(migration, CAUSE_UNMODELLED_ANNOTATIONS,
                    list_has(filters->types, "backend-protocol")
                        ? "for HTTPS to the backend add a BackendTLSPolicy, and for gRPC set appProtocol: "
                          "kubernetes.io/h2c in the Service; then accept it"
                        : FIND_EQUIVALENT,
                    NULL);
}

static struct migration_advice for_rule(const struct migration_case *migration)
{
    const struct ingress_result *result = migration->result;
    const struct path_rule *rule = result->rule;
    const char *yaml = suggest_rule_yaml(migration),
               *rewrite = rule_rewrite(migration->router->controller, rule, result->found.location->path);
    enum cause_kind cause = result->feature >= FEATURE_HEADER || result->reply.answer.backend_count > 1 ? CAUSE_CANARY
                            : result->feature == FEATURE_UNANCHORED         ? CAUSE_UNANCHORED_PATH
                            : rewrite && (migration->aspects & ASPECT_PATH) ? CAUSE_REWRITE
                            : migration->aspects & ASPECT_HOST              ? CAUSE_UPSTREAM_VHOST
                            : !rule->written                                ? CAUSE_DEFAULT_BACKEND
                            : rule->upstream.written->port && rule->upstream.written->port != rule->upstream.port
                                ? CAUSE_TARGET_PORT
                            : result->found.alias && !migration->successor->answer.hostname ? CAUSE_SERVER_ALIAS
                            : result->found.server->regexes                                 ? CAUSE_LONGEST_REGEX
                                                                                            : CAUSE_MATCHES_PATH;
    if (!yaml)
        return specific(migration, cause,
                        "URLRewrite has no captures; use an extension of your controller, or one rule for each prefix",
                        NULL);
    return specific(migration, cause,
                    strstr(yaml, "RegularExpression")
                        ? "use this rule if clients depend on it; controllers differ in how they rank regexes"
                    : text_ends(rule->path, "/(.*)") || text_ends(rule->path, "/(.+)")
                        ? "use this rule, which also matches the prefix without its slash"
                        : "use this rule",
                    yaml);
}

static struct migration_advice for_passthrough(const struct migration_case *migration)
{
    return specific(
        migration, CAUSE_PASSTHROUGH, "add this listener, and a TLSRoute for it with the same backend",
        arena_format(migration->arena,
                     "- name: passthrough\n  protocol: TLS\n  port: 443\n  hostname: %s\n  tls: {mode: Passthrough}\n",
                     yaml_scalar(migration->arena, migration->request->host.text)));
}

static struct migration_advice for_listener(const struct migration_case *migration)
{
    const struct ingress_result *result = migration->result;
    if (migration->successor->answer.verdict == VERDICT_NO_ROUTE)
        return specific(migration, CAUSE_SERVES_HTTPS_BY_DEFAULT,
                        "if clients use that, attach the Route to the HTTPS listener too", NULL);
    if (result->reply.terminates && !result->certificate.ingress && !result->certificate.secret)
        return general(migration, CAUSE_DEFAULT_CERTIFICATE,
                       "if clients or a proxy in front trust that certificate, add an HTTPS listener with it; "
                       "otherwise accept the change",
                       NULL);
    if (migration->successor->answer.verdict != VERDICT_NO_LISTENER && result->reply.terminates)
        return specific(migration, CAUSE_HAS_CERTIFICATE, "give the listener a certificate that covers it", NULL);
    return specific(migration, result->reply.terminates ? CAUSE_SERVES_HTTPS : CAUSE_SERVES_HTTP,
                    "add a listener for it, and attach the Route",
                    arena_format(migration->arena, "- name: %s\n  protocol: %s\n  port: %u\n  hostname: %s\n%s",
                                 result->reply.answer.listener, result->reply.answer.protocol,
                                 (unsigned)result->reply.answer.port,
                                 yaml_scalar(migration->arena, result->reply.answer.hostname),
                                 result->reply.terminates ? "  tls: {certificateRefs: [{name: SECRET}]}\n" : ""));
}

static struct migration_advice for_loss(const struct migration_case *migration)
{
    const struct ingress_result *result = migration->result;
    const struct answer *new = &migration->successor->answer;
    bool unknown_host = new->verdict != VERDICT_BACKEND_ERROR && !new->hostname;
    if (new->verdict == VERDICT_CERT_MISMATCH || new->verdict == VERDICT_SNI_MISMATCH ||
        (new->verdict == VERDICT_NO_LISTENER && result->feature != FEATURE_HTTPS) ||
        (unknown_host && result->reply.terminates && !result->certificate.ingress))
        return hostname_is_any(result->found.server->host)
                   ? specific(migration, CAUSE_MATCHES_ALL_HOSTS, "add a listener and a Route without a hostname", NULL)
                   : for_listener(migration);
    if (result->reply.answer.location)
        return for_redirect(migration);
    if (unknown_host && !hostname_is_any(result->found.server->host) && !result->found.alias)
        return specific(migration, result->reply.terminates ? CAUSE_SERVES_HTTPS : CAUSE_SERVES_HTTP,
                        result->reply.terminates
                            ? "attach the Route to the HTTPS listener too"
                            : "give the HTTP listener a Route that redirects to HTTPS, or attach the Route to it too",
                        NULL);
    return for_rule(migration);
}

static struct migration_advice for_difference(const struct migration_case *migration)
{
    const struct ingress_result *result = migration->result;
    const struct reply *old = &result->reply, *new = migration->successor;
    unsigned aspects = migration->aspects;
    if (!reply_served(old))
        return reply_served(new) ? for_gain(migration) : (struct migration_advice){0};
    if (result->feature == FEATURE_PASSTHROUGH && (new->terminates || !new->answer.route))
        return for_passthrough(migration);
    if (!result->path || (reply_served(new) && !aspects) || (new->uncertainty && !old->answer.location))
        return (struct migration_advice){0};
    /* It is not harmless if a path in another case now avoids a guard. */
    if (result->feature == FEATURE_CASE && !(reply_served(new) && old->guards))
        return general(migration, CAUSE_IGNORES_CASE,
                       "Exact and PathPrefix are case-sensitive; accept it unless clients send such paths, which need "
                       "a RegularExpression that starts with (?i)",
                       NULL);
    if (!reply_served(new))
        return for_loss(migration);
    if (aspects == ASPECT_CERTIFICATE && new->terminates)
        return general(migration, CAUSE_OTHER_CERTIFICATES,
                       "accept it if the new ones cover the names, as gwhost-lint checks; or name the old Secrets in "
                       "certificateRefs, with a ReferenceGrant",
                       NULL);
    if (old->answer.location)
        return for_redirect(migration);
    if (upgrades(migration))
        return general(
            migration, CAUSE_HTTP_NOW_REDIRECTED,
            "accept it if every client follows redirects; otherwise attach the Route to the HTTP listener too", NULL);
    if (aspects & ASPECT_GUARDS && old->guards)
        return for_guards(migration);
    if (aspects & ~(unsigned)(ASPECT_FILTERS | ASPECT_GUARDS | ASPECT_CERTIFICATE))
        return for_rule(migration);
    return aspects & ASPECT_FILTERS ? for_filters(migration) : (struct migration_advice){0};
}

/* A guarded path never gets general advice, nor YAML, which would open it to everyone. */
struct migration_advice migration_advice_find(const struct migration_case *migration)
{
    const char *guards = migration->result->reply.guards;
    struct migration_advice advice = for_difference(migration);
    bool opens = advice.yaml || (!reply_served(migration->successor) && !advice.general);
    if (!guards || migration->successor->guards || !opens)
        return advice;
    struct migration_advice guarded =
        specific(migration, advice.cause,
                 ARENA_JOIN(migration->arena, "it is guarded by ", guards,
                            ", so add a policy of your controller first, and then its Route"),
                 NULL);
    memcpy(guarded.details, advice.details, sizeof guarded.details);
    return guarded;
}
