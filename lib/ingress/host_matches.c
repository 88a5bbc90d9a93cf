#include "ingress/host_matches.h"

#include "base/text.h"
#include "base/variable_syntax.h"

static void add_ingress(struct digester *digester, const struct ingress *ingress)
{
    digester_text(digester, ingress->object.id);
    digester_text(digester, ingress->canonical);
}

struct digest sign_ingress(struct digester *digester, const struct ingress *ingress)
{
    add_ingress(digester, ingress);
    return digester_finish(digester);
}

static void add_upstream(struct digester *digester, const struct upstream *upstream)
{
    digester_number(digester, (uint64_t)upstream->port << 8 | (uint64_t)upstream->state << 1 | upstream->seen);
}

static void add_front(struct digester *digester, const struct front *front)
{
    const struct nginx_settings *flags = front->flags;
    digester_text(digester, front->id);
    digester_text(digester, front->doubt);
    digester_number(digester, front->seen);
    digester_number(digester, (uint64_t)front->nginx << 3 |
                                  (flags ? 4U | (unsigned)flags->passthrough << 1 | flags->partial : 0U));
    digester_text(digester, flags ? flags->certificate.namespace : NULL);
    digester_text(digester, flags ? flags->certificate.name : NULL);
    for (size_t i = 0; i < front->config.count; i++) {
        digester_text(digester, front->config.items[i].key);
        digester_text(digester, front->config.items[i].value);
    }
}

struct digest sign_front(struct digester *digester, const struct front *front)
{
    add_front(digester, front);
    return digester_finish(digester);
}

/* The names of a certificate are told apart, and count towards the server that may present it. */
static void add_certificate(struct proxy *proxy, struct digester *digester, const struct reference *secret,
                            struct map *offered, offer_vector *offers)
{
    const struct supply *supply = secret->name ? certificate_store_find(proxy->store, secret) : NULL;
    const struct certificate *certificate = supply ? supply->presented : NULL;
    void **known = certificate ? map_slot(offered, certificate->source->id) : NULL;
    if (known && !*known) {
        struct digester names = {0};
        for (size_t i = 0; i < certificate->index.count; i++) {
            digester_text(&names, certificate->index.entries[i].text);
            VECTOR_PUSH(offers, (struct offer){suffix_entry_name(&certificate->index.entries[i])});
        }
        struct digest digest = digester_finish(&names);
        *known = arena_duplicate(proxy->locator.arena, &digest, sizeof digest);
        digester_free(&names);
    }
    digester_digest(digester, known ? *(const struct digest *)*known : (struct digest){0});
}

static void add_server(struct proxy *proxy, struct digester *digester, const struct server *server, struct map *offered,
                       offer_vector *offers)
{
    add_front(digester, proxy->front);
    digester_text(digester, server->host.text);
    digester_text(digester, server->doubt);
    if (proxy->front->flags)
        add_certificate(proxy, digester, &proxy->front->flags->certificate, offered, offers);
    for (size_t i = 0; i < server->ingresses.count; i++) {
        add_ingress(digester, server->ingresses.items[i]);
        for (size_t j = 0; j < server->ingresses.items[i]->tls_count; j++)
            add_certificate(proxy, digester, &server->ingresses.items[i]->tls[j].secret, offered, offers);
    }
    for (size_t i = 0; i < server->rules.count; i++) {
        const struct entry_rule *rule = server->rules.items[i];
        add_upstream(digester, &rule->upstream);
        digester_text(digester, rule->doubt);
        if (!rule->canary)
            continue;
        add_ingress(digester, rule->canary->ingress);
        add_upstream(digester, &rule->canary->upstream);
    }
}

static void offer(offer_vector *offers, struct hostname name, struct digest digest)
{
    VECTOR_PUSH(offers, (struct offer){name, {SCHEME_HTTP, scheme_port(SCHEME_HTTP)}, digest, true});
    digest.words[1]++;
    VECTOR_PUSH(offers, (struct offer){name, {SCHEME_HTTPS, scheme_port(SCHEME_HTTPS)}, digest, true});
}

/* nginx matches the decoded path, while the requests that are tried have nothing encoded. */
static const char *encoded_path(const struct ingress *ingress)
{
    for (const struct ingress_rule *rule = ingress->rules; rule && rule < ingress->rules + ingress->rule_count; rule++)
        for (size_t i = 0; i < rule->path_count; i++)
            for (const char *next = rule->paths[i].path; *next; next++)
                if ((*next <= ' ' || *next > '~' || ascii_among(*next, "%#")) && !variable_find(rule->paths[i].path))
                    return rule->paths[i].path;
    return NULL;
}

static void doubt_ingress(struct arena *arena, struct digester *digester, const struct ingress *ingress,
                          doubt_vector *doubts)
{
    const struct object *object = &ingress->object;
    const char *aliases = nginx_text(&ingress->nginx, NGINX_SERVER_ALIAS), *encoded = encoded_path(ingress);
    const char *why =
        object->fault ? object_left_out(arena, object)
        : aliases && strchr(aliases, '~')
            ? arena_format(arena, "an alias of %s is an expression, whose names are not compared", object->id)
        : encoded
            ? arena_format(arena, "clients encode a part of the path %s, which is therefore not compared", encoded)
        : object->variable ? arena_format(arena, "%s has a variable without a value; give it with --var", object->id)
                           : ingress->nginx.doubt;
    if (why)
        VECTOR_PUSH(doubts, (struct doubt){sign_ingress(digester, ingress), object,
                                           ingress->rule_count ? ingress->rules->host.text : NULL, .why = why,
                                           .names = ingress->names});
}

void proxy_survey(struct proxy *proxy, struct digest *digests, offer_vector *offers, doubt_vector *doubts)
{
    const struct server_table *servers = &proxy->servers;
    struct digester digester = {0};
    struct map offered = {0};
    for (size_t i = 0; i < servers->all.count; i++) {
        add_server(proxy, &digester, servers->all.items[i], &offered, offers);
        digests[i] = digester_finish(&digester);
        if (servers->all.items[i]->ingresses.count)
            offer(offers, servers->all.items[i]->host, digests[i]);
    }
    for (const struct alias *alias = servers->aliases.items;
         alias && alias < servers->aliases.items + servers->aliases.count; alias++) {
        digester_text(&digester, alias->name);
        digester_digest(&digester, digests[alias->server->number]);
        struct digest digest = digester_finish(&digester);
        if (*alias->name != '~')
            offer(offers, hostname_of(alias->name), digest);
    }
    for (size_t i = 0; i < proxy->front->ingresses.count; i++)
        doubt_ingress(proxy->locator.arena, &digester, proxy->front->ingresses.items[i], doubts);
    digester_free(&digester);
    map_free(&offered);
}

struct gathering {
    struct arena *arena;
    struct prospect *prospect;
    struct digest digest; /* of the last demand */
    bool rewrites;
};

static void add_demand(struct gathering *gathering, struct demand demand)
{
    gathering->digest.words[1]++;
    demand.digest = gathering->digest;
    demand.rewrites = gathering->rewrites;
    demand.path_flavour = demand.value_flavour = CANARY_FLAVOUR;
    VECTOR_PUSH(&gathering->prospect->demands, demand);
}

static void add_with_canary(struct gathering *gathering, struct demand demand, const struct canary *canary)
{
    struct canary_step *steps = canary ? ARENA_NEW(gathering->arena, struct canary_step, CANARY_STEPS_MOST) : NULL;
    add_demand(gathering, demand);
    for (size_t i = 0, count = canary ? canary_steps(canary, gathering->arena, steps) : 0; i < count; i++) {
        demand.headers = (struct conditions){&steps[i].condition, 1};
        add_demand(gathering, demand);
    }
}

/* A plain path that became an expression is there in both forms, which sets apart what only the expression takes. */
static void add_demands(struct gathering *gathering, const struct server *server)
{
    for (size_t i = 0; i < server->rules.count; i++) {
        const struct entry_rule *rule = server->rules.items[i];
        struct demand demand = rule_demand(server, rule);
        if (demand.type != PATH_EXPRESSION)
            add_with_canary(gathering, demand, rule->canary);
        if (rule->exact && rule->path[1] && text_ends(rule->path, "/"))
            add_demand(gathering, (struct demand){PATH_EXACT, .path = arena_text(gathering->arena, rule->path,
                                                                                 strlen(rule->path) - 1)});
    }
    for (const struct spot *spot = server->spots.items;
         server->expressions && spot < server->spots.items + server->spots.count; spot++) {
        if (!spot->path[1] && !spot->rule->exact)
            continue;
        add_with_canary(gathering, (struct demand){PATH_EXPRESSION, .path = spot->pattern}, spot->rule->canary);
        add_demand(gathering, (struct demand){PATH_EXPRESSION, .path = spot->cased});
    }
    if (server->app_root)
        add_demand(gathering, (struct demand){PATH_EXACT, .path = "/"});
}

/* Whether an answer may have a path of its own making, in a redirect or for a backend. */
static bool makes_paths(const struct front *front, const struct server *server, const struct request *request)
{
    bool makes = server->expressions || server->www || request->scheme == SCHEME_HTTP;
    for (size_t i = 0; !makes && i < server->ingresses.count; i++)
        makes = nginx_text(&server->ingresses.items[i]->nginx, NGINX_PERMANENT) ||
                nginx_text(&server->ingresses.items[i]->nginx, NGINX_TEMPORAL);
    return makes && front->nginx;
}

void proxy_prospect(struct proxy *proxy, const struct digest *digests, struct arena *arena,
                    const struct request *request, struct prospect *prospect)
{
    const struct server_table *servers = &proxy->servers;
    struct location_found found = locate_host(&proxy->locator, request->host.name);
    char wildcard[NAME_TEXT_SIZE];
    /* A wider host may give it a certificate, and where the API is followed, take what it lacks. */
    const struct server *const bearing[] = {found.server,
                                            map_get(&servers->by_host, wildcard_above(request->host.name, wildcard)),
                                            proxy->front->nginx ? NULL : servers->all.items[0]};
    digester_number(&prospect->frame, found.alias ? 1U + found.alias->www : 0U);
    for (size_t i = 0; i < COUNT_OF(bearing); i++) {
        if (!bearing[i] || (i && bearing[i] == found.server))
            continue;
        digester_digest(&prospect->frame, digests[bearing[i]->number]);
        struct gathering gathering = {arena, prospect, digests[bearing[i]->number],
                                      makes_paths(proxy->front, bearing[i], request)};
        if (!i || !proxy->front->nginx)
            add_demands(&gathering, bearing[i]);
        if (!i && proxy->front->nginx && !found.server->number && found.server->ingresses.count)
            add_demand(&gathering, (struct demand){PATH_EXPRESSION, .path = "^/(healthz|nginx_status)"});
    }
    prospect->http |= request->scheme == SCHEME_HTTP || !server_passes_through(&found, request->host.name);
    prospect->loose = true;
}
