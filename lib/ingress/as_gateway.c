/* Presents Ingresses as Gateways and Routes, for gwhost-intersect, which only lists what attaches where. */
#include "ingress/ingress.h"

#include "ingress/server_table.h"

enum { PLAIN, SECURE, PASSTHROUGH, LISTENERS };

struct builder {
    struct topology *topology;
    struct arena *arena;
    const struct ingress_controller *controller;
    struct parent *parent;
    struct map attached; /* by the id of an Ingress: the attachments so far */
};

typedef VECTOR(struct attachment) attachment_list;

static struct parent *add_parent(struct builder *builder, size_t listener_count)
{
    static const struct listener_spec specs[LISTENERS] = {
        {"http", "HTTP", {"*", 1}, .protocol = PROTOCOL_HTTP, .port = 80},
        {"https", "HTTPS", {"*", 1}, .protocol = PROTOCOL_HTTPS, .port = 443, .terminates = true},
        {"passthrough", "TLS", {"*", 1}, .protocol = PROTOCOL_TLS, .port = 443},
    };
    struct arena *arena = builder->arena;
    struct listener_owner *owner = ARENA_NEW(arena, struct listener_owner, 1);
    struct parent *parent = ARENA_NEW(arena, struct parent, 1);
    *owner = (struct listener_owner){
        {KIND_INGRESS_CLASS, .id = builder->controller->id}, specs, .listener_count = listener_count};
    *parent = (struct parent){owner, builder->topology, parent, .admitted = true, .selected = true};
    parent->listeners = ARENA_NEW(arena, struct listener, LISTENERS);
    parent->reason = REASON_ACCEPTED;
    for (size_t i = 0; i < LISTENERS; i++)
        parent->listeners[i] =
            (struct listener){&specs[i], parent, .reason = REASON_ACCEPTED, .public_port = specs[i].port};
    ARENA_PUSH(arena, &builder->topology->parents, parent);
    return parent;
}

static bool has_tls(const struct ingress *ingress, struct hostname name)
{
    for (const struct ingress_tls *tls = ingress->tls; tls && tls < ingress->tls + ingress->tls_count; tls++) {
        for (size_t i = 0; i < tls->hosts.count; i++)
            if (hostname_equal(tls->hosts.items[i], name) || hostname_certifies(tls->hosts.items[i], name))
                return true;
        if (!tls->hosts.count)
            return true;
    }
    return false;
}

static void attach(struct builder *builder, const struct server *server, const struct ingress *ingress,
                   struct hostname name, struct mark mark)
{
    attachment_list *attached = MAP_GET_OR_ADD(&builder->attached, ingress->object.id, builder->arena, attachment_list);
    const struct route_hostname *written = ARENA_MAKE(builder->arena, struct route_hostname, name, mark);
    bool secure = builder->controller->nginx;
    for (size_t i = 0; !secure && i < server->ingresses.count; i++)
        secure = has_tls(server->ingresses.items[i], name);
    size_t listener =
        server->passthrough && hostname_equal(name, server->host) && !hostname_is_wildcard(name) ? PASSTHROUGH : SECURE;
    ARENA_PUSH(builder->arena, attached,
               (struct attachment){name, .written = written, .listener = &builder->parent->listeners[PLAIN]});
    if (secure)
        ARENA_PUSH(builder->arena, attached,
                   (struct attachment){name, .written = written, .listener = &builder->parent->listeners[listener]});
}

static void attach_names(struct builder *builder, const struct server_table *servers)
{
    for (size_t i = 0; i < servers->all.count; i++) {
        const struct server *server = servers->all.items[i];
        for (size_t j = 0; j < server->ingresses.count; j++)
            if (!j || server->number || server->ingresses.items[j] != server->ingresses.items[0])
                attach(builder, server, server->ingresses.items[j], server->host,
                       server_mark_in(server, server->ingresses.items[j]));
    }
    for (size_t i = 0; i < servers->aliases.count; i++) {
        const struct alias *alias = servers->aliases.items[i];
        const struct ingress *ingress = alias->www ? alias->server->www : alias->server->aliased;
        if (*alias->name != '~')
            attach(builder, alias->server, ingress, hostname_of(alias->name),
                   nginx_pair(&ingress->nginx, alias->www ? NGINX_WWW : NGINX_SERVER_ALIAS)->mark);
    }
    for (size_t i = 0; i < builder->controller->ingresses.count; i++) { /* a canary is on no server's list */
        const struct ingress *ingress = builder->controller->ingresses.items[i];
        for (size_t j = 0, count = map_get(&builder->attached, ingress->object.id) ? 0 : ingress->rule_count; j < count;
             j++) {
            const struct server *server = map_get(&servers->by_host, ingress->rules[j].host.text);
            if (server && server->ingresses.count &&
                server_mark_in(server, ingress).line == ingress->rules[j].mark.line)
                attach(builder, server, ingress, server->host, ingress->rules[j].mark);
        }
    }
}

static void add_route(struct builder *builder, const struct ingress *ingress)
{
    struct topology *topology = builder->topology;
    const attachment_list *attached = map_get(&builder->attached, ingress->object.id);
    size_t count = attached ? attached->count : 0;
    struct route *route = ARENA_NEW(builder->arena, struct route, 1);
    struct route_hostname *hostnames = ARENA_NEW(builder->arena, struct route_hostname, count);
    bool counted[LISTENERS] = {0};
    *route = (struct route){ingress->object, .hostnames = hostnames, .hostname_count = (uint32_t)count};
    ARENA_PUSH(
        builder->arena, &topology->routes,
        (struct route_result){route, .first_attachment = (uint32_t)topology->attachments.count, (uint32_t)count});
    for (size_t i = 0; i < count; i++) {
        size_t listener = (size_t)(attached->items[i].listener - builder->parent->listeners);
        hostnames[i] = *attached->items[i].written;
        attached->items[i].route = route;
        builder->parent->listeners[listener].attached_routes += !counted[listener];
        counted[listener] = true;
        ARENA_PUSH(builder->arena, &topology->attachments, attached->items[i]);
    }
}

static void add_ingress_controller(struct builder *builder, diagnostic_vector *diagnostics)
{
    const ingress_vector *ingresses = &builder->controller->ingresses;
    struct server_table servers;
    bool passes = false;
    server_table_build(&servers, builder->controller, builder->arena, diagnostics);
    for (size_t i = 0; i < servers.all.count; i++)
        passes |= servers.all.items[i]->passthrough != NULL;
    builder->parent = add_parent(builder, passes ? LISTENERS : PASSTHROUGH);
    attach_names(builder, &servers);
    for (size_t i = 0; i < ingresses->count; i++)
        if (!ingresses->items[i]->object.fault)
            add_route(builder, ingresses->items[i]);
    server_table_free(&servers);
    map_free(&builder->attached);
}

struct fleet fleet_with_ingresses(const struct fleet *fleet, const struct ingress_options *options, struct arena *arena,
                                  diagnostic_vector *diagnostics)
{
    struct fleet both = {ARENA_NEW(arena, struct topology, 2 * fleet->count), 2 * fleet->count, fleet->named,
                         fleet->separate};
    for (size_t i = 0; i < fleet->count; i++) {
        const struct topology *own = &fleet->clusters[i];
        ingress_controller_vector controllers = ingress_controllers_find(own, options, arena, diagnostics);
        both.clusters[i] = *own;
        both.clusters[fleet->count + i] =
            (struct topology){own->cluster, .options = own->options, .unknowns = own->unknowns};
        for (size_t j = 0; j < controllers.count; j++)
            add_ingress_controller(
                &(struct builder){&both.clusters[fleet->count + i], arena, .controller = &controllers.items[j]},
                diagnostics);
    }
    return both;
}
