/* The Ingresses of app-template. */
#include "repository/helm/app_template_chart.h"

#include "yaml/node_edit.h"

/* `written` may be NULL. It gives the Service by its name or its identifier. */
static struct node make_backend(struct app_template *chart, const struct node *written, struct mark mark)
{
    struct arena *arena = chart->arena;
    const struct node none = node_empty(NODE_MAPPING, mark), *port = node_get(written, "port");
    const char *name = node_get_nonempty(written, "name");
    const struct node *key =
        name ? NULL : app_template_find(chart, written ? written : &none, "identifier", "service", &chart->services);
    const struct node *number = app_template_port(chart, key, port);
    if (!name)
        name = key ? app_template_name(chart, key, &chart->services) : UNSTATED;
    struct node service = node_set(arena, NULL, "name", node_string(name, mark));
    service = number ? node_set_at(arena, &service, "port.number", *number)
                     : node_set_at(arena, &service, "port.name",
                                   app_template_port_is_name(port) ? *port : node_string(UNSTATED, mark));
    return node_set(arena, NULL, "service", service);
}

static struct node make_rule(struct app_template *chart, const struct node *written)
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
        paths =
            node_append(arena, &paths,
                        node_set(arena, &path, "backend", make_backend(chart, node_get(item, "service"), item->mark)));
    }
    rule = node_copy_field(arena, &rule, written, "host");
    return paths.count ? node_set_at(arena, &rule, "http.paths", paths) : rule;
}

/* With a defaultBackend, the chart leaves the hosts out. */
static struct node make_spec(struct app_template *chart, const struct node *key)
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
        rules = node_append(arena, &rules, make_rule(chart, &hosts->items[i]));
    return node_set(arena, &spec, "rules", rules);
}

void app_template_add_ingresses(struct app_template *chart)
{
    for (size_t i = 0; i < chart->ingresses.count && !chart->evaluation->stopped; i++) {
        const struct node *key = chart->ingresses.items[i];
        app_template_add(chart, "networking.k8s.io/v1", "Ingress", app_template_name(chart, key, &chart->ingresses),
                         key, make_spec(chart, key));
    }
}
