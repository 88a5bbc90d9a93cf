#include "cert/listener_certificates.h"

static struct secret_contents *contents_of(struct certificate_store *store, const char *id)
{
    return MAP_GET_OR_ADD(&store->supplies, id, store->arena, struct secret_contents);
}

void certificate_store_start(struct certificate_store *store, const struct topology *topology, struct arena *arena)
{
    *store = (struct certificate_store){.topology = topology, .arena = arena};
    bool duplicates = topology->inventory.overridden.count > 0;
    const object_vector *objects = &topology->inventory.non_routes;
    for (size_t i = 0; i < objects->count; i++) {
        const struct object *object = objects->items[i];
        if (object->kind == KIND_SECRET) {
            contents_of(store, object->id)->secret = (const struct secret *)object;
            contents_of(store, object->id)->uncertain |= map_get(&topology->inventory.overridden, object->id) != NULL;
        } else if (object->kind == KIND_CERTIFICATE) {
            const struct certificate_object *order = (const struct certificate_object *)object;
            struct secret_contents *contents =
                contents_of(store, arena_format(arena, "Secret/%s/%s", object->namespace, order->secret_name));
            contents->uncertain |=
                duplicates && (contents->order || map_get(&topology->inventory.overridden, object->id));
            if (!contents->order || object_compare_age(object, &contents->order->object) < 0)
                contents->order = order;
        }
    }
}

void certificate_store_free(struct certificate_store *store)
{
    map_free(&store->supplies);
}

const struct secret_contents *certificate_store_find(struct certificate_store *store, const struct reference *reference)
{
    struct secret_contents *contents =
        identity_find(&store->supplies, KIND_SECRET, reference->namespace, reference->name);
    if (!contents || !reference_is(reference, KIND_SECRET))
        return NULL;
    if (!contents->ready) {
        if (contents->secret)
            contents->stored = certificate_from_secret(store->arena, contents->secret);
        if (contents->order)
            contents->ordered = certificate_from_order(store->arena, contents->order);
        const struct certificate *first =
            contents->stored.state == CERTIFICATE_KNOWN ? &contents->stored : &contents->ordered;
        contents->presented = first->state == CERTIFICATE_KNOWN && !contents->uncertain ? first : NULL;
        contents->ready = true;
    }
    return contents;
}

static bool forbidden(const struct certificate_store *store, const struct listener *listener, size_t index)
{
    return inventory_permits(&store->topology->inventory, listener_object(listener),
                             &listener->spec->certificates[index]) == TRISTATE_NO;
}

const struct certificate *listener_certificate(struct certificate_store *store, const struct listener *listener,
                                               size_t index)
{
    const struct secret_contents *contents = certificate_store_find(store, &listener->spec->certificates[index]);
    return contents && contents->presented && !forbidden(store, listener, index) ? contents->presented : NULL;
}

enum tristate listener_certifies(struct certificate_store *store, const struct listener *listener, struct hostname name,
                                 const struct certificate **deciding)
{
    bool all_known = true;
    *deciding = NULL;
    for (size_t i = 0; i < listener_certificate_count(listener); i++) {
        const struct certificate *certificate = listener_certificate(store, listener, i);
        if (certificate && suffix_index_certifies(&certificate->index, name)) {
            *deciding = certificate;
            return TRISTATE_YES;
        }
        if (!*deciding)
            *deciding = certificate;
        all_known &= certificate || forbidden(store, listener, i);
    }
    return *deciding && all_known ? TRISTATE_NO : TRISTATE_UNKNOWN;
}
