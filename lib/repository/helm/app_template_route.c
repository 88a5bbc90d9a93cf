/* The Routes of app-template, and the ReferenceGrant for a Route that it puts in another namespace. */
#include "repository/helm/app_template_chart.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "yaml/node_edit.h"

struct route_maker {
    struct app_template *chart;
    enum kind kind;
    const char *namespace; /* from namespaceOverride, if that is not the release's; else NULL */
    struct node granted;   /* spec.to of the ReferenceGrant */
};

/* The templates skip a field that is empty. */
static struct node copy_fields(struct arena *arena, struct node mapping, const struct node *from, const char *keys)
{
    const char *item = NULL;
    for (size_t length = 0; list_next(&keys, &item, &length);) {
        const char *key = arena_text(arena, item, length);
        if (node_get(from, key) && node_get(from, key)->count)
            mapping = node_copy_field(arena, &mapping, from, key);
    }
    return mapping;
}

/* Whether the budget allows appending to a list, which copies it. */
static bool may_append(const struct route_maker *maker, const struct node *list)
{
    return evaluation_spend(maker->chart->evaluation, list->count * sizeof *list, list->mark);
}

/* The schema of the older releases rejects these fields. */
static void check_newer_field(const struct app_template *chart, const struct node *mapping, const char *owner,
                              const char *field)
{
    if (node_get(mapping, field) && chart->newest <= VERSION_4_1_1)
        app_template_fail(chart, node_key_mark(mapping, field), "remove it, or use version 5 of the chart",
                          "up to app-template 4.1.1, a %s has no %s", owner, field);
}

static void grant_service(struct route_maker *maker, const char *name, struct mark mark)
{
    struct arena *arena = maker->chart->arena;
    if (!may_append(maker, &maker->granted))
        return;
    for (size_t i = 0; i < maker->granted.count; i++)
        if (text_compare(node_get_text(&maker->granted.items[i], "name"), name) == 0)
            return;
    struct node target = node_set(arena, NULL, "group", node_string("", mark));
    target = node_set(arena, &target, "kind", node_string("Service", mark));
    maker->granted = node_append(arena, &maker->granted, node_set(arena, &target, "name", node_string(name, mark)));
}

/* The number of a backend's port, or NULL. `service` is the key of its Service, or NULL. */
static const struct node *backend_port(struct app_template *chart, const struct node *written,
                                       const struct node *service)
{
    const struct node *port = node_get(written, "port");
    const char *kind = node_get_nonempty(written, "kind");
    bool by_name = node_get_nonempty(written, "name");
    if (app_template_port_is_name(port) && (by_name || chart->newest <= VERSION_4_1_1)) {
        app_template_fail(chart, port->mark, "write the number of the port", "%s",
                          by_name ? "only a backendRef with an identifier can name its port"
                                  : "up to app-template 4.1.1, a backendRef cannot name its port");
        return NULL;
    }
    if (port && port->type == NODE_STRING && !port->filled && port->count &&
        strspn(port->text, "0123456789") == port->count && chart->oldest >= CHART_VERSION(5, 0, 0))
        app_template_fail(chart, port->mark, "remove the quotes", "app-template takes a port in quotes for a name");
    if (!port && by_name && !node_get_nonempty(written, "group") && (!kind || text_equal(kind, "Service")))
        app_template_fail(chart, written->mark, "add port: with the number",
                          "only a backendRef with an identifier has a default port");
    return app_template_port(chart, service, port);
}

static struct node make_backend(struct route_maker *maker, const struct node *written)
{
    struct app_template *chart = maker->chart;
    struct arena *arena = chart->arena;
    const char *name = app_template_text(chart, written, "name"), *own = chart->release->namespace,
               *namespace = app_template_text(chart, written, "namespace");
    const struct node *service =
        name ? NULL : app_template_find(chart, written, "identifier", "service", &chart->services);
    const struct node *port = backend_port(chart, written, service);
    if (service && !node_get_nonempty(written, "identifier") && chart->newest < CHART_VERSION(4, 1, 0))
        app_template_fail(chart, written->mark, arena_format(arena, "add identifier: %s", service->text),
                          "before app-template 4.1, a backendRef needs a name or an identifier");

    struct node backend = node_empty(NODE_MAPPING, written->mark);
    if (!name) {
        name = service ? app_template_name(chart, service, &chart->services) : UNSTATED;
        backend = node_set(arena, &backend, "name", node_string(name, written->mark));
    }
    backend = copy_fields(arena, backend, written, "name, group, kind, namespace, weight");
    if (port)
        backend = node_set(arena, &backend, "port", *port);
    if (maker->namespace && !namespace)
        backend = node_set(arena, &backend, "namespace", node_string(own ? own : UNSTATED, written->mark));
    if (maker->namespace && (service || !namespace || text_compare(namespace, own) == 0))
        grant_service(maker, name, written->mark);
    return backend;
}

static struct node make_rule(struct route_maker *maker, const struct node *written)
{
    struct arena *arena = maker->chart->arena;
    const struct node *given = node_get(written, "backendRefs");
    struct node rule = node_empty(NODE_MAPPING, written->mark), backends = node_empty(NODE_SEQUENCE, written->mark);
    check_newer_field(maker->chart, written, "rule", "name");
    rule = copy_fields(arena, rule, written, "name");
    if (kind_has(maker->kind, TRAIT_MATCHES))
        rule = copy_fields(arena, rule, written, "matches, filters, sessionPersistence");
    if (maker->kind == KIND_HTTP_ROUTE)
        rule = copy_fields(arena, rule, written, "timeouts");
    for (size_t i = 0; i < node_length(given) && may_append(maker, &backends); i++)
        backends = node_append(arena, &backends, make_backend(maker, &given->items[i]));
    return backends.count ? node_set(arena, &rule, "backendRefs", backends) : rule;
}

/* Without rules, a Route gets one for the only Service. */
static struct node make_rules(struct route_maker *maker, const struct node *key)
{
    const struct app_template *chart = maker->chart;
    struct arena *arena = chart->arena;
    const struct node *given = node_get(key + 1, "rules");
    struct node rules = node_empty(NODE_SEQUENCE, key->mark);
    for (size_t i = 0; i < node_length(given) && may_append(maker, &rules); i++)
        rules = node_append(arena, &rules, make_rule(maker, &given->items[i]));
    if (rules.count)
        return rules;
    if (chart->services.count == 1 && chart->newest >= VERSION_4_1_1) {
        struct node rule =
            node_set(arena, NULL, "backendRefs", node_append(arena, NULL, node_empty(NODE_MAPPING, key->mark)));
        return node_append(arena, &rules, make_rule(maker, &rule));
    }
    if (chart->oldest >= CHART_VERSION(5, 0, 0) && !variable_find(node_get_text(key + 1, "rules")))
        app_template_fail(chart, key->mark, "add a rule whose backendRefs name the Service",
                          "route.%.100s needs rules, as service has %zu enabled items", key->text,
                          chart->services.count);
    return rules;
}

static struct node make_parent(const struct app_template *chart, const struct node *written)
{
    struct node parent = release_parent(chart->arena, written);
    if (node_get_nonempty(written, "identifier") && !node_get(&parent, "name")) /* of a ListenerSet; it has a record */
        return node_set(chart->arena, &parent, "name", node_string(UNSTATED, written->mark));
    if (!node_get(&parent, "namespace") && chart->newest <= VERSION_4_1_1)
        app_template_fail(chart, written->mark, "add the namespace of the Gateway",
                          "up to app-template 4.1.1, a parentRef needs a namespace");
    return parent;
}

static struct node make_spec(struct route_maker *maker, const struct node *key)
{
    struct arena *arena = maker->chart->arena;
    const struct node *parents = node_get(key + 1, "parentRefs");
    struct node spec = node_empty(NODE_MAPPING, key->mark), list = node_empty(NODE_SEQUENCE, key->mark);
    for (size_t i = 0; i < node_length(parents) && may_append(maker, &list); i++)
        list = node_append(arena, &list, make_parent(maker->chart, &parents->items[i]));
    if (parents)
        spec = node_put(arena, &spec, parents[-1], parents->type == NODE_SEQUENCE ? list : *parents);
    if (kind_has(maker->kind, TRAIT_HOSTNAMES))
        spec = node_copy_field(arena, &spec, key + 1, "hostnames");
    list = make_rules(maker, key);
    return list.count ? node_set(arena, &spec, "rules", list) : spec;
}

static void add_grant(const struct route_maker *maker, const struct node *key, const char *name)
{
    struct arena *arena = maker->chart->arena;
    struct node from = node_set(arena, NULL, "group", node_string(GATEWAY_GROUP, key->mark));
    from = node_set(arena, &from, "kind", node_string(kind_name(maker->kind), key->mark));
    from = node_set(arena, &from, "namespace", node_string(maker->namespace, key->mark));
    struct node spec = node_set(arena, NULL, "from", node_append(arena, NULL, from));
    app_template_add(maker->chart, GATEWAY_GROUP "/v1beta1", "ReferenceGrant", name, key,
                     node_set(arena, &spec, "to", maker->granted));
}

static void add_route(struct app_template *chart, const struct node *key)
{
    const struct node *values = key + 1;
    const char *kind = node_get_nonempty(values, "kind") ? node_get_nonempty(values, "kind") : "HTTPRoute",
               *name = app_template_name(chart, key, &chart->routes),
               *namespace = app_template_text(chart, values, "namespaceOverride");
    struct route_maker maker = {chart, kind_find(kind),
                                text_compare(namespace, chart->release->namespace) ? namespace : NULL,
                                node_empty(NODE_SEQUENCE, key->mark)};
    if (!kind_is_route(maker.kind)) {
        chart->incomplete = true;
        report_rule(chart->evaluation, RULE_INVALID_FIELD,
                    (struct diagnostic){.level = LEVEL_WARNING,
                                        .position.mark = node_key_mark(values, "kind"),
                                        .key = key->text,
                                        .fix = "write HTTPRoute, GRPCRoute, TLSRoute, TCPRoute or UDPRoute"},
                    "app-template does not support the Route kind \"%s\"", kind);
        return;
    }
    check_newer_field(chart, values, "Route", "namespaceOverride");
    check_newer_field(chart, values, "Route", "referenceGrant");
    struct resource *route = app_template_add(chart, GATEWAY_GROUP "/v1", kind, name, key, make_spec(&maker, key));
    if (!maker.namespace)
        return;
    resource_rename(chart->evaluation, route, "namespace", node_string(maker.namespace, key->mark));
    if (maker.granted.count && chart->release->namespace && values_enabled(node_get(values, "referenceGrant")))
        add_grant(&maker, key, name);
}

void app_template_add_routes(struct app_template *chart)
{
    for (size_t i = 0; i < chart->routes.count && !chart->evaluation->stopped; i++)
        add_route(chart, chart->routes.items[i]);
}
