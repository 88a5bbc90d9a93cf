/* Routes that the values of an unknown chart suggest: each enabled mapping that has parentRefs. */
#include "repository/helm/values_routes.h"

#include "base/buffer.h"
#include "base/text.h"
#include "yaml/node_edit.h"

struct route_search {
    struct evaluation *evaluation; /* NULL when Routes are only counted */
    const struct release *release;
    const struct node *skipped;
    resource_vector *routes;
    size_t count;
};

/* The mapping's kind, else the kind that its keys suggest, as tcpRoute does. */
static enum kind guess_kind(struct arena *arena, const struct node *mapping, const struct values_place *keys)
{
    const char *written = node_get_nonempty(mapping, "kind");
    if (written && kind_is_route(kind_find(written)))
        return kind_find(written);
    for (; keys->key; keys = keys->outer)
        EACH_KIND (kind)
            if (kind_is_route(kind) && strstr(text_lower(arena_string(arena, keys->key->text)),
                                              text_lower(arena_string(arena, kind_name(kind)))))
                return kind;
    return KIND_HTTP_ROUTE;
}

static void append_keys(struct arena *arena, struct buffer *name, const struct values_place *keys)
{
    if (!keys->key)
        return;
    append_keys(arena, name, keys->outer);
    const char *word = text_lower(arena_string(arena, keys->key->text));
    if (text_ends(word, "route") || text_ends(word, "routes") || list_has("main, gateway, gatewayapi, spec", word))
        return;
    buffer_add_byte(name, '-');
    for (; *word; word++)
        if (ascii_alphanumeric(*word))
            buffer_add_byte(name, *word);
    name->length -= name->data[name->length - 1] == '-';
}

/* Without hostnames a Route would match every name, but the chart most likely supplies some. */
static struct node guess_hostnames(struct arena *arena, const struct node *mapping, struct mark mark)
{
    static const char *const keys[] = {"hostnames", "hostname", "hosts", "host"};
    struct node list = node_empty(NODE_SEQUENCE, mark);
    for (size_t i = 0; !list.count && i < COUNT_OF(keys); i++) {
        const struct node *value = node_get(mapping, keys[i]);
        size_t count = node_length(value) ? value->count : value != NULL;
        struct node *items = ARENA_NEW(arena, struct node, count);
        for (size_t j = 0; j < count; j++) {
            const struct node *item = node_length(value) ? &value->items[j] : value;
            item = node_get(item, "name")   ? node_get(item, "name")
                   : node_get(item, "host") ? node_get(item, "host")
                                            : item;
            if (item->type == NODE_STRING && item->count)
                items[list.count++] = *item;
        }
        list.items = items;
    }
    return list.count ? list : node_append(arena, &list, node_string(UNSTATED, mark));
}

static void infer(struct route_search *search, const struct node *mapping, const struct values_place *keys)
{
    struct evaluation *evaluation = search->evaluation;
    struct arena *arena = evaluation->arena;
    const struct node *written = node_get(mapping, "parentRefs");
    const struct node *object =
        keys->key && node_is(keys->key, "spec") && node_get(keys->holder, "apiVersion") ? keys->holder : NULL;
    struct mark mark = keys->key ? keys->key->mark : mapping->mark;
    enum kind kind = guess_kind(arena, object ? object : mapping, keys);
    struct node spec = node_empty(NODE_MAPPING, mark), parents = node_empty(NODE_SEQUENCE, written->mark);
    for (size_t i = 0; i < written->count && evaluation_spend(evaluation, i * sizeof spec, mark); i++)
        if (node_get_nonempty(&written->items[i], "name"))
            parents = node_append(arena, &parents, release_parent(arena, &written->items[i]));
    spec = node_put(arena, &spec, written[-1], parents);
    if (kind_has(kind, TRAIT_HOSTNAMES))
        spec = node_set(arena, &spec, "hostnames", guess_hostnames(arena, mapping, mark));

    struct buffer text = {0};
    buffer_add(&text, search->release->name);
    append_keys(arena, &text, keys);
    const char *name = buffer_finish(&text, arena), *namespace = node_nonempty_at(object, "metadata.namespace");
    struct release release = *search->release;
    release.namespace = namespace ? namespace : release.namespace;
    struct resource route =
        object && node_nonempty_at(object, "metadata.name") /* a whole object, such as one of extraObjects */
            ? release_route(evaluation, &release, kind_name(kind), node_nonempty_at(object, "metadata.name"), mark,
                            node_get(object, "metadata"), *mapping)
            : release_route(evaluation, &release, kind_name(kind), name, mark, mapping, spec);
    route.inferred = true;
    route.release = search->release;
    route.basis = arena_duplicate(arena, mapping, sizeof *mapping);
    ARENA_PUSH(arena, search->routes, route);
}

/* Other objects have parentRefs too: a solver of cert-manager, for one. */
static bool is_other_object(const struct node *mapping)
{
    const char *kind = node_get_nonempty(mapping, "kind");
    return kind && node_get(mapping, "apiVersion") && !kind_is_route(kind_find(kind));
}

static bool visit(void *context, const struct values_place *place)
{
    struct route_search *search = context;
    const struct node *node = place->node;
    if (node_is_scalar(node) || node == search->skipped || is_other_object(node) ||
        (search->evaluation && !evaluation_spend(search->evaluation, sizeof *node, node->mark)))
        return false;
    if (!values_name_parent(node))
        return true;
    search->count++;
    if (search->evaluation)
        infer(search, node, place);
    return false;
}

void inferred_routes(struct evaluation *evaluation, const struct release *release, const struct node *values,
                     const struct node *skipped, resource_vector *routes)
{
    values_walk(values, visit, &(struct route_search){evaluation, release, skipped, .routes = routes});
}

size_t inferred_count(const struct node *object)
{
    struct route_search search = {0};
    enum kind kind = node_kind(object);
    if (kind == KIND_HELM_RELEASE || kind == KIND_APPLICATION)
        values_walk(node_get(object, "spec"), visit, &search);
    return search.count;
}
