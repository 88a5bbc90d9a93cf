#include "repository/helm/route_shapes.h"

#include "base/text.h"

#include <strings.h>

bool value_is_boolean(const struct node *value)
{
    return value && node_is_scalar(value) &&
           (value->type == NODE_BOOLEAN || (value->filled && node_resolve(value->text, value->count) == NODE_BOOLEAN));
}

bool value_is_true(const struct node *value)
{
    return value_is_boolean(value) ? node_true(value) : value && value->type != NODE_NULL && value->count;
}

bool values_enabled(const struct node *mapping)
{
    const struct node *key = node_find_key(mapping, "enabled");
    return !key || !node_is_scalar(key + 1) || value_is_true(key + 1);
}

bool key_mentions(const struct node *key, const char *word)
{
    for (const char *next = key ? key->text : ""; *next; next++)
        if (ascii_lower(*next) == *word && !strncasecmp(next, word, strlen(word)))
            return true;
    return false;
}

static void walk(const struct values_place *place, bool (*visit)(void *context, const struct values_place *place),
                 void *context)
{
    const struct node *node = place->node;
    if (!values_enabled(node) || !visit(context, place))
        return;
    for (size_t i = 0; i < node_length(node); i++) {
        struct values_place item = *place;
        item.node = &node->items[i];
        walk(&item, visit, context);
    }
    for (size_t i = 0; i < node_pairs(node); i++) {
        const struct node *key = node_key(node, i);
        if (node_is_scalar(key) && !node_is(key, "gatewayHTTPRoute"))
            walk(
                &(struct values_place){key + 1, key, node, place,
                                       place->under_route || key_mentions(key, "route") || key_mentions(key, "gateway"),
                                       place->under_ingress || key_mentions(key, "ingress")},
                visit, context);
    }
}

void values_walk(const struct node *node, bool (*visit)(void *context, const struct values_place *place), void *context)
{
    if (node)
        walk(&(struct values_place){.node = node}, visit, context);
}

bool values_name_parent(const struct node *mapping)
{
    const struct node *parents = node_get(mapping, "parentRefs");
    for (size_t i = 0; i < node_length(parents); i++)
        if (node_get_nonempty(&parents->items[i], "name"))
            return true;
    return false;
}

static bool has_any(const struct node *mapping, const char *keys)
{
    for (size_t i = 0; i < node_pairs(mapping); i++)
        if (node_is_scalar(node_key(mapping, i)) && node_value(mapping, i)->count &&
            list_has(keys, node_key(mapping, i)->text))
            return true;
    return false;
}

bool place_looks_like_route_or_listener(const struct values_place *place)
{
    return has_any(place->node, "parentRefs, parentRef, gatewayRefs, gatewayRef") ||
           (place->under_route && has_any(place->node, "hostnames, listeners"));
}

#define HOSTNAME_KEYS "hosts, host, hostname, hostName, hostnames"

bool place_looks_like_ingress(const struct values_place *place)
{
    return place->under_ingress && has_any(place->node, HOSTNAME_KEYS);
}

bool key_has_hostnames(const struct node *key)
{
    return key && node_is_scalar(key) && list_has(HOSTNAME_KEYS, key->text);
}
