/* The Routes of bjw-s's app-template chart, as version 4 of its library `common` renders them. */
#include "repository/helm/values_routes.h"

#include "base/text.h"
#include "repository/kustomize/strategic_merge.h"
#include "yaml/node_edit.h"

enum { FULL_NAME_MAX = 63 };

struct chart {
    struct evaluation *evaluation;
    struct arena *arena;
    const struct release *release;
    const struct node *values, *services;
    const char *full_name;
    size_t service_count;
    const struct node *last_service; /* its key */
};

/* `key` is that of a Route, a Service or an Ingress in the values. */
static bool item_enabled(const struct node *key)
{
    return node_is_scalar(key) && key[1].type == NODE_MAPPING && values_enabled(key + 1);
}

/* Counts the items of `route` or `service` that are enabled, and finds the key of the last. */
static size_t count_enabled(const struct node *items, const struct node **last)
{
    size_t count = 0;
    for (size_t i = 0; i < node_pairs(items); i++) {
        if (item_enabled(node_key(items, i))) {
            *last = node_key(items, i);
            count++;
        }
    }
    return count;
}

static const char *expanded(const struct chart *chart, const struct node *mapping, const char *key)
{
    return node_get_nonempty(mapping, key)
               ? release_expand(chart->evaluation, chart->release, node_get(mapping, key)).text
               : NULL;
}

static const char *full_name(const struct chart *chart)
{
    const char *release = chart->release->name, *name = node_nonempty_at(chart->values, "global.fullnameOverride");
    const char *part = node_nonempty_at(chart->values, "global.nameOverride");
    name = name ? name : node_get_nonempty(chart->values, "fullnameOverride");
    if (!name)
        name = !part || strstr(release, part) ? release : arena_format(chart->arena, "%s-%s", release, part);
    size_t length = strlen(name) < FULL_NAME_MAX ? strlen(name) : FULL_NAME_MAX;
    return arena_text(chart->arena, name, length - (length && name[length - 1] == '-'));
}

static const char *with_suffix(struct arena *arena, const char *name, const char *suffix)
{
    const char *tail = suffix ? arena_format(arena, "-%s", suffix) : "";
    return text_ends(name, tail) ? name : arena_format(arena, "%s%s", name, tail);
}

/* `key` is that of an item among `count` enabled ones. */
static const char *item_name(const struct chart *chart, const struct node *key, size_t count)
{
    const char *name = chart->full_name, *prefix = expanded(chart, key + 1, "prefix"),
               *forced = expanded(chart, key + 1, "forceRename");
    if (prefix && !text_equal(prefix, name))
        name = arena_format(chart->arena, "%s-%s", prefix, name);
    if ((count > 1 || node_true(node_at(chart->values, "global.alwaysAppendIdentifierToResourceName"))) &&
        !text_equal(key->text, name))
        name = with_suffix(chart->arena, name, key->text);
    char *result = arena_string(chart->arena,
                                forced ? forced : with_suffix(chart->arena, name, expanded(chart, key + 1, "suffix")));
    if (!strpbrk(result, "${"))
        text_lower(result);
    return result;
}

/* The port with that name; else the primary one, or the first by name. */
static const struct node *service_port(const struct node *service, const char *name)
{
    const struct node *ports = node_get(service, "ports"), *best = NULL;
    for (size_t i = 0; !name && i < node_pairs(ports); i++) {
        const struct node *key = node_key(ports, i);
        if (!node_is_scalar(key) || !values_enabled(key + 1))
            continue;
        int primary = node_true(node_get(key + 1, "primary")) - (best && node_true(node_get(best + 1, "primary")));
        if (!best || primary > 0 || (!primary && strcmp(key->text, best->text) < 0))
            best = key;
    }
    return node_get(name ? node_get(ports, name) : best ? best + 1 : NULL, "port");
}

/* The key of the Service that a backend refers to: by its identifier, or as the only one. NULL if it gives a name. */
static const struct node *service_key(const struct chart *chart, const struct node *backend)
{
    const char *identifier = node_get_nonempty(backend, "identifier");
    if (node_get_nonempty(backend, "name"))
        return NULL;
    return identifier                  ? node_find_key(chart->services, identifier)
           : chart->service_count == 1 ? chart->last_service
                                       : NULL;
}

static struct node make_backend(const struct chart *chart, const struct node *written)
{
    static const char *const kept[] = {"group", "kind", "namespace", "weight"};
    struct arena *arena = chart->arena;
    struct node backend = node_empty(NODE_MAPPING, written->mark);
    const struct node *port = node_get(written, "port"), *service = service_key(chart, written);
    /* Without that Service the chart fails, unless it is among values that were not seen. */
    struct node name = node_string(service ? item_name(chart, service, chart->service_count) : UNSTATED, written->mark);
    backend = node_get_nonempty(written, "name") ? node_copy_field(arena, &backend, written, "name")
                                                 : node_set(arena, &backend, "name", name);
    if (!port || (port->type == NODE_STRING && !port->filled && !strchr(port->text, '$')))
        port = service ? service_port(service + 1, port ? port->text : NULL) : NULL;
    if (port)
        backend = node_set(arena, &backend, "port", *port);
    for (size_t i = 0; i < COUNT_OF(kept); i++)
        backend = node_copy_field(arena, &backend, written, kept[i]);
    return backend;
}

static struct node make_rule(const struct chart *chart, const struct node *written, enum kind kind)
{
    struct arena *arena = chart->arena;
    const struct node *given = node_get(written, "backendRefs");
    struct node rule = node_empty(NODE_MAPPING, written->mark), backends = node_empty(NODE_SEQUENCE, written->mark);
    rule = node_copy_field(arena, &rule, written, "name");
    if (kind_has(kind, TRAIT_MATCHES)) {
        rule = node_copy_field(arena, &rule, written, "matches");
        rule = node_copy_field(arena, &rule, written, "filters");
    }
    if (kind == KIND_HTTP_ROUTE)
        rule = node_copy_field(arena, &rule, written, "timeouts");
    for (size_t i = 0; i < node_length(given) && evaluation_spend(chart->evaluation, i * sizeof *given, given->mark);
         i++)
        backends = node_append(arena, &backends, make_backend(chart, &given->items[i]));
    return backends.count ? node_set(arena, &rule, "backendRefs", backends) : rule;
}

static struct node make_spec(const struct chart *chart, const struct node *key, enum kind kind)
{
    struct arena *arena = chart->arena;
    const struct node *route = key + 1, *parents = node_get(route, "parentRefs"), *rules = node_get(route, "rules");
    struct node spec = node_empty(NODE_MAPPING, key->mark), list = node_empty(NODE_SEQUENCE, key->mark);
    for (size_t i = 0; i < node_length(parents) && evaluation_spend(chart->evaluation, i * sizeof list, key->mark); i++)
        list = node_append(arena, &list, release_parent(arena, &parents->items[i]));
    if (parents)
        spec = node_put(arena, &spec, parents[-1], parents->type == NODE_SEQUENCE ? list : *parents);
    if (kind_has(kind, TRAIT_HOSTNAMES))
        spec = node_copy_field(arena, &spec, route, "hostnames");

    struct node default_rule =
        node_set(arena, NULL, "backendRefs", node_append(arena, NULL, node_empty(NODE_MAPPING, key->mark)));
    list = node_empty(NODE_SEQUENCE, key->mark);
    if (!node_length(rules) && chart->service_count == 1)
        list = node_append(arena, &list, make_rule(chart, &default_rule, kind));
    for (size_t i = 0; i < node_length(rules) && evaluation_spend(chart->evaluation, i * sizeof list, key->mark); i++)
        list = node_append(arena, &list, make_rule(chart, &rules->items[i], kind));
    return list.count ? node_set(arena, &spec, "rules", list) : spec;
}

static struct chart chart_of(struct evaluation *evaluation, const struct release *release, const struct node *values)
{
    struct chart chart = {evaluation, evaluation->arena, release, values, .services = node_get(values, "service")};
    chart.full_name = full_name(&chart);
    chart.service_count = count_enabled(chart.services, &chart.last_service);
    return chart;
}

void app_template_routes(struct evaluation *evaluation, const struct release *release, const struct node *values,
                         resource_vector *routes)
{
    struct chart chart = chart_of(evaluation, release, values);
    const struct node *items = node_get(values, "route"), *last = NULL;
    size_t count = count_enabled(items, &last);
    for (size_t i = 0; i < node_pairs(items) && !evaluation->stopped; i++) {
        const struct node *key = node_key(items, i), *route = key + 1, *global = node_get(values, "global");
        if (!item_enabled(key))
            continue;
        const char *kind = node_get_nonempty(route, "kind") ? node_get_nonempty(route, "kind") : "HTTPRoute";
        if (!kind_is_route(kind_find(kind))) {
            report_rule(evaluation, RULE_INVALID_FIELD,
                        (struct diagnostic){.level = LEVEL_WARNING,
                                            .position.mark = node_key_mark(route, "kind"),
                                            .key = key->text,
                                            .fix = "write HTTPRoute, GRPCRoute, TLSRoute, TCPRoute or UDPRoute"},
                        "app-template does not support the Route kind \"%s\"", kind);
            continue;
        }
        struct node metadata = merge_values(chart.arena, global, route);
        struct resource made = release_route(evaluation, release, kind, item_name(&chart, key, count), key->mark,
                                             &metadata, make_spec(&chart, key, kind_find(kind)));
        /* Releases after 4.1 can put a Route in another namespace. */
        if (expanded(&chart, route, "namespaceOverride"))
            resource_rename(evaluation, &made, "namespace",
                            node_string(expanded(&chart, route, "namespaceOverride"), key->mark));
        ARENA_PUSH(chart.arena, routes, made);
    }
}

/* The Service is given by its name or its identifier. A missing or named port is looked up in it. */
static struct node make_ingress_backend(const struct chart *chart, const struct node *written, struct mark mark)
{
    struct arena *arena = chart->arena;
    const char *name = node_get_nonempty(written, "name");
    const struct node *port = node_get(written, "port"), *key = service_key(chart, written);
    bool named =
        port && port->type == NODE_STRING && !port->filled && !strchr(port->text, '$') && !ascii_digit(*port->text);
    const struct node *number = port && !named ? port : key ? service_port(key + 1, named ? port->text : NULL) : NULL;
    struct node service = node_set(arena, NULL, "name",
                                   node_string(name  ? name
                                               : key ? item_name(chart, key, chart->service_count)
                                                     : UNSTATED,
                                               mark));
    service = node_set(arena, &service, "port",
                       node_set(arena, NULL, number ? "number" : "name",
                                number  ? *number
                                : named ? *port
                                        : node_string(UNSTATED, mark)));
    return node_set(arena, NULL, "service", service);
}

static struct node make_ingress_rule(const struct chart *chart, const struct node *written)
{
    struct arena *arena = chart->arena;
    const struct node *given = node_get(written, "paths");
    struct node rule = node_empty(NODE_MAPPING, written->mark), paths = node_empty(NODE_SEQUENCE, written->mark);
    for (size_t i = 0; i < node_length(given) && evaluation_spend(chart->evaluation, i * sizeof *given, given->mark);
         i++) {
        const struct node *item = &given->items[i];
        struct node path = node_set(arena, NULL, "path", node_string("/", item->mark));
        path = node_set(arena, &path, "pathType", node_string("Prefix", item->mark));
        path = node_copy_field(arena, &path, item, "path");
        path = node_copy_field(arena, &path, item, "pathType");
        paths = node_append(
            arena, &paths,
            node_set(arena, &path, "backend", make_ingress_backend(chart, node_get(item, "service"), item->mark)));
    }
    rule = node_copy_field(arena, &rule, written, "host");
    return paths.count ? node_set_at(arena, &rule, "http.paths", paths) : rule;
}

/* With a defaultBackend, the chart leaves the hosts out. */
static struct node make_ingress_spec(const struct chart *chart, const struct node *key)
{
    struct arena *arena = chart->arena;
    const struct node *values = key + 1, *hosts = node_get(values, "hosts");
    struct node spec = node_empty(NODE_MAPPING, key->mark), rules = node_empty(NODE_SEQUENCE, key->mark);
    if (node_get(values, "className"))
        spec = node_set(arena, &spec, "ingressClassName", *node_get(values, "className"));
    spec = node_copy_field(arena, &spec, values, "tls");
    if (node_get(values, "defaultBackend"))
        return node_copy_field(arena, &spec, values, "defaultBackend");
    for (size_t i = 0; i < node_length(hosts) && evaluation_spend(chart->evaluation, i * sizeof rules, key->mark); i++)
        rules = node_append(arena, &rules, make_ingress_rule(chart, &hosts->items[i]));
    return node_set(arena, &spec, "rules", rules);
}

void app_template_ingresses(struct evaluation *evaluation, const struct release *release, const struct node *values,
                            resource_vector *ingresses)
{
    struct chart chart = chart_of(evaluation, release, values);
    const struct node *items = node_get(values, "ingress"), *last = NULL;
    size_t count = count_enabled(items, &last);
    for (size_t i = 0; i < node_pairs(items) && !evaluation->stopped; i++) {
        const struct node *key = node_key(items, i);
        if (!item_enabled(key))
            continue;
        struct node metadata = merge_values(chart.arena, node_get(values, "global"), key + 1);
        struct resource made = release_route(evaluation, release, "Ingress", item_name(&chart, key, count), key->mark,
                                             &metadata, make_ingress_spec(&chart, key));
        resource_update(
            &made, node_set(chart.arena, &made.root, "apiVersion", node_string("networking.k8s.io/v1", key->mark)));
        ARENA_PUSH(chart.arena, ingresses, made);
    }
}
