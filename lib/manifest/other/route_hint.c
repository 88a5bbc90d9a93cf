#include "manifest/other/route_hint.h"

#include "base/text.h"
#include "repository/helm/release.h"
#include "repository/helm/values_routes.h"
#include "yaml/canonical.h"

#include <strings.h>

struct search {
    struct decoder *decoder;
    bool in_release;
    struct buffer canonical;
    struct route_hint hint;
};

static bool has_any(const struct node *mapping, const char *keys)
{
    for (size_t i = 0; i < node_pairs(mapping); i++)
        if (node_is_scalar(node_key(mapping, i)) && node_value(mapping, i)->count &&
            list_has(keys, node_key(mapping, i)->text))
            return true;
    return false;
}

static bool mentions(const char *key, const char *word)
{
    for (; *key; key++)
        if (!strncasecmp(key, word, strlen(word)))
            return true;
    return false;
}

static bool suggests(const struct search *search, const char *key)
{
    return search->hint.ingress ? mentions(key, "ingress") : mentions(key, "route") || mentions(key, "gateway");
}

static bool is_part(const struct search *search, const struct node *node, bool suggested)
{
    if (search->hint.ingress)
        return suggested && has_any(node, "hosts, host, hostname, hostName, hostnames");
    return has_any(node, "parentRefs, parentRef, gatewayRefs, gatewayRef") ||
           (suggested && has_any(node, "hostnames, listeners"));
}

static void add_hostnames(struct search *search, const struct node *node, bool named)
{
    struct arena *arena = search->decoder->arena;
    if (named && node->type == NODE_STRING)
        ARENA_PUSH(arena, &search->hint.hostnames, arena_string(arena, node->text));
    for (size_t i = 0; i < node_length(node); i++)
        add_hostnames(search, &node->items[i], named);
    for (size_t i = 0; i < node_pairs(node); i++)
        add_hostnames(search, node_value(node, i),
                      node_is_scalar(node_key(node, i)) &&
                          list_has("hostnames, hostname, hostName, hosts, host", node_key(node, i)->text));
}

/* `suggested` means that a key on the path mentions a route, a gateway or an ingress, whichever is sought. */
static void search_in(struct search *search, const struct node *node, bool suggested)
{
    if (!values_enabled(node) || (search->in_release && values_name_parent(node)))
        return;
    if (is_part(search, node, suggested)) {
        search->decoder->object.mark = search->canonical.length ? search->decoder->object.mark : node->mark;
        node_add_canonical(&search->canonical, node);
        add_hostnames(search, node, false);
        return;
    }
    for (size_t i = 0; i < node_length(node); i++)
        search_in(search, &node->items[i], suggested);
    for (size_t i = 0; i < node_pairs(node); i++) {
        const struct node *key = node_key(node, i);
        /* The solver of cert-manager makes a Route only for the time of a challenge. */
        if (node_is_scalar(key) && !node_is_scalar(key + 1) && !node_is(key, "gatewayHTTPRoute"))
            search_in(search, key + 1, suggested || suggests(search, key->text));
    }
}

static struct object *decode(struct decoder *decoder, bool ingress)
{
    const struct node *spec = node_get(decoder->root, "spec");
    struct search search = {decoder, .in_release = decoder->object.origin->from_chart, .hint.ingress = ingress};
    if (spec)
        search_in(&search, spec, false);
    if (!search.canonical.length)
        return NULL;
    decoder->object.id = /* goes into stored fingerprints */
        search.in_release ? arena_format(decoder->arena, "%s values of release %s",
                                         ingress ? "the Ingress in the" : "a part of the", object_key(&decoder->object))
                          : arena_format(decoder->arena, "a part of %s", decoder->object.id);
    search.hint.canonical = buffer_finish(&search.canonical, decoder->arena);
    struct route_hint *hint = arena_duplicate(decoder->arena, &search.hint, sizeof *hint);
    return &hint->object;
}

struct object *route_hint_decode(struct decoder *decoder)
{
    return decode(decoder, false);
}

struct object *ingress_route_hint_decode(struct decoder *decoder)
{
    return decoder->release->ingresses_known ? NULL : decode(decoder, true);
}
