#include "manifest/other/route_hint.h"

#include "repository/helm/release.h"
#include "yaml/canonical.h"

struct search {
    struct decoder *decoder;
    bool in_release;
    struct buffer canonical;
    struct route_hint hint;
};

static void find_hostname(struct search *search, const struct node *node, bool named)
{
    if (named && node->type == NODE_STRING && !search->hint.first_hostname)
        search->hint.first_hostname = arena_string(search->decoder->arena, node->text);
    for (size_t i = 0; i < node_length(node); i++)
        find_hostname(search, &node->items[i], named);
    for (size_t i = 0; i < node_pairs(node); i++)
        find_hostname(search, node_value(node, i), key_has_hostnames(node_key(node, i)));
}

static bool visit(void *context, const struct values_place *place)
{
    struct search *search = context;
    const struct node *node = place->node;
    if (search->in_release && values_name_parent(node))
        return false;
    if (!(search->hint.ingress ? place_looks_like_ingress(place) : place_looks_like_route_or_listener(place)))
        return true;
    search->decoder->object.mark = search->canonical.length ? search->decoder->object.mark : node->mark;
    node_add_canonical(&search->canonical, node);
    find_hostname(search, node, false);
    return false;
}

static struct object *decode(struct decoder *decoder, bool ingress)
{
    const struct node *spec = node_get(decoder->root, "spec");
    struct search search = {decoder, .in_release = decoder->object.origin->from_chart, .hint.ingress = ingress};
    values_walk(spec, visit, &search);
    if (!search.canonical.length)
        return NULL;
    decoder->object.id = /* goes into stored fingerprints */
        search.in_release ? arena_format(decoder->arena, "%s values of release %s",
                                         ingress ? "the Ingress in the" : "a part of the", object_key(&decoder->object))
                          : arena_format(decoder->arena, "a part of %s", decoder->object.id);
    search.hint.owner_mark = decoder->root->mark;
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
