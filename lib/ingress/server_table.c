#include "ingress/server_table.h"

#include "base/text.h"
#include "ingress/location.h"

enum { UNCERTAINTY_MAX = 1000 }; /* the length past which a message names no more Ingresses */

struct builder {
    struct server_table *servers;
    const struct ingress_controller *controller;
    struct arena *arena, scratch;
    diagnostic_vector *diagnostics;
    struct map rules;    /* by host, type and path */
    struct map canaries; /* by the upstream_key of their main backend */
};

static bool is_canary(const struct ingress_controller *controller, const struct ingress *ingress)
{
    return nginx_flag(ingress_annotations(controller, ingress), NGINX_CANARY, false);
}

static void warn(struct builder *builder, const struct ingress *ingress, struct mark mark, const char *message,
                 const char *fix)
{
    diagnostic_add(
        builder->diagnostics, builder->arena,
        (struct diagnostic){.level = LEVEL_WARNING, .position = object_position(&ingress->object, mark), .fix = fix},
        "%s: %s", ingress->object.id, message);
}

static void **rule_slot(struct builder *builder, struct hostname host, bool exact, const char *path)
{
    return map_slot(&builder->rules, ARENA_JOIN(&builder->scratch, host.text, exact ? "=" : " ", path));
}

static struct path_rule *add_rule(struct builder *builder, struct server *server, struct path_rule rule)
{
    struct path_rule *kept = arena_duplicate(builder->arena, &rule, sizeof rule);
    ARENA_PUSH(builder->arena, &server->rules, kept);
    return kept;
}

/* ingress-nginx skips a backend that is not a Service. */
static bool is_usable(const struct ingress_controller *controller, const struct ingress_backend *backend)
{
    return backend->target.name && !(controller->nginx && backend->resource);
}

static void use_default_backend(const struct builder *builder, struct path_rule *root)
{
    root->upstream = upstream_resolve(builder->controller, &root->ingress->default_backend);
    root->mark = root->ingress->default_backend.target.mark;
}

/* The first rule of a server is its "/", with the default backend of the first Ingress that names the host. */
static struct server *server_for(struct builder *builder, struct hostname host, const struct ingress *ingress,
                                 struct mark mark)
{
    void **slot = map_slot(&builder->servers->by_host, host.text);
    if (*slot)
        return *slot;
    struct server *server = *slot = ARENA_NEW(builder->arena, struct server, 1);
    *server = (struct server){host, .number = builder->servers->all.count};
    ARENA_PUSH(builder->arena, &builder->servers->all, server);
    struct path_rule *root =
        add_rule(builder, server, (struct path_rule){ingress, .path = "/", .number = -1, .mark = mark});
    if (ingress && is_usable(builder->controller, &ingress->default_backend))
        use_default_backend(builder, root);
    *rule_slot(builder, host, false, "/") = root;
    return server;
}

static void add_ingress(struct builder *builder, struct server *server, const struct ingress *ingress)
{
    ARENA_PUSH(builder->arena, &server->ingresses, ingress);
    if (ingress->tls_count)
        ARENA_PUSH(builder->arena, &server->secured, ingress);
}

/* For ingress-nginx only an Ingress without rules gives the default for all hosts. */
static void add_default_backend(struct builder *builder, const struct ingress *ingress)
{
    struct server *server = builder->servers->all.items[0];
    struct path_rule *root = server->rules.items[0];
    if (!is_usable(builder->controller, &ingress->default_backend) ||
        (builder->controller->nginx && ingress->rule_count))
        return;
    if (!root->ingress) {
        root->ingress = ingress;
        root->plain = true;
        use_default_backend(builder, root);
        add_ingress(builder, server, ingress);
        server->uncertainty = server->uncertainty ? server->uncertainty : ingress->nginx.uncertainty;
    } else if (!builder->controller->nginx && !root->written) {
        root->uncertainty = arena_format(
            builder->arena, "%s has a default backend too, and the API does not say which wins", ingress->object.id);
    }
}

static void add_path(struct builder *builder, struct server *server, const struct ingress *ingress, int number,
                     const struct ingress_path *path)
{
    const struct ingress_controller *controller = builder->controller;
    struct path_rule rule = {ingress, path, path->path, path->type == INGRESS_EXACT, .number = number, path->mark};
    rule.upstream = upstream_resolve(controller, &path->backend);
    if (!controller->nginx && path->type == INGRESS_SPECIFIC && !text_equal(path->path, "/") && !server->uncertainty)
        server->uncertainty = arena_format(
            builder->arena, "the path %s of %s is ImplementationSpecific, and its controller is not modelled",
            path->path, ingress->object.id);
    void **slot = rule_slot(builder, server->host, rule.exact, rule.path);
    struct path_rule *known = *slot;
    if (!known) {
        *slot = add_rule(builder, server, rule);
    } else if (!known->written && !(known->plain && controller->nginx)) {
        *known = rule;
    } else if (!text_equal(upstream_key(&builder->scratch, known->upstream.written),
                           upstream_key(&builder->scratch, &path->backend))) {
        const char *clash = arena_format(builder->arena, "%s has the path %s of %s too", known->ingress->object.id,
                                         path->path, server->host.text);
        warn(builder, ingress, path->mark,
             arena_format(builder->arena, "%s, and %s", clash,
                          controller->nginx ? "has precedence" : "the API does not say which wins"),
             "keep it in one of them");
        if ((controller->nginx && !object_may_be_older(&ingress->object, &known->ingress->object)) ||
            (known->uncertainty && strlen(known->uncertainty) > UNCERTAINTY_MAX))
            return;
        /* It names the backend of each loser, so that gwhost-diff sees an edit to one. */
        known->uncertainty = arena_format(builder->arena, "%s has this path too, for %s, and %s", ingress->object.id,
                                          upstream_key(&builder->scratch, &path->backend),
                                          known->uncertainty  ? known->uncertainty
                                          : controller->nginx ? "the input does not show which is older"
                                                              : "the API does not say which wins");
    }
}

static void add_host(struct builder *builder, struct server *server, const struct ingress *ingress)
{
    const struct nginx_annotations *annotations = ingress_annotations(builder->controller, ingress);
    if (server->ingresses.count && server->ingresses.items[server->ingresses.count - 1] == ingress)
        return;
    add_ingress(builder, server, ingress);
    if (!server->passthrough && nginx_flag(annotations, NGINX_PASSTHROUGH, false))
        server->passthrough = ingress;
    if (!server->www && nginx_flag(annotations, NGINX_WWW, false))
        server->www = ingress;
    if (!server->client_ca && nginx_text(annotations, NGINX_CLIENT_CA))
        server->client_ca = ingress;
    if (!server->aliased && nginx_text(annotations, NGINX_SERVER_ALIAS))
        server->aliased = ingress;
    if (!server->uncertainty && !builder->controller->nginx && ingress->nginx.first)
        server->uncertainty =
            arena_format(builder->arena, "%s has %s, but its controller is not recognised as ingress-nginx",
                         ingress->object.id, ingress->nginx.first->key);
    server->uncertainty = server->uncertainty ? server->uncertainty : ingress->nginx.uncertainty;
}

static void add_rules(struct builder *builder, const struct ingress *ingress)
{
    for (size_t i = 0; i < ingress->rule_count; i++) {
        const struct ingress_rule *rule = &ingress->rules[i];
        struct server *server = server_for(builder, rule->host, ingress, rule->mark);
        add_host(builder, server, ingress);
        for (const struct ingress_path *path = rule->paths; path < rule->paths + rule->path_count; path++) {
            if (is_usable(builder->controller, &path->backend))
                add_path(builder, server, ingress, (int)i, path);
            else
                warn(builder, ingress, path->mark, "ingress-nginx skips a backend that is not a Service",
                     "name a Service");
        }
    }
}

/* A canary adds no path. It applies wherever the main backend is used. */
static void add_canary_path(struct builder *builder, const struct ingress *ingress, struct hostname host,
                            const struct ingress_path *path)
{
    const struct path_rule *main = *rule_slot(builder, host, path->type == INGRESS_EXACT, path->path);
    if (!main || !main->upstream.written || !is_usable(builder->controller, &path->backend)) {
        warn(builder, ingress, path->mark,
             "no other Ingress has this host, path and type, so the canary gets no requests",
             "write them as the main Ingress does");
        return;
    }
    const char *key = upstream_key(&builder->scratch, main->upstream.written);
    void **slot = map_slot(&builder->canaries, key);
    if (!*slot && !text_equal(key, upstream_key(&builder->scratch, &path->backend)))
        *slot =
            ARENA_MAKE(builder->arena, struct canary, ingress, upstream_resolve(builder->controller, &path->backend));
    else if (*slot && ((const struct canary *)*slot)->ingress != ingress)
        warn(builder, ingress, path->mark,
             arena_format(builder->arena, "%s is the canary of this backend already, and only the first counts",
                          ((const struct canary *)*slot)->ingress->object.id),
             "keep one of them");
}

static void add_canary(struct builder *builder, const struct ingress *ingress)
{
    struct ingress_path rest = {"/", INGRESS_PREFIX, ingress->default_backend.target.mark, ingress->default_backend};
    if (rest.backend.target.name)
        add_canary_path(builder, ingress, HOSTNAME_ANY, arena_duplicate(builder->arena, &rest, sizeof rest));
    for (const struct ingress_rule *rule = ingress->rules; rule && rule < ingress->rules + ingress->rule_count; rule++)
        for (size_t i = 0; i < rule->path_count; i++)
            add_canary_path(builder, ingress, rule->host, &rule->paths[i]);
}

static void add_alias(struct builder *builder, const struct server *server, const char *name, bool www)
{
    struct server_table *servers = builder->servers;
    void **slot = map_get(&servers->by_host, name) ? NULL : map_slot(&servers->by_alias, name);
    if (!slot || *slot)
        return;
    *slot = ARENA_MAKE(builder->arena, struct alias, name, server, www);
    ARENA_PUSH(builder->arena, &servers->aliases, *slot);
}

static void add_aliases(struct builder *builder, const struct server *server)
{
    const char *list = server->aliased ? nginx_text(&server->aliased->nginx, NGINX_SERVER_ALIAS) : "", *item = NULL,
               *host = server->host.text;
    for (size_t length = 0; list_next(&list, &item, &length);) {
        char *name = arena_text(builder->arena, item, length);
        struct hostname parsed = {name, length};
        if (*name != '~' && hostname_parse(builder->arena, name, PROFILE_GATEWAY, &parsed))
            parsed.text = name; /* it has a variable */
        add_alias(builder, server, parsed.text, false);
    }
    if (server->www && !hostname_is_wildcard(server->host))
        add_alias(builder, server,
                  text_starts(host, "www.") ? host + strlen("www.") : arena_format(builder->arena, "www.%s", host),
                  true);
}

static void finish_server(struct builder *builder, struct server *server)
{
    const struct ingress_controller *controller = builder->controller;
    for (size_t i = 0; builder->canaries.count && i < server->rules.count; i++) {
        struct path_rule *rule = server->rules.items[i];
        rule->canary = rule->upstream.written
                           ? map_get(&builder->canaries, upstream_key(&builder->scratch, rule->upstream.written))
                           : NULL;
        rule->uncertainty =
            rule->canary && !rule->uncertainty ? rule->canary->ingress->nginx.uncertainty : rule->uncertainty;
    }
    const struct path_rule *duplicate = locations_build(server, controller, builder->arena);
    if (duplicate && controller->nginx) {
        warn(builder, duplicate->ingress, duplicate->mark,
             "this prefix appears both with and without a final slash, which nginx rejects", "keep one of them");
        server->uncertainty = arena_format(
            builder->arena, "nginx rejects the prefix %s of %s, which appears both with and without a final slash",
            duplicate->path, duplicate->ingress->object.id);
    }
    if (server->passthrough && controller->flags && !controller->flags->passthrough && !controller->flags->incomplete) {
        warn(builder, server->passthrough, nginx_pair(&server->passthrough->nginx, NGINX_PASSTHROUGH)->mark,
             "ssl-passthrough has no effect, since the controller runs without --enable-ssl-passthrough", "remove it");
        server->passthrough = NULL;
    }
}

int server_compare(const struct server *a, const struct server *b)
{
    return strcmp(a->number ? a->host.text : "_", b->number ? b->host.text : "_");
}

static int host_order(const void *a, const void *b)
{
    return server_compare(*(struct server *const *)a, *(struct server *const *)b);
}

/* Of two servers with one alias, nginx uses the first in its configuration, which is sorted by name. */
static void add_all_aliases(struct builder *builder)
{
    VECTOR(struct server *) named = {0};
    for (size_t i = 0; i < builder->servers->all.count; i++)
        if (builder->servers->all.items[i]->aliased || builder->servers->all.items[i]->www)
            ARENA_PUSH(&builder->scratch, &named, builder->servers->all.items[i]);
    array_sort(named.items, named.count, sizeof(struct server *), host_order);
    for (size_t i = 0; i < named.count; i++)
        add_aliases(builder, named.items[i]);
}

void server_table_build(struct server_table *servers, const struct ingress_controller *controller, struct arena *arena,
                        diagnostic_vector *diagnostics)
{
    struct builder builder = {servers, controller, arena, .diagnostics = diagnostics};
    const ingress_vector *all = &controller->ingresses;
    *servers = (struct server_table){.controller = controller};
    server_for(&builder, HOSTNAME_ANY, NULL, (struct mark){0});
    for (size_t i = 0; i < all->count; i++)
        if (!is_canary(controller, all->items[i]))
            add_default_backend(&builder, all->items[i]);
    for (size_t i = 0; i < all->count; i++)
        if (!is_canary(controller, all->items[i]))
            add_rules(&builder, all->items[i]);
    for (size_t i = 0; i < all->count; i++)
        if (is_canary(controller, all->items[i]))
            add_canary(&builder, all->items[i]);
    for (size_t i = 0; i < servers->all.count; i++)
        finish_server(&builder, servers->all.items[i]);
    add_all_aliases(&builder);
    map_free(&builder.rules);
    map_free(&builder.canaries);
    arena_free(&builder.scratch);
}

void server_table_free(struct server_table *servers)
{
    map_free(&servers->by_host);
    map_free(&servers->by_alias);
}

struct mark server_mark_in(const struct server *server, const struct ingress *ingress)
{
    for (size_t i = 0; i < ingress->rule_count; i++)
        if (hostname_equal(ingress->rules[i].host, server->host))
            return ingress->rules[i].mark;
    return ingress->object.mark;
}

struct position server_position(const struct server *server)
{
    const struct ingress *first = server->ingresses.count ? server->ingresses.items[0] : NULL;
    return first ? object_position(&first->object, server_mark_in(server, first)) : (struct position){0};
}
