#include "ingress/migration_advice.h"

#include "base/text.h"
#include "ingress/suggested_yaml.h"

#define NEWER_STATUSES "; a status other than 301 and 302 needs Gateway API 1.5, and a controller that has it"
#define KEEP_SLASH "no filter does that, and keeping the slash seldom harms; accept it"
#define FIND_EQUIVALENT "find what does the same in a filter or in a policy of your controller, then accept it"

/* What the controller does for every host that is like this one. */
static struct migration_advice general(const struct migration_case *migration_case, enum cause_kind cause,
                                       const char *advice, const char *lines)
{
    return (struct migration_advice){cause, migration_case->router->controller->id, .fix = advice, lines, true};
}

/* What the rule or the annotation at hand does. */
static struct migration_advice particular(const struct migration_case *migration_case, enum cause_kind cause,
                                          const char *advice, const char *lines)
{
    const struct ingress_result *record = migration_case->record;
    const struct answer *answer = &record->reply.answer;
    const struct server *server = record->found.server;
    const char *subject = answer->route             ? answer->route->id
                          : server->ingresses.count ? server->ingresses.items[0]->object.id
                                                    : migration_case->router->controller->id;
    return (struct migration_advice){cause, subject, answer->route ? answer->source : server_position(server), advice,
                                     .yaml = lines};
}

/* Whether the Gateway redirects the request to the very same URL, but for the scheme. */
static bool upgrades(const struct migration_case *migration_case)
{
    const struct request *request = migration_case->request;
    return request->scheme == SCHEME_HTTP &&
           text_compare(migration_case->successor->answer.location,
                        ARENA_JOIN(migration_case->arena, "https://", request->host.text, request->path,
                                   request->query ? "?" : "", request->query ? request->query : "")) == 0;
}

/* What the client gets that follows the redirect to HTTPS. */
static struct reply followed(const struct migration_case *migration_case)
{
    struct request request = *migration_case->request;
    struct ingress_result record;
    request.scheme = SCHEME_HTTPS;
    request.port = scheme_default_port(SCHEME_HTTPS);
    request.sni.name = HOSTNAME_ANY; /* whatever it makes of the certificate */
    ingress_router_route(migration_case->router, migration_case->arena, &request, true, &record);
    return record.reply;
}

static bool has_backends_of(const struct answer *own, const struct answer *other)
{
    bool same = own->backend_count == other->backend_count;
    for (size_t i = 0; same && i < own->backend_count; i++)
        same = text_equal(own->backends[i].target.name, other->backends[i].target.name) &&
               text_equal(own->backends[i].target.namespace, other->backends[i].target.namespace);
    return same;
}

/* It is the same on every host only if plain HTTP reaches nothing, or nothing that HTTPS did not reach unguarded. */
static struct migration_advice for_missing_redirect(const struct migration_case *migration_case, const char *statuses)
{
    const struct reply *new = migration_case->successor, secure = followed(migration_case);
    const char *advice = ARENA_JOIN(
        migration_case->arena,
        "attach the Routes to the HTTPS listener alone, and give an HTTP listener a Route with this rule", statuses);
    const char *lines = suggest_redirect_yaml(migration_case);
    if (!reply_served(new))
        return general(migration_case, CAUSE_HTTP_NOT_SERVED, advice, lines);
    if (secure.guards)
        return particular(migration_case, CAUSE_GUARDED_HTTPS_ONLY, advice, lines);
    return new->uncertainty || has_backends_of(&new->answer, &secure.answer)
               ? general(migration_case, CAUSE_HTTP_NOT_REDIRECTED, advice, lines)
               : particular(migration_case, CAUSE_HTTPS_REDIRECT_OTHER_BACKENDS, advice, lines);
}

static struct migration_advice for_https_redirect(const struct migration_case *migration_case)
{
    const struct answer *old = &migration_case->record->reply.answer, *new = &migration_case->successor->answer;
    struct arena *arena = migration_case->arena;
    const char *statuses = old->status > 302 ? NEWER_STATUSES : "";
    if (!new->location)
        return for_missing_redirect(migration_case, statuses);
    if (!upgrades(migration_case))
        return particular(migration_case, CAUSE_HTTPS_REDIRECT_SAME_URL, "write the redirect so",
                          suggest_redirect_yaml(migration_case));
    if (old->status == new->status)
        return general(migration_case, CAUSE_HTTPS_REDIRECT_DROPS_SLASH, KEEP_SLASH, NULL);
    struct migration_advice advice =
        general(migration_case, CAUSE_HTTPS_REDIRECT_STATUS,
                arena_format(arena,
                             "after 301 or 302 clients repeat a POST as a GET, and after 307 or 308 as it was; set "
                             "the status in the RequestRedirect%s. "
                             "No filter drops a final slash, as ingress-nginx does",
                             statuses),
                arena_format(arena, "statusCode: %u\n", (unsigned)old->status));
    advice.details[0] = arena_format(arena, "%u", (unsigned)old->status);
    advice.details[1] = arena_format(arena, "%u", (unsigned)new->status);
    return advice;
}

static struct migration_advice for_redirect(const struct migration_case *migration_case)
{
    static const enum cause_kind causes[FEATURES] = {[FEATURE_WWW] = CAUSE_WWW_REDIRECT,
                                                     [FEATURE_APP_ROOT] = CAUSE_APP_ROOT,
                                                     [FEATURE_SLASH] = CAUSE_SLASH_REDIRECT,
                                                     [FEATURE_REDIRECT] = CAUSE_PATH_REDIRECT};
    const struct ingress_result *record = migration_case->record;
    const struct answer *old = &record->reply.answer, *new = &migration_case->successor->answer;
    if (record->feature == FEATURE_HTTPS)
        return for_https_redirect(migration_case);
    const struct request *request = migration_case->request;
    bool same_status = new->location && old->status == new->status;
    if (same_status && request->query &&
        text_equal(new->location, ARENA_JOIN(migration_case->arena, old->location, "?", request->query)))
        return general(migration_case, CAUSE_REDIRECT_DROPS_QUERY,
                       "no RequestRedirect drops it; accept it unless a query must not reach the new address", NULL);
    if (upgrades(migration_case))
        return general(migration_case, CAUSE_REDIRECT_ORDER,
                       "clients arrive at the same place if the rows for https agree; accept it then", NULL);
    if (record->feature == FEATURE_WWW && same_status && text_ends(request->path, "/") &&
        text_equal(new->location, ARENA_JOIN(migration_case->arena, scheme_name(request->scheme), "://",
                                             record->found.server->host.text, request->path)))
        return general(migration_case, CAUSE_WWW_REDIRECT_DROPS_SLASH, KEEP_SLASH, NULL);
    const char *lines = suggest_redirect_yaml(migration_case);
    if (!lines)
        return particular(migration_case, causes[record->feature],
                          "no RequestRedirect can give that location or status; use an extension of your controller, "
                          "or let the backend redirect",
                          NULL);
    const char *advice = record->feature == FEATURE_WWW ? ARENA_JOIN(migration_case->arena, "give ", request->host.text,
                                                                     " a Route of its own with this rule")
                                                        : "use this rule";
    return particular(migration_case, causes[record->feature],
                      ARENA_JOIN(migration_case->arena, advice, old->status > 302 ? NEWER_STATUSES : ""), lines);
}

/* The Gateway serves what the Ingress did not. */
static struct migration_advice for_gain(const struct migration_case *migration_case)
{
    const struct ingress_result *record = migration_case->record;
    const struct answer *new = &migration_case->successor->answer;
    struct hostname name = migration_case->request->host.name;
    bool own_name = text_compare(new->hostname, record->reply.answer.hostname) == 0;
    if (record->reply.answer.verdict == VERDICT_CERT_MISMATCH)
        return general(migration_case, CAUSE_NO_CERTIFICATE, "nothing is lost; accept it", NULL);
    if (record->reply.answer.verdict == VERDICT_BACKEND_ERROR)
        return particular(migration_case, CAUSE_NO_SUCH_PORT,
                          "nothing is lost; accept it if the backend is meant to be reached", NULL);
    for (struct hostname above = hostname_parent(name); !record->found.server->number && above.length;
         above = hostname_parent(above)) {
        const struct server *server = wildcard_server(&migration_case->router->servers, above);
        if (server && text_compare(new->hostname, server->host.text) == 0)
            return (struct migration_advice){
                CAUSE_ONE_LABEL_WILDCARD, server->ingresses.items[0]->object.id, server_position(server),
                .fix = "no hostname of Gateway API stops at one label; list the names in its "
                       "place, or accept it if no deeper name leads here"};
    }
    if (!record->reply.answer.hostname)
        return (struct migration_advice){CAUSE_NO_INGRESS};
    if (upgrades(migration_case))
        return general(migration_case, CAUSE_UNMATCHED_NOW_REDIRECTED, "nothing is lost; accept it", NULL);
    return particular(migration_case, own_name ? CAUSE_NO_PATH_RULE : CAUSE_NO_HOST_FALLBACK,
                      own_name ? "narrow the matches of the Route to the paths of the Ingress"
                               : "give the host a listener of its own, to which the wider Route does not attach",
                      NULL);
}

static struct migration_advice for_guards(const struct migration_case *migration_case)
{
    const struct reply *old = &migration_case->record->reply;
    const char *advice = strstr(old->guards, "auth-tls-secret") && !strchr(old->guards, ',')
                             ? "validate clients in spec.tls.frontend of the Gateway, which holds for a whole port, "
                               "before this is served"
                             : "the standard channel of Gateway API has no authentication or address list; add a "
                               "policy of your controller before this is served";
    if (migration_case->successor->guards || migration_case->successor->filters)
        advice = "gwhost does not see what a policy or an extension lets through; check by hand that it is no more "
                 "than before, then accept it";
    return particular(migration_case, CAUSE_GUARDED, advice, NULL);
}

static struct migration_advice for_filters(const struct migration_case *migration_case)
{
    const struct filter_set *filters = migration_case->record->reply.filters;
    if (filters && !migration_case->record->reply.guards && !migration_case->successor->filters &&
        !ingress_controller_annotations(migration_case->router->controller, migration_case->record->rule->ingress)
             ->filters) {
        struct migration_advice advice = general(migration_case, CAUSE_CONTROLLER_SETTINGS, FIND_EQUIVALENT, NULL);
        advice.details[0] = filters->types;
        return advice;
    }
    if (!filters)
        return particular(migration_case, CAUSE_NO_SUCH_FILTER, "remove the filter from the Route, or accept it", NULL);
    return particular(migration_case, CAUSE_UNMODELLED_ANNOTATIONS,
                      list_has(filters->types, "backend-protocol")
                          ? "for HTTPS to the backend add a BackendTLSPolicy, and for gRPC set appProtocol: "
                            "kubernetes.io/h2c in the Service; then accept it"
                          : FIND_EQUIVALENT,
                      NULL);
}

static struct migration_advice for_rule(const struct migration_case *migration_case)
{
    const struct ingress_result *record = migration_case->record;
    const struct path_rule *rule = record->rule;
    const char *lines = suggest_rule_yaml(migration_case),
               *rewrite = rule_rewrite(migration_case->router->controller, rule, record->found.location->path);
    enum cause_kind cause = record->feature >= FEATURE_HEADER || record->reply.answer.backend_count > 1 ? CAUSE_CANARY
                            : record->feature == FEATURE_OPEN_END                ? CAUSE_UNANCHORED_PATH
                            : rewrite && (migration_case->aspects & ASPECT_PATH) ? CAUSE_REWRITE
                            : migration_case->aspects & ASPECT_HOST              ? CAUSE_UPSTREAM_VHOST
                            : !rule->written                                     ? CAUSE_DEFAULT_BACKEND
                            : rule->upstream.written->port && rule->upstream.written->port != rule->upstream.port
                                ? CAUSE_TARGET_PORT
                            : record->found.alias && !migration_case->successor->answer.hostname ? CAUSE_SERVER_ALIAS
                            : record->found.server->regexes                                      ? CAUSE_LONGEST_REGEX
                                                                                                 : CAUSE_MATCHES_PATH;
    if (!lines)
        return particular(
            migration_case, cause,
            "no URLRewrite knows captures; use an extension of your controller, or one rule for each prefix", NULL);
    return particular(migration_case, cause,
                      strstr(lines, "RegularExpression")
                          ? "use this rule if clients depend on it; controllers differ in how they rank expressions"
                      : text_ends(rule->path, "/(.*)") || text_ends(rule->path, "/(.+)")
                          ? "use this rule, which also takes the prefix without its slash"
                          : "use this rule",
                      lines);
}

static struct migration_advice for_passthrough(const struct migration_case *migration_case)
{
    return particular(
        migration_case, CAUSE_PASSTHROUGH, "add this listener, and a TLSRoute for it with the same backend",
        arena_format(migration_case->arena,
                     "- name: passthrough\n  protocol: TLS\n  port: 443\n  hostname: %s\n  tls: {mode: Passthrough}\n",
                     yaml_scalar(migration_case->arena, migration_case->request->host.text)));
}

static struct migration_advice for_refusal_at_listener(const struct migration_case *migration_case)
{
    const struct ingress_result *record = migration_case->record;
    if (migration_case->successor->answer.verdict == VERDICT_NO_ROUTE)
        return particular(migration_case, CAUSE_SERVES_HTTPS_BY_DEFAULT,
                          "if clients use that, attach the Route to the HTTPS listener too", NULL);
    if (record->reply.terminates && !record->presented.ingress && !record->presented.secret)
        return general(migration_case, CAUSE_DEFAULT_CERTIFICATE,
                       "if that certificate is one that clients or a proxy in front accept, add an HTTPS listener with "
                       "it; else accept it",
                       NULL);
    if (migration_case->successor->answer.verdict != VERDICT_NO_LISTENER && record->reply.terminates)
        return particular(migration_case, CAUSE_HAS_CERTIFICATE, "give the listener a certificate that covers it",
                          NULL);
    return particular(migration_case, record->reply.terminates ? CAUSE_SERVES_HTTPS : CAUSE_SERVES_HTTP,
                      "add a listener for it, and attach the Route",
                      arena_format(migration_case->arena, "- name: %s\n  protocol: %s\n  port: %u\n  hostname: %s\n%s",
                                   record->reply.answer.listener, record->reply.answer.protocol,
                                   (unsigned)record->reply.answer.port,
                                   yaml_scalar(migration_case->arena, record->reply.answer.hostname),
                                   record->reply.terminates ? "  tls: {certificateRefs: [{name: SECRET}]}\n" : ""));
}

static struct migration_advice for_loss(const struct migration_case *migration_case)
{
    const struct ingress_result *record = migration_case->record;
    const struct answer *new = &migration_case->successor->answer;
    bool unheard = new->verdict != VERDICT_BACKEND_ERROR && !new->hostname;
    if (new->verdict == VERDICT_CERT_MISMATCH || new->verdict == VERDICT_SNI_MISMATCH ||
        (new->verdict == VERDICT_NO_LISTENER && record->feature != FEATURE_HTTPS) ||
        (unheard && record->reply.terminates && !record->presented.ingress))
        return hostname_is_any(record->found.server->host)
                   ? particular(migration_case, CAUSE_MATCHES_ALL_HOSTS,
                                "add a listener and a Route without a hostname", NULL)
                   : for_refusal_at_listener(migration_case);
    return record->reply.answer.location ? for_redirect(migration_case) : for_rule(migration_case);
}

static struct migration_advice for_difference(const struct migration_case *migration_case)
{
    const struct ingress_result *record = migration_case->record;
    const struct reply *old = &record->reply, *new = migration_case->successor;
    unsigned aspects = migration_case->aspects;
    if (!reply_served(old))
        return reply_served(new) ? for_gain(migration_case) : (struct migration_advice){0};
    if (record->feature == FEATURE_PASSTHROUGH && (new->terminates || !new->answer.route))
        return for_passthrough(migration_case);
    if (!record->path || (reply_served(new) && !aspects) || (new->uncertainty && !old->answer.location))
        return (struct migration_advice){0};
    /* A request that slips past its guard by its case is no harmless quirk. */
    if (record->feature == FEATURE_CASE && !(reply_served(new) && old->guards))
        return general(migration_case, CAUSE_IGNORES_CASE,
                       "Exact and PathPrefix heed case; accept it unless clients send such paths, for which a "
                       "RegularExpression that starts with (?i) would do",
                       NULL);
    if (!reply_served(new))
        return for_loss(migration_case);
    if (aspects == ASPECT_CERTIFICATE && new->terminates)
        return general(migration_case, CAUSE_OTHER_CERTIFICATES,
                       "accept it if the new ones cover the names, as gwhost-lint checks; or name the old Secrets in "
                       "certificateRefs, with a ReferenceGrant",
                       NULL);
    if (old->answer.location)
        return for_redirect(migration_case);
    if (upgrades(migration_case))
        return general(migration_case, CAUSE_HTTP_NOW_REDIRECTED,
                       "accept it if every client can follow; else attach the Route to the HTTP listener too", NULL);
    if (aspects & ASPECT_GUARDS && old->guards)
        return for_guards(migration_case);
    if (aspects & ~(unsigned)(ASPECT_FILTERS | ASPECT_GUARDS | ASPECT_CERTIFICATE))
        return for_rule(migration_case);
    return aspects & ASPECT_FILTERS ? for_filters(migration_case) : (struct migration_advice){0};
}

/* What is guarded is never said to be as on every host, and gets no lines, since they would open it to all. */
struct migration_advice migration_advice_find(const struct migration_case *migration_case)
{
    const char *guards = migration_case->record->reply.guards;
    struct migration_advice advice = for_difference(migration_case);
    bool opens = advice.yaml || (!reply_served(migration_case->successor) && !advice.general);
    if (!guards || migration_case->successor->guards || !opens)
        return advice;
    struct migration_advice guarded =
        particular(migration_case, advice.cause,
                   ARENA_JOIN(migration_case->arena, "it is under ", guards,
                              ", so add a policy of your controller first, and then its Route"),
                   NULL);
    memcpy(guarded.details, advice.details, sizeof guarded.details);
    return guarded;
}
