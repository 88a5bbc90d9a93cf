#include "ingress/route_request.h"

#include "base/text.h"

enum { MOVED_PERMANENTLY = 301, FOUND = 302, PERMANENT_REDIRECT = 308 };

/* The state of routing one request. */
struct routing {
    struct ingress_router *router;
    const struct ingress_controller *controller;
    struct arena *arena;
    const struct request *request;
    bool secure;
    const char *scheme;
    struct ingress_result *result;
    struct reply *reply;
};

void ingress_router_start(struct ingress_router *router, const struct ingress_controller *controller,
                          struct certificate_store *store, struct arena *arena, diagnostic_vector *diagnostics)
{
    *router = (struct ingress_router){controller, .locator = {&router->servers, .arena = arena}, .store = store};
    server_table_build(&router->servers, controller, arena, diagnostics);
    locator_start(&router->locator, diagnostics);
}

void ingress_router_free(struct ingress_router *router)
{
    regex_cache_free(&router->locator.regexes);
    server_table_free(&router->servers);
}

bool server_passes_through(const struct server_match *found, struct hostname name)
{
    return found->server->passthrough && !hostname_is_any(name) && hostname_equal(found->server->host, name) &&
           found->server->rules.items[0]->upstream.written;
}

struct match_spec rule_match_spec(const struct server *server, const struct path_rule *rule)
{
    bool regex = server->regexes && !path_is_literal(rule->path);
    return (struct match_spec){regex ? PATH_REGEX : rule->exact ? PATH_EXACT : PATH_PREFIX, .path = rule->path};
}

static void set_uncertainty(struct routing *routing, const char *why)
{
    routing->reply->uncertainty = routing->reply->uncertainty ? routing->reply->uncertainty : why;
    routing->reply->answer.uncertain |= why != NULL;
}

/* Records which rule answers, and through which feature. */
static void choose_rule(struct routing *routing, const struct path_rule *rule, enum nginx_feature feature)
{
    struct answer *answer = &routing->reply->answer;
    routing->result->rule = rule;
    routing->result->feature = feature;
    routing->reply->match = &rule->identities[feature];
    answer->verdict = VERDICT_MATCH;
    answer->route = rule->ingress ? &rule->ingress->object : NULL;
    answer->rule = rule->number;
    answer->source = rule->ingress ? object_position(answer->route, rule->mark) : (struct position){0};
}

static void redirect(struct routing *routing, const struct ingress *ingress, enum nginx_key key, uint32_t status,
                     const char *location)
{
    struct answer *answer = &routing->reply->answer;
    answer->status = (uint16_t)status;
    answer->location = location;
    routing->reply->drops_query = key == NGINX_APP_ROOT || key == NGINX_PERMANENT || key == NGINX_TEMPORAL;
    routing->result->annotation = ingress ? nginx_pair(&ingress->nginx, key) : NULL;
    if (!routing->result->annotation)
        return;
    answer->rule = answer->route == &ingress->object ? answer->rule : -1;
    answer->route = &ingress->object;
    answer->source = object_position(answer->route, routing->result->annotation->mark);
}

/* The path and the query, as they were sent. Two of the redirects drop a final slash. */
static const char *target_of(const struct routing *routing, bool keep_slash)
{
    const struct request *request = routing->request;
    char *target = request->query ? arena_format(routing->arena, "%s?%s", request->path, request->query)
                                  : arena_string(routing->arena, request->path);
    if (!keep_slash && text_ends(target, "/"))
        target[strlen(target) - 1] = '\0';
    return target;
}

static uint32_t redirect_status(const struct ingress_controller *controller)
{
    uint32_t status =
        nginx_number(controller_setting(controller, "http-redirect-code"), MOVED_PERMANENTLY, PERMANENT_REDIRECT, 0);
    return status == 301 || status == 302 || status == 307 ? status : PERMANENT_REDIRECT;
}

static const char *expand_url(const struct routing *routing, const char *url)
{
    const char *const variables[][2] = {{"$scheme", routing->scheme},
                                        {"$host", routing->request->host.text},
                                        {"$request_uri", target_of(routing, true)}};
    struct buffer text = {0};
    while (*url) {
        size_t i = 0;
        while (i < COUNT_OF(variables) && !text_starts(url, variables[i][0]))
            i++;
        buffer_append(&text, i < COUNT_OF(variables) ? variables[i][1] : url,
                      i < COUNT_OF(variables) ? strlen(variables[i][1]) : 1);
        url += i < COUNT_OF(variables) ? strlen(variables[i][0]) : 1;
    }
    return buffer_finish(&text, routing->arena);
}

static bool redirect_by_annotation(struct routing *routing, const struct path_rule *rule)
{
    const struct nginx_annotations *nginx =
        ingress_annotations(routing->controller, rule->plain ? NULL : rule->ingress);
    enum nginx_key key = nginx_text(nginx, NGINX_TEMPORAL) ? NGINX_TEMPORAL : NGINX_PERMANENT;
    if (!nginx_text(nginx, key))
        return false;
    choose_rule(routing, rule, FEATURE_REDIRECT);
    redirect(routing, rule->ingress, key,
             key == NGINX_TEMPORAL
                 ? nginx_number(nginx_text(nginx, NGINX_TEMPORAL_CODE), 0, PERMANENT_REDIRECT, FOUND)
                 : nginx_number(nginx_text(nginx, NGINX_PERMANENT_CODE), 0, PERMANENT_REDIRECT, MOVED_PERMANENTLY),
             expand_url(routing, nginx_text(nginx, key)));
    return true;
}

/* Whether the location starts with one of the paths that a setting lists. */
static bool is_exempt(const struct ingress_controller *controller, const char *key,
                      const struct nginx_location *location)
{
    const char *list = controller_setting(controller, key), *start = NULL;
    list = list ? list : "/.well-known/acme-challenge";
    for (size_t length = 0; list_next(&list, &start, &length);)
        if (strncmp(location->path, start, length) == 0)
            return true;
    return false;
}

static bool flag_or_setting(const struct routing *routing, const struct path_rule *rule, enum nginx_key key,
                            const char *setting, bool otherwise)
{
    return nginx_flag(&rule->ingress->nginx, key,
                      nginx_parse_bool(controller_setting(routing->controller, setting), otherwise));
}

static bool redirect_to_https(struct routing *routing, const struct nginx_location *location)
{
    const struct path_rule *rule = location->rule;
    struct ingress_result *result = routing->result;
    const char *forwarded = nginx_parse_bool(controller_setting(routing->controller, "use-forwarded-headers"), false)
                                ? request_header(routing->request, "x-forwarded-proto")
                                : NULL;
    if ((forwarded ? !text_equal(forwarded, "http") : routing->secure) || !routing->controller->nginx ||
        !rule->ingress || rule->plain || is_exempt(routing->controller, "no-tls-redirect-locations", location))
        return false;
    result->certificate = certificate_choose(&routing->router->servers, routing->router->store, &result->found,
                                             routing->request->host.name);
    bool forced = flag_or_setting(routing, rule, NGINX_FORCE_SSL_REDIRECT, "force-ssl-redirect", false);
    if (!forced &&
        !(result->certificate.ingress && flag_or_setting(routing, rule, NGINX_SSL_REDIRECT, "ssl-redirect", true)))
        return false;
    choose_rule(routing, rule, FEATURE_HTTPS);
    redirect(routing, rule->ingress, forced ? NGINX_FORCE_SSL_REDIRECT : NGINX_SSL_REDIRECT,
             redirect_status(routing->controller),
             ARENA_JOIN(routing->arena, "https://", routing->request->host.text,
                        target_of(routing, flag_or_setting(routing, rule, NGINX_PRESERVE_SLASH,
                                                           "preserve-trailing-slash", false))));
    return true;
}

static const char *guards_of(const struct routing *routing, const struct nginx_location *location)
{
    const struct nginx_annotations *nginx = ingress_annotations(routing->controller, location->rule->ingress);
    const struct ingress *client_ca = routing->result->found.server->client_ca;
    const char *verify = client_ca ? nginx_text(&client_ca->nginx, NGINX_CLIENT_VERIFY) : NULL;
    struct buffer text = {0};
    if (nginx->guards)
        buffer_add(&text, nginx->guards);
    if (client_ca && (!verify || text_equal(verify, "on")))
        buffer_join(&text, ", ", "auth-tls-secret");
    for (size_t i = 0; i < routing->controller->config.count; i++) {
        const struct pair *pair = &routing->controller->config.items[i];
        if (*pair->value && nginx_setting_guards(pair->key) &&
            !(text_equal(pair->key, "global-auth-url") &&
              (!nginx_flag(nginx, NGINX_GLOBAL_AUTH, true) ||
               is_exempt(routing->controller, "no-auth-locations", location))))
            buffer_join(&text, ", ", pair->key);
    }
    return text.length ? buffer_finish(&text, routing->arena) : NULL;
}

/* The controller's filters count only where they have an effect. The text goes into stored fingerprints. */
static const struct filter_set *filters_of(const struct routing *routing, const struct nginx_annotations *nginx)
{
    const struct filter_set *own = nginx->filters;
    struct filter_set all = routing->controller->filters;
    if (!all.text || (!all.types && !routing->reply->guards))
        return own;
    if (own && all.types)
        all.types = ARENA_JOIN(routing->arena, own->types, ", ", all.types);
    else if (!all.types)
        all.types = own && text_compare(own->types, nginx->guards) != 0 ? own->types : routing->reply->guards;
    all.text = ARENA_JOIN(routing->arena, own ? own->text : "", all.text);
    return arena_duplicate(routing->arena, &all, sizeof all);
}

static void add_backend(struct routing *routing, struct answer_backend *backends, const struct upstream *upstream,
                        uint32_t weight, struct forwarded sent)
{
    const struct ingress_backend *written = upstream->written;
    struct reply *reply = routing->reply;
    backends[reply->answer.backend_count++] =
        (struct answer_backend){written->target, weight, upstream->port, upstream->state, upstream->seen, sent};
    if (!backend_unusable(upstream->state))
        reply->answer.verdict = VERDICT_MATCH;
    if (!upstream->port && !written->resource && !backend_unusable(upstream->state) && !reply->uncertainty) {
        reply->uncertainty =
            arena_format(routing->arena, "the port %s of %s is not known without the Service",
                         written->port_name ? written->port_name : "", reference_id(routing->arena, &written->target));
        reply->only_port_uncertain = true;
    }
}

static void send_to_backends(struct routing *routing, const struct path_rule *rule, struct forwarded sent)
{
    struct answer *answer = &routing->reply->answer;
    struct answer_backend *backends = ARENA_NEW(routing->arena, struct answer_backend, 2);
    uint32_t weights[2] = {1, 0};
    if (rule->canary && sent.path)
        canary_weights(rule->canary, routing->result->feature, weights);
    answer->verdict = VERDICT_BACKEND_ERROR;
    answer->backends = backends;
    if (weights[0])
        add_backend(routing, backends, &rule->upstream, weights[1] ? weights[0] : 1, sent);
    if (weights[1])
        add_backend(routing, backends, &rule->canary->upstream, weights[0] ? weights[1] : 1, sent);
    answer->forwarded = answer->verdict == VERDICT_MATCH ? sent : (struct forwarded){0};
}

static void forward(struct routing *routing, const struct nginx_location *location, const char *rewritten)
{
    const struct path_rule *rule = location->rule;
    const struct nginx_annotations *nginx = ingress_annotations(routing->controller, rule->ingress);
    const char *host = nginx_text(nginx, NGINX_UPSTREAM_HOST);
    struct canary_test test =
        rule->canary ? canary_decide(&routing->router->locator, routing->arena, rule->canary, routing->request)
                     : (struct canary_test){0};
    choose_rule(routing, rule, test.feature ? test.feature : routing->result->found.feature);
    if (test.feature)
        routing->reply->match_spec.headers =
            (struct conditions){arena_duplicate(routing->arena, &test.condition, sizeof test.condition), 1};
    routing->reply->guards = guards_of(routing, location);
    routing->reply->filters = filters_of(routing, nginx);
    if (rewritten && *rewritten != '/') /* nginx answers 500 for an empty one, and sends any other as it is */
        set_uncertainty(routing, "the rewrite-target gives a path that does not start with a slash");
    send_to_backends(
        routing, rule,
        (struct forwarded){rewritten ? rewritten : routing->request->path, host ? host : routing->request->host.text});
}

/* If the controller has a custom default backend, that gets what no Ingress matches. */
static void no_backend(struct routing *routing)
{
    const struct nginx_settings *flags = routing->controller->flags;
    routing->reply->match_spec = (struct match_spec){0};
    if (flags && flags->backend.name)
        routing->reply->answer.detail =
            arena_format(routing->arena, "no rule matches, so the controller's default backend %s answers",
                         reference_id(routing->arena, &flags->backend));
}

static void serve_location(struct routing *routing, const struct nginx_location *location)
{
    struct ingress_result *result = routing->result;
    const struct request *request = routing->request;
    const char *rewritten = path_rewritten(&routing->router->locator, routing->arena, location, result->path);
    const char *query = request->query ? arena_format(routing->arena, "?%s", request->query) : "";
    const char *path = location->rule->path;
    enum nginx_feature feature = result->found.feature;
    routing->reply->match_spec = rule_match_spec(result->found.server, location->rule);
    if (feature == FEATURE_CASE || feature == FEATURE_UNANCHORED) /* These phrases are in stored fingerprints. */
        routing->reply->match_spec = (struct match_spec){
            PATH_REGEX, path,
            .description =
                arena_format(routing->arena,
                             feature == FEATURE_CASE ? "%s in another case" : "other paths that start with %s", path)};
    set_uncertainty(routing, location->rule->uncertainty);
    if (feature == FEATURE_SLASH) {
        choose_rule(routing, location->rule, FEATURE_SLASH);
        routing->reply->match_spec = (struct match_spec){
            PATH_EXACT, .path = arena_text(routing->arena, location->path, strlen(location->path) - 1)};
        redirect(
            routing, NULL, NGINX_OTHER, MOVED_PERMANENTLY,
            arena_format(routing->arena, "%s://%s%s%s", routing->scheme, request->host.text, location->path, query));
    } else if (redirect_by_annotation(routing, location->rule)) {
        return;
    } else if (rewritten && (text_starts(rewritten, "http://") || text_starts(rewritten, "https://"))) {
        choose_rule(routing, location->rule, FEATURE_REDIRECT);
        redirect(routing, location->rule->ingress, NGINX_REWRITE, FOUND,
                 ARENA_JOIN(routing->arena, rewritten, query[0] && query[1] ? query : ""));
    } else if (!redirect_to_https(routing, location)) {
        if (location->rule->upstream.written && !result->found.own)
            forward(routing, location, rewritten);
        else
            no_backend(routing);
    }
}

static void serve_path(struct routing *routing)
{
    struct ingress_result *result = routing->result;
    const struct server *server = result->found.server;
    const struct request *request = routing->request;
    result->path = path_as_matched(routing->controller, routing->arena, request->path);
    if (result->found.alias && result->found.alias->www) {
        choose_rule(routing, server->rules.items[0], FEATURE_WWW);
        routing->reply->match_spec = (struct match_spec){PATH_PREFIX, .path = "/"};
        redirect(routing, server->www, NGINX_WWW, redirect_status(routing->controller),
                 arena_format(routing->arena, "%s://%s:%u%s", routing->scheme, server->host.text,
                              (unsigned)routing->reply->answer.port, target_of(routing, false)));
    } else if (server->app_root && text_equal(result->path, "/")) {
        choose_rule(routing, server->rules.items[0], FEATURE_APP_ROOT);
        routing->reply->match_spec = (struct match_spec){PATH_EXACT, .path = "/"};
        redirect(routing, server->app_root, NGINX_APP_ROOT, FOUND,
                 arena_format(routing->arena, "%s://%s%s", routing->scheme, request->host.text,
                              nginx_text(&server->app_root->nginx, NGINX_APP_ROOT)));
    } else {
        locate_path(&routing->router->locator, routing->arena, result->path, &result->found);
        set_uncertainty(routing, result->found.uncertainty);
        serve_location(routing, result->found.location);
    }
}

/* Without a path, the first rule that has a backend represents the host. */
static void serve_name(struct routing *routing)
{
    const struct server *server = routing->result->found.server;
    for (size_t i = 0; i < server->rules.count; i++) {
        if (!server->rules.items[i]->upstream.written)
            continue;
        choose_rule(routing, server->rules.items[i], FEATURE_NONE);
        send_to_backends(routing, server->rules.items[i], (struct forwarded){0});
        return;
    }
}

static void pass_through(struct routing *routing)
{
    const struct server *server = routing->result->found.server;
    const struct nginx_settings *flags = routing->controller->flags;
    routing->reply->answer.protocol = "TLS";
    routing->reply->answer.sni_match = TRISTATE_YES;
    routing->result->annotation = nginx_pair(&server->passthrough->nginx, NGINX_PASSTHROUGH);
    choose_rule(routing, server->rules.items[0], FEATURE_PASSTHROUGH);
    send_to_backends(routing, server->rules.items[0], (struct forwarded){0});
    if (!routing->reply->uncertainty && (!flags || !flags->passthrough))
        routing->reply->uncertainty =
            "the input does not show that the controller runs with --enable-ssl-passthrough; add its workload";
}

/* False if the request gets no further. */
static bool tls_handshake(struct routing *routing, bool *listens)
{
    struct ingress_result *result = routing->result;
    struct hostname sni = routing->request->sni.name;
    struct server_match by_sni =
        hostname_equal(sni, routing->request->host.name) ? result->found : locate_host(&routing->router->locator, sni);
    if (server_passes_through(&by_sni, sni)) {
        result->found = by_sni;
        pass_through(routing);
        return false;
    }
    result->certificate = certificate_choose(&routing->router->servers, routing->router->store, &by_sni, sni);
    *listens = routing->controller->nginx || result->certificate.ingress || routing->reply->uncertainty;
    routing->reply->terminates = true;
    routing->reply->certificate =
        result->certificate.secret ? reference_id(routing->arena, result->certificate.secret) : NULL;
    routing->reply->certificate_seen = result->certificate.seen != NULL;
    routing->reply->answer.sni_match = result->certificate.fits;
    if (result->certificate.fits == TRISTATE_NO && !hostname_is_any(sni) && routing->reply->answer.hostname)
        routing->reply->answer.verdict = VERDICT_CERT_MISMATCH;
    return *listens && routing->reply->answer.verdict != VERDICT_CERT_MISMATCH;
}

bool ingress_router_route(struct ingress_router *router, struct arena *arena, const struct request *request,
                          bool secure, struct ingress_result *result)
{
    const struct ingress_controller *controller = router->controller;
    struct routing routing = {router, controller,    arena, request, secure, secure ? "https" : "http",
                              result, &result->reply};
    *result = (struct ingress_result){.found = locate_host(&router->locator, request->host.name)};
    const struct server *server = result->found.server;
    bool listens = true;
    result->reply = (struct reply){{VERDICT_NO_ROUTE, TRISTATE_UNKNOWN,
                                    server->ingresses.count ? TRISTATE_YES : TRISTATE_NO, controller->topology->cluster,
                                    controller->nginx ? "ingress-nginx" : "spec", NULL, controller->id, routing.scheme,
                                    secure ? "HTTPS" : "HTTP", scheme_default_port(secure ? SCHEME_HTTPS : SCHEME_HTTP),
                                    result->found.alias       ? result->found.alias->name
                                    : server->ingresses.count ? server->host.text
                                                              : NULL,
                                    .rule = -1},
                                   .frontend = controller->id,
                                   .controller_seen = controller->seen};
    set_uncertainty(&routing, server->uncertainty);
    set_uncertainty(&routing, server->ingresses.count ? controller->uncertainty : NULL);
    if (!secure || tls_handshake(&routing, &listens))
        (request_is_http(request) ? serve_path : serve_name)(&routing);
    return listens;
}
