/* The Services of app-template, and their ports as backends name them. */
#include "repository/helm/app_template_chart.h"

#include "base/did_you_mean.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/kustomize/strategic_merge.h"
#include "yaml/node_edit.h"

/* A Service with a longer portRange lists only so many of its ports, and is uncertain. */
enum { RANGE_LISTED_MAX = 256 };

typedef VECTOR(struct node) port_vector;

/* The templates write a port without quotes, so a string of digits becomes a number. */
static struct node unquoted(struct node node)
{
    node.filled = node.type == NODE_STRING;
    return node;
}

bool app_template_port_is_name(const struct node *port)
{
    return port && port->type == NODE_STRING && port->count && !variable_find(port->text) &&
           port->text[strspn(port->text, "0123456789")];
}

/* The last primary one in the order of names; without any, the first. */
static const struct node *primary_port(const item_vector *ports)
{
    const struct node *first = NULL, *primary = NULL;
    for (size_t i = 0; i < ports->count; i++) {
        const struct node *key = ports->items[i];
        if (!node_get(key + 1, "port"))
            continue;
        if (!first || strcmp(key->text, first->text) < 0)
            first = key;
        if (node_true(node_get(key + 1, "primary")) && (!primary || strcmp(key->text, primary->text) > 0))
            primary = key;
    }
    return primary ? primary + 1 : first ? first + 1 : NULL;
}

static void report_port_name(const struct app_template *chart, const struct node *service, const item_vector *ports,
                             const struct node *port)
{
    struct spelling spelling = {.word = port->text};
    for (size_t i = 0; i < ports->count; i++) {
        if (variable_find(ports->items[i]->text))
            return;
        if (node_get(ports->items[i] + 1, "port"))
            spelling_consider(&spelling, ports->items[i]->text);
    }
    app_template_fail(chart, port->mark,
                      spelling.best ? arena_format(chart->arena, "write port: %s", spelling.best)
                                    : "write the name or the number of one of its ports",
                      "service.%.100s has no port named \"%.100s\"", service->text, port->text);
}

/* Whether a Service is valid even if none of its ports has a number. */
static bool needs_no_number(const struct node *service, const item_vector *ports)
{
    for (size_t i = 0; i < ports->count; i++)
        if (node_get(ports->items[i] + 1, "portRange"))
            return true;
    return text_compare(node_get_text(service + 1, "type"), "ExternalName") == 0;
}

const struct node *app_template_port(struct app_template *chart, const struct node *service, const struct node *port)
{
    const struct node *all = service ? node_get(service + 1, "ports") : NULL, *number = port;
    item_vector ports = app_template_items(chart, all);
    if (!port || (node_is_scalar(port) && (!port->count || node_is(port, "0"))))
        number = node_get(primary_port(&ports), "port");
    else if (app_template_port_is_name(port))
        number = node_get(node_get(all, port->text), "port");
    if (!number && service && app_template_port_is_name(port))
        report_port_name(chart, service, &ports, port);
    else if (!number && service && needs_no_number(service, &ports))
        app_template_fail(chart, service->mark, "add port: to each backend that refers to it",
                          "service.%.100s has no port that could be the default", service->text);
    if (!number)
        return NULL;
    struct node copy = unquoted(*number);
    return arena_duplicate(chart->arena, &copy, sizeof copy);
}

void app_template_check_services(struct app_template *chart)
{
    for (size_t i = 0; i < chart->services.count; i++) {
        const struct node *key = chart->services.items[i];
        const char *type = node_get_text(key + 1, "type");
        item_vector ports = app_template_items(chart, node_get(key + 1, "ports"));
        if (chart->controllers.count) /* values without any are evidently only a part of the release's */
            app_template_find(chart, key + 1, "controller", "controllers", &chart->controllers);
        if (text_compare(type, "ExternalName") == 0 || variable_find(type) ||
            variable_find(node_get_text(key + 1, "ports")))
            continue;
        if (!ports.count)
            app_template_fail(chart, key->mark, "give it a port, or set enabled: false",
                              "service.%.100s has no enabled port", key->text);
        for (size_t j = 0; j < ports.count; j++)
            if (!node_get(ports.items[j] + 1, "port") && !node_get(ports.items[j] + 1, "portRange"))
                app_template_fail(chart, ports.items[j]->mark, "add port: with the number",
                                  "the port %.100s of service.%.100s has no number", ports.items[j]->text, key->text);
    }
}

static struct node make_port(struct arena *arena, const struct node *key, const char *name, struct node number,
                             struct node target)
{
    const char *protocol = node_get_nonempty(key + 1, "protocol");
    struct node port = node_set(arena, NULL, "name", node_string(name, key->mark));
    port = node_set(arena, &port, "port", unquoted(number));
    port = node_set(arena, &port, "targetPort", unquoted(target));
    port = node_set(arena, &port, "protocol",
                    node_string(!protocol || list_has("HTTP, HTTPS", protocol) ? "TCP" : protocol, key->mark));
    return node_get_nonempty(key + 1, "appProtocol") ? node_copy_field(arena, &port, key + 1, "appProtocol") : port;
}

/* Returns false if it could not list them all. */
static bool add_ports(const struct app_template *chart, const struct node *key, port_vector *ports)
{
    struct arena *arena = chart->arena;
    const struct node *number = node_get(key + 1, "port"), *target = node_get(key + 1, "targetPort"),
                      *start = node_at(key + 1, "portRange.start"), *end = node_at(key + 1, "portRange.end");
    if (number) {
        ARENA_PUSH(arena, ports, make_port(arena, key, key->text, *number, target ? *target : *number));
        return true;
    }
    int64_t first = 0, last = 0;
    if (!start || !end || !node_integer(start, &first) || !node_integer(end, &last) || first < 1 || last > UINT16_MAX)
        return false;
    for (int64_t next = first; next <= last; next++) {
        if (next - first == RANGE_LISTED_MAX || !evaluation_spend(chart->evaluation, OBJECT_COST, key->mark))
            return false;
        struct node each = node_string(arena_format(arena, "%d", (int)next), start->mark);
        ARENA_PUSH(arena, ports, make_port(arena, key, arena_format(arena, "%s-%s", key->text, each.text), each, each));
    }
    return true;
}

static struct node make_selector(const struct app_template *chart, const struct node *key)
{
    struct arena *arena = chart->arena;
    const char *controller = node_get_nonempty(key + 1, "controller");
    if (!controller)
        controller = chart->controllers.count == 1 ? chart->controllers.items[0]->text : UNSTATED;
    struct node selector = node_set(arena, NULL, "app.kubernetes.io/name", node_string(chart->name, key->mark));
    selector = node_set(arena, &selector, "app.kubernetes.io/instance", node_string(chart->release->name, key->mark));
    selector = node_set(arena, &selector, "app.kubernetes.io/controller", node_string(controller, key->mark));
    const struct node *owners[] = {node_get(node_get(chart->values, "controllers"), controller), key + 1};
    for (size_t i = 0; i < COUNT_OF(owners); i++)
        if (node_pairs(node_get(owners[i], "extraSelectorLabels")))
            selector = merge_values(arena, &selector, node_get(owners[i], "extraSelectorLabels"));
    return selector;
}

static void add_service(struct app_template *chart, const struct node *key)
{
    struct arena *arena = chart->arena;
    const char *type = node_get_nonempty(key + 1, "type");
    const struct node *written = node_find_key(key + 1, "ports");
    struct node spec = node_set(arena, NULL, "type", node_string(type ? type : "ClusterIP", key->mark));
    spec =
        node_copy_field(arena, &spec, key + 1, text_compare(type, "ExternalName") == 0 ? "externalName" : "clusterIP");
    spec = node_set(arena, &spec, "selector", make_selector(chart, key));
    item_vector items = app_template_items(chart, node_get(key + 1, "ports"));
    port_vector ports = {0};
    bool complete = true;
    for (size_t i = 0; i < items.count; i++)
        complete &= add_ports(chart, items.items[i], &ports);
    if (written && ports.count)
        spec = node_put(
            arena, &spec, *written,
            (struct node){NODE_SEQUENCE, .count = (uint32_t)ports.count, .mark = written->mark, .items = ports.items});
    app_template_add(chart, "v1", "Service", app_template_name(chart, key, &chart->services), key, spec)->uncertain |=
        !complete;
}

void app_template_add_services(struct app_template *chart)
{
    for (size_t i = 0; i < chart->services.count && !chart->evaluation->stopped; i++)
        add_service(chart, chart->services.items[i]);
}
