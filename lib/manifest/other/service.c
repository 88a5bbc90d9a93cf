#include "manifest/other/service.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/api_install.h"
#include "repository/helm/release.h"

#include <stdlib.h>

uint16_t port_of_node(const struct node *node)
{
    char *end = NULL;
    unsigned long number =
        node && node_is_scalar(node) && ascii_digit(node->text[0]) ? strtoul(node->text, &end, 10) : 0;
    return end && !*end && number <= UINT16_MAX ? (uint16_t)number : 0;
}

static struct object *unknown_objects(struct decoder *decoder, const char *namespace, bool routes_known)
{
    decoder->object.kind = KIND_CHART;
    decoder->object.namespace = variable_find(namespace) ? "" : namespace;
    struct chart *chart = ARENA_NEW(decoder->arena, struct chart, 1);
    chart->routes_known = routes_known;
    return &chart->object;
}

struct object *chart_decode(struct decoder *decoder)
{
    decoder->object.name = decoder->object.name_generated ? "" : decoder->object.name;
    const char *own = decoder->object.namespace_assumed ? "" : decoder->object.namespace;
    const char *namespace = decoder_text(decoder, node_get(decoder->root, "spec"), "targetNamespace", own);
    bool known = decoder->release->routes_known;
    if (known && *namespace && !variable_find(namespace) && !decoder->object.origin->uncertain)
        return NULL;
    struct chart *chart = (struct chart *)unknown_objects(decoder, namespace, known);
    chart->may_install_api =
        chart_may_install_api(decoder->release->chart) || chart_may_install_api(decoder->object.name);
    return &chart->object;
}

struct object *service_decode(struct decoder *decoder)
{
    const struct node *spec = node_get(decoder->root, "spec"), *list = node_get(spec, "ports");
    if (decoder->object.name_generated)
        return unknown_objects(decoder, "", true);
    struct service *service = ARENA_NEW(decoder->arena, struct service, 1);
    struct service_port *ports = ARENA_NEW(decoder->arena, struct service_port, node_length(list));
    const char *type = decoder_text(decoder, spec, "type", "");
    service->external_name = text_equal(type, "ExternalName");
    service->exposed = list_has("LoadBalancer, NodePort", type);
    service->any_port = !node_length(list) || decoder->object.origin->uncertain || service->external_name;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *item = &list->items[i], *target = node_get(item, "targetPort");
        ports[i].number = port_of_node(node_get(item, "port"));
        ports[i].target = target ? port_of_node(target) : ports[i].number;
        ports[i].target_name = ports[i].target ? NULL : decoder_text(decoder, item, "targetPort", NULL);
        ports[i].name = decoder->options->ingress ? decoder_text(decoder, item, "name", NULL) : NULL;
        ports[i].udp = text_compare(node_get_text(item, "protocol"), "UDP") == 0;
        service->any_port |= !ports[i].number;
    }
    service->ports = ports;
    service->port_count = node_length(list);
    service->ports_mark = list ? node_key_mark(spec, "ports") : decoder->object.mark;
    service->selector = decoder_pairs(decoder, node_get(spec, "selector"), NULL);
    return &service->object;
}
