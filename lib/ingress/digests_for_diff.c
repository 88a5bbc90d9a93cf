#include "ingress/digests_for_diff.h"

#include "base/text.h"
#include "base/variable_syntax.h"

static void add_ingress(struct digester *digester, const struct ingress *ingress)
{
    digester_text(digester, ingress->object.id);
    digester_text(digester, ingress->canonical);
}

struct digest hash_ingress(struct digester *digester, const struct ingress *ingress)
{
    add_ingress(digester, ingress);
    return digester_finish(digester);
}

static void add_upstream(struct digester *digester, const struct upstream *upstream)
{
    digester_number(digester, (uint64_t)upstream->port << 8 | (uint64_t)upstream->state << 1 | upstream->seen);
}

static void add_ingress_controller(struct digester *digester, const struct ingress_controller *controller)
{
    const struct nginx_settings *flags = controller->flags;
    digester_text(digester, controller->id);
    digester_text(digester, controller->uncertainty);
    digester_number(digester, controller->seen);
    digester_number(digester, (uint64_t)controller->nginx << 3 |
                                  (flags ? 4U | (unsigned)flags->passthrough << 1 | flags->incomplete : 0U));
    digester_text(digester, flags ? flags->certificate.namespace : NULL);
    digester_text(digester, flags ? flags->certificate.name : NULL);
    for (size_t i = 0; i < controller->config.count; i++) {
        digester_text(digester, controller->config.items[i].key);
        digester_text(digester, controller->config.items[i].value);
    }
}

struct digest hash_ingress_controller(struct digester *digester, const struct ingress_controller *controller)
{
    add_ingress_controller(digester, controller);
    return digester_finish(digester);
}

/* Each name of a certificate is compared separately, and is part of the digest of a server that may present it. */
static void add_certificate(struct ingress_router *router, struct digester *digester, const struct reference *secret,
                            struct map *certificates, host_digest_vector *host_digests)
{
    const struct secret_contents *contents = secret->name ? certificate_store_find(router->store, secret) : NULL;
    const struct certificate *certificate = contents ? contents->presented : NULL;
    void **known = certificate ? map_slot(certificates, certificate->source->id) : NULL;
    if (known && !*known) {
        struct digester names = {0};
        for (size_t i = 0; i < certificate->index.count; i++) {
            digester_text(&names, certificate->index.entries[i].text);
            VECTOR_PUSH(host_digests, (struct host_digest){suffix_entry_name(&certificate->index.entries[i])});
        }
        struct digest digest = digester_finish(&names);
        *known = arena_duplicate(router->locator.arena, &digest, sizeof digest);
        digester_free(&names);
    }
    digester_digest(digester, known ? *(const struct digest *)*known : (struct digest){0});
}

/* One path that has all that those of the server's requests have. */
static void add_paths(struct ingress_router *router, struct digester *digester, const struct server *server)
{
    struct arena scratch = {0};
    request_path path = {0};
    for (size_t i = 0; i < server->ingresses.count; i++)
        path_add_ingress(router->paths, &scratch, &path, &server->ingresses.items[i]->object, router->controller->id);
    for (size_t i = 0; i < server->rules.count; i++) {
        const struct path_rule *rule = server->rules.items[i];
        const struct upstream *const upstreams[] = {&rule->upstream, rule->canary ? &rule->canary->upstream : NULL};
        for (size_t j = 0; j < COUNT_OF(upstreams); j++)
            if (upstreams[j] && upstreams[j]->written && upstreams[j]->written->target.name)
                path_add_backend(router->paths, &scratch, &path, &upstreams[j]->written->target, upstreams[j]->port);
    }
    path_finish(router->paths, &scratch, &path);
    path_hash(&path, digester);
    arena_free(&scratch);
}

static void add_server(struct ingress_router *router, struct digester *digester, const struct server *server,
                       struct map *certificates, host_digest_vector *host_digests)
{
    add_ingress_controller(digester, router->controller);
    digester_text(digester, server->host.text);
    digester_text(digester, server->uncertainty);
    if (router->paths)
        add_paths(router, digester, server);
    if (router->controller->flags)
        add_certificate(router, digester, &router->controller->flags->certificate, certificates, host_digests);
    for (size_t i = 0; i < server->ingresses.count; i++) {
        add_ingress(digester, server->ingresses.items[i]);
        for (size_t j = 0; j < server->ingresses.items[i]->tls_count; j++)
            add_certificate(router, digester, &server->ingresses.items[i]->tls[j].secret, certificates, host_digests);
    }
    for (size_t i = 0; i < server->rules.count; i++) {
        const struct path_rule *rule = server->rules.items[i];
        add_upstream(digester, &rule->upstream);
        digester_text(digester, rule->uncertainty);
        if (!rule->canary)
            continue;
        add_ingress(digester, rule->canary->ingress);
        add_upstream(digester, &rule->canary->upstream);
    }
}

static void add_host_digests(host_digest_vector *host_digests, struct hostname name, struct digest digest)
{
    VECTOR_PUSH(host_digests,
                (struct host_digest){name, {SCHEME_HTTP, scheme_default_port(SCHEME_HTTP)}, digest, true});
    digest.words[1]++;
    VECTOR_PUSH(host_digests,
                (struct host_digest){name, {SCHEME_HTTPS, scheme_default_port(SCHEME_HTTPS)}, digest, true});
}

/* nginx matches the decoded path, but the requests that gwhost-diff tries have no percent-encoding. */
static const char *encoded_path(const struct ingress *ingress)
{
    for (const struct ingress_rule *rule = ingress->rules; rule && rule < ingress->rules + ingress->rule_count; rule++)
        for (size_t i = 0; i < rule->path_count; i++)
            for (const char *next = rule->paths[i].path; *next; next++)
                if ((*next <= ' ' || *next > '~' || ascii_among(*next, "%#")) && !variable_find(rule->paths[i].path))
                    return rule->paths[i].path;
    return NULL;
}

static void add_unknown(struct arena *arena, struct digester *digester, const struct ingress *ingress,
                        unknown_vector *unknowns)
{
    const struct object *object = &ingress->object;
    const char *aliases = nginx_text(&ingress->nginx, NGINX_SERVER_ALIAS), *encoded = encoded_path(ingress);
    const char *why =
        object->fault ? object_left_out(arena, object)
        : aliases && strchr(aliases, '~')
            ? arena_format(arena, "an alias of %s is a regex, whose names are not compared", object->id)
        : encoded
            ? arena_format(arena, "the path %s is not compared, since clients percent-encode a part of it", encoded)
        : object->has_variable ? object_variable_uncertainty(arena, object)
                               : ingress->nginx.uncertainty;
    if (!why)
        return;
    struct unknown unknown = object_unknown(object, hash_ingress(digester, ingress), why);
    unknown.first_hostname = ingress->rule_count ? ingress->rules->host.text : NULL;
    unknown.hostnames = ingress->names;
    VECTOR_PUSH(unknowns, unknown);
}

void ingress_router_summarize(struct ingress_router *router, struct routing_summary *summary)
{
    const struct server_table *servers = &router->servers;
    struct digester digester = {0};
    struct map certificates = {0};
    for (size_t i = 0; i < servers->all.count; i++) {
        struct server *server = servers->all.items[i];
        add_server(router, &digester, server, &certificates, &summary->host_digests);
        server->digest = digester_finish(&digester);
        if (server->ingresses.count)
            add_host_digests(&summary->host_digests, server->host, server->digest);
    }
    for (size_t i = 0; i < servers->aliases.count; i++) {
        const struct alias *alias = servers->aliases.items[i];
        digester_text(&digester, alias->name);
        digester_digest(&digester, alias->server->digest);
        struct digest digest = digester_finish(&digester);
        if (*alias->name != '~')
            add_host_digests(&summary->host_digests, hostname_of(alias->name), digest);
    }
    for (size_t i = 0; i < router->controller->ingresses.count; i++)
        add_unknown(router->locator.arena, &digester, router->controller->ingresses.items[i], &summary->unknowns);
    digester_free(&digester);
    map_free(&certificates);
}

struct collector {
    struct arena *arena;
    struct host_matches *host_matches;
    struct digest digest; /* of the last match */
    bool rewrites;
};

static void add_match_spec(struct collector *collector, struct match_spec match_spec)
{
    collector->digest.words[1]++;
    match_spec.digest = collector->digest;
    match_spec.rewrites = collector->rewrites;
    match_spec.path_flavour = match_spec.value_flavour = NGINX_FLAVOUR;
    VECTOR_PUSH(&collector->host_matches->match_specs, match_spec);
}

static void add_with_canary(struct collector *collector, struct match_spec match_spec, const struct canary *canary)
{
    struct canary_test *tests = canary ? ARENA_NEW(collector->arena, struct canary_test, CANARY_TESTS_MAX) : NULL;
    add_match_spec(collector, match_spec);
    for (size_t i = 0, count = canary ? canary_tests(canary, collector->arena, tests) : 0; i < count; i++) {
        match_spec.headers = (struct conditions){&tests[i].condition, 1};
        add_match_spec(collector, match_spec);
    }
}

/* A literal path that became a regex is added in both forms, to separate what only the regex matches. */
static void add_match_specs(struct collector *collector, const struct server *server)
{
    for (size_t i = 0; i < server->rules.count; i++) {
        const struct path_rule *rule = server->rules.items[i];
        struct match_spec match_spec = rule_match_spec(server, rule);
        if (match_spec.type != PATH_REGEX)
            add_with_canary(collector, match_spec, rule->canary);
        if (rule->exact && rule->path[1] && text_ends(rule->path, "/"))
            add_match_spec(collector, (struct match_spec){PATH_EXACT, .path = arena_text(collector->arena, rule->path,
                                                                                         strlen(rule->path) - 1)});
    }
    for (const struct nginx_location *location = server->locations.items;
         server->regexes && location < server->locations.items + server->locations.count; location++) {
        if (!location->path[1] && !location->rule->exact)
            continue;
        add_with_canary(collector, (struct match_spec){PATH_REGEX, .path = location->pattern}, location->rule->canary);
        add_match_spec(collector, (struct match_spec){PATH_REGEX, .path = location->case_sensitive});
    }
    if (server->app_root)
        add_match_spec(collector, (struct match_spec){PATH_EXACT, .path = "/"});
}

/* Whether an answer may have a new path, in a redirect or for a backend. */
static bool makes_paths(const struct ingress_controller *controller, const struct server *server,
                        const struct request *request)
{
    bool makes = server->regexes || server->www || request->scheme == SCHEME_HTTP;
    for (size_t i = 0; !makes && i < server->ingresses.count; i++)
        makes = nginx_text(&server->ingresses.items[i]->nginx, NGINX_PERMANENT) ||
                nginx_text(&server->ingresses.items[i]->nginx, NGINX_TEMPORAL);
    return makes && controller->nginx;
}

void ingress_router_add_matches(struct ingress_router *router, struct arena *arena, const struct request *request,
                                struct host_matches *host_matches)
{
    const struct server_table *servers = &router->servers;
    struct server_match found = locate_host(&router->locator, request->host.name);
    /* A wider host may give it a certificate and, if the API is followed, serve the paths that it lacks. */
    const struct server *const relevant[] = {found.server, wildcard_server(servers, request->host.name),
                                             router->controller->nginx ? NULL : servers->all.items[0]};
    digester_number(&host_matches->context, found.alias ? 1U + found.alias->www : 0U);
    for (size_t i = 0; i < COUNT_OF(relevant); i++) {
        if (!relevant[i] || (i && relevant[i] == found.server))
            continue;
        digester_digest(&host_matches->context, relevant[i]->digest);
        struct collector collector = {arena, host_matches, relevant[i]->digest,
                                      makes_paths(router->controller, relevant[i], request)};
        if (!i || !router->controller->nginx)
            add_match_specs(&collector, relevant[i]);
        if (!i && router->controller->nginx && !found.server->number && found.server->ingresses.count)
            add_match_spec(&collector, (struct match_spec){PATH_REGEX, .path = "^/(healthz|nginx_status)"});
    }
    host_matches->http |= request->scheme == SCHEME_HTTP || !server_passes_through(&found, request->host.name);
    host_matches->plain_paths_only = true;
}
