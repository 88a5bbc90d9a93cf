#include "repository/helm/stated_routing.h"

#include "base/text.h"
#include "repository/helm/route_shapes.h"
#include "repository/resource.h"
#include "yaml/evidence.h"

struct search {
    struct arena *arena;
    const struct node *skipped;
    const char *chart;
    struct stated_routing stated;
    void (*found)(void *context, const struct values_place *place, bool routing); /* or NULL */
    void *context;
};

static void report_part(const struct search *search, const struct values_place *place, bool routing)
{
    if (search->found)
        search->found(search->context, place, routing);
}

static const char *key_path(struct arena *arena, const struct values_place *place)
{
    if (!place->key)
        return "";
    return arena_format(arena, "%s%s%.64s", key_path(arena, place->outer), place->outer->key ? "." : "",
                        place->key->text);
}

static bool add_hostname(void *context, const struct values_place *place)
{
    struct search *search = context;
    if (place->node->type == NODE_STRING && place->node->count && key_has_hostnames(place->key))
        ARENA_PUSH(search->arena, &search->stated.hostnames, arena_string(search->arena, place->node->text));
    return !key_mentions(place->key, "filters"); /* the hostname of a redirect is not served here */
}

/* `first` is the field for the sort of mapping that this is. */
static void add_part(struct search *search, const struct values_place *place, const char **first)
{
    struct stated_routing *stated = &search->stated;
    size_t before = stated->hostnames.count;
    *first = *first ? *first : key_path(search->arena, place);
    report_part(search, place, true);
    values_walk(place->node, add_hostname, search);
    stated->hostnames_incomplete |= stated->hostnames.count == before;
}

/* With a second Gateway, no one name is known. */
static void add_listeners(struct search *search, const struct values_place *place, const char *name,
                          const char *namespace)
{
    struct stated_routing *stated = &search->stated;
    stated->gateway_name = stated->listeners ? NULL : arena_string(search->arena, name);
    if (!stated->listeners || text_compare(namespace, stated->gateway_namespace) != 0)
        stated->gateway_namespace = stated->listeners ? NULL : arena_string(search->arena, namespace);
    add_part(search, place, &stated->listeners);
}

/* As templates/gateway.yaml of traefik/traefik-helm-chart does. Its default values have a listener. */
static void add_traefik_gateway(struct search *search, const struct values_place *place)
{
    const struct node *values = place->node, *gateway = node_get(values, "gateway");
    const char *name = node_get_nonempty(gateway, "name"), *namespace = node_get_nonempty(gateway, "namespace");
    const struct node *key = gateway ? gateway - 1 : node_find_key(values, "providers");
    if (values_enabled(gateway) && value_is_true(node_at(values, "providers.kubernetesGateway.enabled")))
        add_listeners(search, &(struct values_place){key + 1, key, values, place}, name ? name : "traefik-gateway",
                      namespace ? namespace : node_get_nonempty(values, "namespaceOverride"));
}

/* The values of a chart are at the top, and those of a dependency under its name. */
static bool has_values_of(const struct search *search, const struct values_place *place, const char *chart)
{
    return place->key ? !place->outer->key && node_is(place->key, chart) : text_compare(search->chart, chart) == 0;
}

/* A Route of a mesh has a Service for its parent, and other APIs have a parentRef too. */
static bool may_be_gateway(const struct node *reference, bool by_default)
{
    const char *kind = node_get_nonempty(reference, "kind");
    if (kind)
        return kind_has_listeners(kind_find(kind));
    return reference && reference->count && (by_default || node_get(reference, "sectionName"));
}

/* Unknown if it states no parent. A chart's defaults often have a parentRef with an empty name. */
static enum tristate names_gateway(const struct values_place *place)
{
    static const char *const keys[] = {"parentRefs", "gatewayRefs", "gatewayRef", "parentRef"};
    enum tristate answer = TRISTATE_UNKNOWN;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const struct node *value = node_get(place->node, keys[i]);
        bool plain = !text_equal(keys[i], "parentRef") || place->under_route || node_get(place->node, "hostnames");
        for (size_t j = 0; value && value->count && j < (node_length(value) ? value->count : 1); j++) {
            const struct node *reference = node_length(value) ? &value->items[j] : value;
            if (!node_is_scalar(reference) && !node_get_nonempty(reference, "name"))
                continue;
            if (may_be_gateway(reference, plain))
                return TRISTATE_YES;
            answer = TRISTATE_NO;
        }
    }
    return answer;
}

/* Such as `httpRoute: {enabled: true}`, where the chart supplies all else. */
static bool is_route_by_key(const struct values_place *place)
{
    static const char *const words[] = {"httproute", "grpcroute", "tlsroute", "tcproute", "udproute"};
    const struct node *node = place->node;
    bool used = value_is_true(node_get(node, "enabled")) || node_get_nonempty(node, "host") ||
                node_get_nonempty(node, "hostname") || node_length(node_get(node, "hosts"));
    for (size_t i = 0; used && i < COUNT_OF(words); i++)
        if (key_mentions(place->key, words[i]))
            return true;
    return false;
}

/* Such as `ingress: {enabled: true}`, where the chart has the hostname from elsewhere. A NetworkPolicy has that key
 * too. */
static bool is_ingress_by_key(const struct values_place *place)
{
    return place->key && node_is(place->key, "ingress") && value_is_true(node_get(place->node, "enabled")) &&
           !key_mentions(place->outer->key, "polic");
}

static bool targets_routing(const struct node *object)
{
    const struct node *targets = node_at(object, "spec.targetRefs"),
                      *first = node_length(targets) ? targets->items : node_at(object, "spec.targetRef");
    const char *kind = node_get_nonempty(first, "kind");
    return node_at(object, "spec.targetSelectors") ||
           (kind && (text_equal(kind, "Service") || kind_has(kind_find(kind), TRAIT_ROUTE | TRAIT_LISTENERS)));
}

/* A whole object, such as one of extraObjects. */
static void add_object(struct search *search, const struct values_place *place)
{
    enum kind kind = node_kind(place->node);
    struct values_place spec = {node_get(place->node, "spec"), .under_route = true};
    if (kind_has_listeners(kind))
        add_listeners(search, place, node_nonempty_at(place->node, "metadata.name"),
                      node_nonempty_at(place->node, "metadata.namespace"));
    else if (kind_is_route(kind) && names_gateway(&spec) != TRISTATE_NO)
        add_part(search, place, &search->stated.route);
    else if (kind == KIND_INGRESS)
        add_part(search, place, &search->stated.ingress);
    else if (kind == KIND_REFERENCE_GRANT || targets_routing(place->node))
        report_part(search, place, true);
}

static bool is_about_gateway(const struct node *key)
{
    return (key_mentions(key, "gateway") || key_mentions(key, "parent")) && !key_mentions(key, "class") &&
           !key_mentions(key, "namespace");
}

/* Most other hosts in values are those that it connects to, such as a database or a mail server. */
static bool is_own_hostname(const struct values_place *place)
{
    const struct node *above = place->outer->key;
    return !place->under_ingress &&
           (!above || place->under_route || node_is(place->key, "hostnames") ||
            (!place->outer->outer->key && list_has("global, app, server, web, frontend, expose", above->text)));
}

/* Too little for evidence, since OpenShift has a `route` too. Under Istio's, a `destination` is a backend. */
static bool is_under_route_key(const struct values_place *place)
{
    static const char keys[] = "route, routes, gateway, gatewayAPI, gatewayApi";
    const struct values_place *above = place->outer;
    return above->key && !node_is(above->key, "destination") &&
           (list_has(keys, above->key->text) ||
            (above->outer->key && list_has("route, routes", above->outer->key->text)));
}

static void add_string(struct search *search, const struct values_place *place)
{
    struct stated_routing *stated = &search->stated;
    const char *text = place->node->text;
    if (strchr(text, '\n')) { /* manifests as text */
        unsigned evidence = strstr(text, "gatewayHTTPRoute") ? 0 : text_evidence(text, place->node->count);
        if (evidence & EVIDENCE_GATEWAY_API && strstr(text, "gatewayClassName"))
            add_listeners(search, place, NULL, NULL);
        else if (evidence)
            add_part(search, place, evidence & EVIDENCE_GATEWAY_API ? &stated->route : &stated->ingress);
    } else if (key_has_hostnames(place->key)) {
        if (!is_own_hostname(place))
            return;
        ARENA_PUSH(search->arena, &stated->mentioned_hosts, arena_string(search->arena, text));
        report_part(search, place, is_under_route_key(place));
    } else if (place->key && is_about_gateway(node_is(place->key, "name") ? place->outer->key : place->key)) {
        ARENA_PUSH(search->arena, &stated->mentioned_gateways, arena_string(search->arena, text));
        report_part(search, place, false);
    }
}

static bool visit(void *context, const struct values_place *place)
{
    struct search *search = context;
    struct stated_routing *stated = &search->stated;
    const struct node *node = place->node;
    if (node == search->skipped)
        return false;
    if (node->type == NODE_STRING && node->count)
        add_string(search, place);
    if (node->type != NODE_MAPPING)
        return true;
    if (place->key && node_is(place->key, "gateway") && has_values_of(search, place->outer, "traefik")) {
        report_part(search, place, node_get(node, "listeners") != NULL); /* other values may enable its provider */
        return false;
    }
    if (has_values_of(search, place, "traefik"))
        add_traefik_gateway(search, place);
    if (node_get(node, "apiVersion") && node_get_nonempty(node, "kind") && node_get(node, "metadata")) {
        add_object(search, place);
        return node_kind(node) == KIND_HELM_RELEASE || node_kind(node) == KIND_APPLICATION; /* for their values */
    }
    bool shaped = place_looks_like_route_or_listener(place);
    enum tristate parent = shaped ? names_gateway(place) : TRISTATE_UNKNOWN;
    if (shaped && value_is_true(node_get(node, "listeners")))
        add_listeners(search, place, node_get_nonempty(node, "name"), node_get_nonempty(node, "namespace"));
    else if (parent == TRISTATE_YES)
        add_part(search, place, &stated->route);
    else if (parent == TRISTATE_UNKNOWN && ((shaped && place->under_route) || is_route_by_key(place)))
        add_part(search, place, &stated->parentless);
    else if (place_looks_like_ingress(place) || is_ingress_by_key(place))
        add_part(search, place, &stated->ingress);
    return parent == TRISTATE_UNKNOWN;
}

struct stated_routing stated_routing_find(struct arena *arena, const struct node *values, const struct node *skipped,
                                          const char *chart)
{
    struct search search = {arena, skipped, .chart = chart};
    values_walk(values, visit, &search);
    VECTOR_SORT_UNIQUE(&search.stated.hostnames, string_order);
    if (text_compare(chart, "external-dns") == 0) /* it names a Gateway to publish its Routes */
        search.stated.mentioned_gateways.count = 0;
    return search.stated;
}

void stated_routing_visit(struct arena *arena, const struct node *values, const char *chart,
                          void (*found)(void *context, const struct values_place *place, bool routing), void *context)
{
    values_walk(values, visit, &(struct search){arena, .chart = chart, .found = found, .context = context});
}

unsigned stated_routing_evidence(const struct stated_routing *stated)
{
    return (stated->route || stated->parentless || stated->listeners ? EVIDENCE_GATEWAY_API : 0U) |
           (stated->ingress ? EVIDENCE_INGRESS : 0U);
}

const char *stated_routing_describe(struct arena *arena, const struct stated_routing *stated)
{
    const struct {
        const char *what, *path;
    } parts[] = {
        {"listeners", stated->listeners},
        {"a Route", stated->route},
        {"a Route with a default parent", stated->parentless},
        {"an Ingress", stated_routing_evidence(stated) == EVIDENCE_INGRESS ? stated->ingress : NULL},
    };
    struct buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (parts[i].path)
            buffer_join(&text, " and ", ARENA_JOIN(arena, parts[i].what, *parts[i].path ? " in " : "", parts[i].path));
    return text.length ? buffer_finish(&text, arena) : NULL;
}

void unknown_add_stated(struct arena *arena, struct unknown *unknown, const struct stated_routing *stated)
{
    unknown->stated = arena_duplicate(arena, stated, sizeof *stated);
    unknown->evidence |= stated_routing_evidence(stated);
    if (!stated->hostnames_incomplete && !stated->listeners) /* a listener may leave its hostname unset */
        unknown->hostnames = stated->hostnames;
    unknown->first_hostname = unknown->hostnames.count ? unknown->hostnames.items[0] : NULL;
    unknown->gateway.possible |= stated->listeners != NULL;
    unknown->gateway.name = stated->gateway_name;
    unknown->gateway.namespace = stated->gateway_namespace ? stated->gateway_namespace : unknown->namespace;
}
