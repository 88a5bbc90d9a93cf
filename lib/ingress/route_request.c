#include "ingress/route_request.h"

#include "base/text.h"

enum { MOVED_PERMANENTLY = 301, FOUND = 302, PERMANENT_REDIRECT = 308 };

/* One request on its way. */
struct visit {
    struct ingress_router *router;
    const struct ingress_controller *controller;
    struct arena *arena;
    const struct request *request;
    bool secure;
    const char *scheme;
    struct ingress_result *record;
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

static void uncertainty(struct visit *visit, const char *why)
{
    visit->reply->uncertainty = visit->reply->uncertainty ? visit->reply->uncertainty : why;
    visit->reply->answer.uncertain |= why != NULL;
}

/* Settles which rule answers, and by which quirk. */
static void credit(struct visit *visit, const struct path_rule *rule, enum nginx_feature feature)
{
    struct answer *answer = &visit->reply->answer;
    visit->record->rule = rule;
    visit->record->feature = feature;
    visit->reply->match = &rule->identities[feature];
    answer->verdict = VERDICT_MATCH;
    answer->route = rule->ingress ? &rule->ingress->object : NULL;
    answer->rule = rule->number;
    answer->source = rule->ingress ? object_position(answer->route, rule->mark) : (struct position){0};
}

static void redirect(struct visit *visit, const struct ingress *ingress, enum nginx_key key, uint32_t status,
                     const char *location)
{
    struct answer *answer = &visit->reply->answer;
    answer->status = (uint16_t)status;
    answer->location = location;
    visit->reply->drops_query = key == NGINX_APP_ROOT || key == NGINX_PERMANENT || key == NGINX_TEMPORAL;
    visit->record->annotation = ingress ? nginx_pair(&ingress->nginx, key) : NULL;
    if (!visit->record->annotation)
        return;
    answer->rule = answer->route == &ingress->object ? answer->rule : -1;
    answer->route = &ingress->object;
    answer->source = object_position(answer->route, visit->record->annotation->mark);
}

/* The path and the query, as they were sent. Two of the redirects drop a final slash. */
static const char *target_of(const struct visit *visit, bool keep_slash)
{
    const struct request *request = visit->request;
    char *target = request->query ? arena_format(visit->arena, "%s?%s", request->path, request->query)
                                  : arena_string(visit->arena, request->path);
    if (!keep_slash && text_ends(target, "/"))
        target[strlen(target) - 1] = '\0';
    return target;
}

static uint32_t usual_status(const struct ingress_controller *controller)
{
    uint32_t status = nginx_number(ingress_controller_setting(controller, "http-redirect-code"), MOVED_PERMANENTLY,
                                   PERMANENT_REDIRECT, 0);
    return status == 301 || status == 302 || status == 307 ? status : PERMANENT_REDIRECT;
}

static const char *expand_url(const struct visit *visit, const char *url)
{
    const char *const variables[][2] = {
        {"$scheme", visit->scheme}, {"$host", visit->request->host.text}, {"$request_uri", target_of(visit, true)}};
    struct buffer text = {0};
    while (*url) {
        size_t i = 0;
        while (i < COUNT_OF(variables) && !text_starts(url, variables[i][0]))
            i++;
        buffer_append(&text, i < COUNT_OF(variables) ? variables[i][1] : url,
                      i < COUNT_OF(variables) ? strlen(variables[i][1]) : 1);
        url += i < COUNT_OF(variables) ? strlen(variables[i][0]) : 1;
    }
    return buffer_finish(&text, visit->arena);
}

static bool redirect_by_annotation(struct visit *visit, const struct path_rule *rule)
{
    const struct nginx_annotations *nginx =
        ingress_controller_annotations(visit->controller, rule->plain ? NULL : rule->ingress);
    enum nginx_key key = nginx_text(nginx, NGINX_TEMPORAL) ? NGINX_TEMPORAL : NGINX_PERMANENT;
    if (!nginx_text(nginx, key))
        return false;
    credit(visit, rule, FEATURE_REDIRECT);
    redirect(visit, rule->ingress, key,
             key == NGINX_TEMPORAL
                 ? nginx_number(nginx_text(nginx, NGINX_TEMPORAL_CODE), 0, PERMANENT_REDIRECT, FOUND)
                 : nginx_number(nginx_text(nginx, NGINX_PERMANENT_CODE), 0, PERMANENT_REDIRECT, MOVED_PERMANENTLY),
             expand_url(visit, nginx_text(nginx, key)));
    return true;
}

/* Whether the path of a rule starts with one of a setting's list. */
static bool is_exempt(const struct ingress_controller *controller, const char *key,
                      const struct nginx_location *location)
{
    const char *list = ingress_controller_setting(controller, key), *start = NULL;
    list = list ? list : "/.well-known/acme-challenge";
    for (size_t length = 0; list_next(&list, &start, &length);)
        if (strncmp(location->path, start, length) == 0)
            return true;
    return false;
}

static bool flag_or_setting(const struct visit *visit, const struct path_rule *rule, enum nginx_key key,
                            const char *setting, bool otherwise)
{
    return nginx_flag(&rule->ingress->nginx, key,
                      nginx_truth(ingress_controller_setting(visit->controller, setting), otherwise));
}

static bool redirect_to_https(struct visit *visit, const struct nginx_location *location)
{
    const struct path_rule *rule = location->rule;
    struct ingress_result *record = visit->record;
    const char *forwarded = nginx_truth(ingress_controller_setting(visit->controller, "use-forwarded-headers"), false)
                                ? request_header(visit->request, "x-forwarded-proto")
                                : NULL;
    if ((forwarded ? !text_equal(forwarded, "http") : visit->secure) || !visit->controller->nginx || !rule->ingress ||
        rule->plain || is_exempt(visit->controller, "no-tls-redirect-locations", location))
        return false;
    record->presented =
        certificate_choose(&visit->router->servers, visit->router->store, &record->found, visit->request->host.name);
    bool forced = flag_or_setting(visit, rule, NGINX_FORCE_SSL_REDIRECT, "force-ssl-redirect", false);
    if (!forced &&
        !(record->presented.ingress && flag_or_setting(visit, rule, NGINX_SSL_REDIRECT, "ssl-redirect", true)))
        return false;
    credit(visit, rule, FEATURE_HTTPS);
    redirect(visit, rule->ingress, forced ? NGINX_FORCE_SSL_REDIRECT : NGINX_SSL_REDIRECT,
             usual_status(visit->controller),
             ARENA_JOIN(visit->arena, "https://", visit->request->host.text,
                        target_of(visit, flag_or_setting(visit, rule, NGINX_PRESERVE_SLASH, "preserve-trailing-slash",
                                                         false))));
    return true;
}

static const char *guards_of(const struct visit *visit, const struct nginx_location *location)
{
    const struct nginx_annotations *nginx = ingress_controller_annotations(visit->controller, location->rule->ingress);
    const struct ingress *client_ca = visit->record->found.server->client_ca;
    const char *verify = client_ca ? nginx_text(&client_ca->nginx, NGINX_CLIENT_VERIFY) : NULL;
    struct buffer text = {0};
    if (nginx->guards)
        buffer_add(&text, nginx->guards);
    if (client_ca && (!verify || text_equal(verify, "on")))
        buffer_join(&text, ", ", "auth-tls-secret");
    for (size_t i = 0; i < visit->controller->config.count; i++) {
        const struct pair *pair = &visit->controller->config.items[i];
        if (*pair->value && nginx_setting_guards(pair->key) &&
            !(text_equal(pair->key, "global-auth-url") &&
              (!nginx_flag(nginx, NGINX_GLOBAL_AUTH, true) ||
               is_exempt(visit->controller, "no-auth-locations", location))))
            buffer_join(&text, ", ", pair->key);
    }
    return text.length ? buffer_finish(&text, visit->arena) : NULL;
}

/* The controller's own count only where they have an effect. */
static const struct filter_set *filters_of(const struct visit *visit, const struct nginx_annotations *nginx)
{
    const struct filter_set *own = nginx->filters;
    struct filter_set all = visit->controller->filters;
    if (!all.text || (!all.types && !visit->reply->guards))
        return own;
    if (own && all.types)
        all.types = ARENA_JOIN(visit->arena, own->types, ", ", all.types);
    else if (!all.types)
        all.types = own && text_compare(own->types, nginx->guards) != 0 ? own->types : visit->reply->guards;
    all.text = ARENA_JOIN(visit->arena, own ? own->text : "", all.text);
    return arena_duplicate(visit->arena, &all, sizeof all);
}

static void add_backend(struct visit *visit, struct answer_backend *backends, const struct upstream *upstream,
                        uint32_t weight, struct forwarded sent)
{
    const struct ingress_backend *written = upstream->written;
    struct reply *reply = visit->reply;
    backends[reply->answer.backend_count++] =
        (struct answer_backend){written->target, weight, upstream->port, upstream->state, upstream->seen, sent};
    if (!backend_unusable(upstream->state))
        reply->answer.verdict = VERDICT_MATCH;
    if (!upstream->port && !written->resource && !backend_unusable(upstream->state) && !reply->uncertainty)
        reply->uncertainty =
            arena_format(visit->arena, "the port %s of %s is not known without the Service",
                         written->port_name ? written->port_name : "", reference_id(visit->arena, &written->target));
}

static void pass_on(struct visit *visit, const struct path_rule *rule, struct forwarded sent)
{
    struct answer *answer = &visit->reply->answer;
    struct answer_backend *backends = ARENA_NEW(visit->arena, struct answer_backend, 2);
    uint32_t weights[2] = {1, 0};
    if (rule->canary && sent.path)
        canary_weights(rule->canary, visit->record->feature, weights);
    answer->verdict = VERDICT_BACKEND_ERROR;
    answer->backends = backends;
    if (weights[0])
        add_backend(visit, backends, &rule->upstream, weights[1] ? weights[0] : 1, sent);
    if (weights[1])
        add_backend(visit, backends, &rule->canary->upstream, weights[0] ? weights[1] : 1, sent);
    answer->forwarded = answer->verdict == VERDICT_MATCH ? sent : (struct forwarded){0};
}

static void forward(struct visit *visit, const struct nginx_location *location, const char *rewritten)
{
    const struct path_rule *rule = location->rule;
    const struct nginx_annotations *nginx = ingress_controller_annotations(visit->controller, rule->ingress);
    const char *host = nginx_text(nginx, NGINX_UPSTREAM_HOST);
    struct canary_step step = rule->canary
                                  ? canary_decide(&visit->router->locator, visit->arena, rule->canary, visit->request)
                                  : (struct canary_step){0};
    credit(visit, rule, step.feature ? step.feature : visit->record->found.feature);
    if (step.feature)
        visit->reply->match_spec.headers =
            (struct conditions){arena_duplicate(visit->arena, &step.condition, sizeof step.condition), 1};
    visit->reply->guards = guards_of(visit, location);
    visit->reply->filters = filters_of(visit, nginx);
    if (rewritten && *rewritten != '/') /* nginx answers 500 for an empty one, and sends any other as it is */
        uncertainty(visit, "the rewrite-target gives a path that does not start with a slash");
    pass_on(visit, rule,
            (struct forwarded){rewritten ? rewritten : visit->request->path, host ? host : visit->request->host.text});
}

/* Where the controller's own default backend is the user's, it gets what no Ingress takes. */
static void miss(struct visit *visit)
{
    const struct nginx_settings *flags = visit->controller->flags;
    visit->reply->match_spec = (struct match_spec){0};
    if (flags && flags->backend.name)
        visit->reply->answer.detail =
            arena_format(visit->arena, "no rule takes it, so the controller's default backend %s answers",
                         reference_id(visit->arena, &flags->backend));
}

static void serve_location(struct visit *visit, const struct nginx_location *location)
{
    struct ingress_result *record = visit->record;
    const struct request *request = visit->request;
    const char *rewritten = path_rewritten(&visit->router->locator, visit->arena, location, record->path);
    const char *query = request->query ? arena_format(visit->arena, "?%s", request->query) : "";
    const char *path = location->rule->path;
    enum nginx_feature feature = record->found.feature;
    visit->reply->match_spec = rule_match_spec(record->found.server, location->rule);
    if (feature == FEATURE_CASE || feature == FEATURE_OPEN_END) /* These phrases are in stored fingerprints. */
        visit->reply->match_spec = (struct match_spec){
            PATH_REGEX, path,
            .description = arena_format(
                visit->arena, feature == FEATURE_CASE ? "%s in another case" : "other paths that start with %s", path)};
    uncertainty(visit, location->rule->uncertainty);
    if (feature == FEATURE_SLASH) {
        credit(visit, location->rule, FEATURE_SLASH);
        visit->reply->match_spec = (struct match_spec){
            PATH_EXACT, .path = arena_text(visit->arena, location->path, strlen(location->path) - 1)};
        redirect(visit, NULL, NGINX_OTHER, MOVED_PERMANENTLY,
                 arena_format(visit->arena, "%s://%s%s%s", visit->scheme, request->host.text, location->path, query));
    } else if (redirect_by_annotation(visit, location->rule)) {
        return;
    } else if (rewritten && (text_starts(rewritten, "http://") || text_starts(rewritten, "https://"))) {
        credit(visit, location->rule, FEATURE_REDIRECT);
        redirect(visit, location->rule->ingress, NGINX_REWRITE, FOUND,
                 ARENA_JOIN(visit->arena, rewritten, query[0] && query[1] ? query : ""));
    } else if (!redirect_to_https(visit, location)) {
        if (location->rule->upstream.written && !record->found.own)
            forward(visit, location, rewritten);
        else
            miss(visit);
    }
}

static void serve_path(struct visit *visit)
{
    struct ingress_result *record = visit->record;
    const struct server *server = record->found.server;
    const struct request *request = visit->request;
    record->path = path_as_matched(visit->controller, visit->arena, request->path);
    if (record->found.alias && record->found.alias->www) {
        credit(visit, server->rules.items[0], FEATURE_WWW);
        visit->reply->match_spec = (struct match_spec){PATH_PREFIX, .path = "/"};
        redirect(visit, server->www, NGINX_WWW, usual_status(visit->controller),
                 arena_format(visit->arena, "%s://%s:%u%s", visit->scheme, server->host.text,
                              (unsigned)visit->reply->answer.port, target_of(visit, false)));
    } else if (server->app_root && text_equal(record->path, "/")) {
        credit(visit, server->rules.items[0], FEATURE_APP_ROOT);
        visit->reply->match_spec = (struct match_spec){PATH_EXACT, .path = "/"};
        redirect(visit, server->app_root, NGINX_APP_ROOT, FOUND,
                 arena_format(visit->arena, "%s://%s%s", visit->scheme, request->host.text,
                              nginx_text(&server->app_root->nginx, NGINX_APP_ROOT)));
    } else {
        locate_path(&visit->router->locator, visit->arena, record->path, &record->found);
        uncertainty(visit, record->found.uncertainty);
        serve_location(visit, record->found.location);
    }
}

/* Without a path, the first rule that has a backend stands for the host. */
static void serve_name(struct visit *visit)
{
    const struct server *server = visit->record->found.server;
    for (size_t i = 0; i < server->rules.count; i++) {
        if (!server->rules.items[i]->upstream.written)
            continue;
        credit(visit, server->rules.items[i], FEATURE_NONE);
        pass_on(visit, server->rules.items[i], (struct forwarded){0});
        return;
    }
}

static void pass_through(struct visit *visit)
{
    const struct server *server = visit->record->found.server;
    const struct nginx_settings *flags = visit->controller->flags;
    visit->reply->answer.protocol = "TLS";
    visit->reply->answer.sni_match = TRISTATE_YES;
    visit->record->annotation = nginx_pair(&server->passthrough->nginx, NGINX_PASSTHROUGH);
    credit(visit, server->rules.items[0], FEATURE_PASSTHROUGH);
    pass_on(visit, server->rules.items[0], (struct forwarded){0});
    if (!visit->reply->uncertainty && (!flags || !flags->passthrough))
        visit->reply->uncertainty =
            "the input does not show that the controller runs with --enable-ssl-passthrough; add its workload";
}

/* False if the request gets no further. */
static bool shake_hands(struct visit *visit, bool *listens)
{
    struct ingress_result *record = visit->record;
    struct hostname sni = visit->request->sni.name;
    struct server_match by_sni =
        hostname_equal(sni, visit->request->host.name) ? record->found : locate_host(&visit->router->locator, sni);
    if (server_passes_through(&by_sni, sni)) {
        record->found = by_sni;
        pass_through(visit);
        return false;
    }
    record->presented = certificate_choose(&visit->router->servers, visit->router->store, &by_sni, sni);
    *listens = visit->controller->nginx || record->presented.ingress || visit->reply->uncertainty;
    visit->reply->terminates = true;
    visit->reply->certificate = record->presented.secret ? reference_id(visit->arena, record->presented.secret) : NULL;
    visit->reply->certificate_seen = record->presented.seen != NULL;
    visit->reply->answer.sni_match = record->presented.fits;
    if (record->presented.fits == TRISTATE_NO && !hostname_is_any(sni) && visit->reply->answer.hostname)
        visit->reply->answer.verdict = VERDICT_CERT_MISMATCH;
    return *listens && visit->reply->answer.verdict != VERDICT_CERT_MISMATCH;
}

bool ingress_router_route(struct ingress_router *router, struct arena *arena, const struct request *request,
                          bool secure, struct ingress_result *record)
{
    const struct ingress_controller *controller = router->controller;
    struct visit visit = {router, controller,    arena, request, secure, secure ? "https" : "http",
                          record, &record->reply};
    *record = (struct ingress_result){.found = locate_host(&router->locator, request->host.name)};
    const struct server *server = record->found.server;
    bool listens = true;
    record->reply = (struct reply){{VERDICT_NO_ROUTE, TRISTATE_UNKNOWN,
                                    server->ingresses.count ? TRISTATE_YES : TRISTATE_NO, controller->topology->cluster,
                                    controller->nginx ? "ingress-nginx" : "spec", NULL, controller->id, visit.scheme,
                                    secure ? "HTTPS" : "HTTP", scheme_default_port(secure ? SCHEME_HTTPS : SCHEME_HTTP),
                                    record->found.alias       ? record->found.alias->name
                                    : server->ingresses.count ? server->host.text
                                                              : NULL,
                                    .rule = -1},
                                   .frontend = controller->id,
                                   .controller_seen = controller->seen};
    uncertainty(&visit, server->uncertainty);
    uncertainty(&visit, server->ingresses.count ? controller->uncertainty : NULL);
    if (!secure || shake_hands(&visit, &listens))
        (request_is_http(request) ? serve_path : serve_name)(&visit);
    return listens;
}
