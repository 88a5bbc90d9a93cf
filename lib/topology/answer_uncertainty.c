#include "topology/answer_uncertainty.h"

#include "base/text.h"
#include "manifest/ingress/nginx_settings.h"
#include "manifest/other/external_dns.h"
#include "manifest/unevaluated_settings.h"

static const char *object_uncertainty(struct arena *arena, const struct object *object)
{
    if (!object || !object->origin || !origin_is_uncertain(object->origin))
        return NULL;
    return ARENA_JOIN(arena, object->id,
                      object->origin->inferred ? " is only inferred from the values of a chart"
                                               : " may be changed by something that is not evaluated");
}

static const char *record_uncertainty(struct arena *arena, const struct diagnostic *record, const char *effect)
{
    const char *reason = NULL, *headline = diagnostic_headline(arena, record, &reason);
    if (!record->position.origin)
        return ARENA_JOIN(arena, headline, effect);
    struct position position = position_resolve(record->position);
    const char *line = position.mark.line ? arena_format(arena, ":%lu", (unsigned long)position.mark.line) : "";
    return ARENA_JOIN(arena, headline, " (", position.origin->file, line, ")", effect);
}

/* A Gateway may name an EnvoyProxy of its own namespace, which is not read; and a class that is absent may name any. */
static bool may_use_envoy_proxy(const struct parent *gateway, const struct object *proxy)
{
    const struct reference *named = gateway->gateway_class ? &gateway->gateway_class->parameters : NULL;
    return has_quirk(gateway->quirks, MERGES_GATEWAYS) &&
           (!named || text_equal(proxy->namespace, parent_object(gateway)->namespace) ||
            (text_compare(named->name, proxy->name) == 0 && text_compare(named->namespace, proxy->namespace) == 0));
}

static bool setting_applies(const struct unknown_setting *setting, const struct answer_basis *basis)
{
    const struct object *object = setting->unknown.object;
    const struct parent *gateway = basis->parent && !basis->ingress_class ? basis->parent->gateway : NULL;
    if (setting->requests_only && basis->topic != TOPIC_REQUEST)
        return false;
    switch (object->kind) {
    case KIND_EXTERNAL_DNS:
        return basis->topic == TOPIC_EXTERNAL_DNS;
    case KIND_NGINX:
        return basis->ingress_class &&
               text_equal(strchr(basis->ingress_class, '/') + 1, ((const struct nginx_settings *)object)->class_name);
    case KIND_TRAEFIK:
        return gateway && has_quirk(gateway->quirks, ENTRY_POINTS) &&
               (!setting->port || !basis->listener || setting->port == basis->listener->spec->port);
    default:
        return gateway && may_use_envoy_proxy(gateway, object);
    }
}

static const char *settings_uncertainty(struct arena *arena, const struct answer_basis *basis)
{
    const diagnostic_vector *settings = &basis->topology->unknowns.settings;
    for (size_t i = 0; i < settings->count; i++)
        if (setting_applies(unknown_as_setting(settings->items[i].unknown), basis))
            return record_uncertainty(arena, &settings->items[i], "");
    return NULL;
}

/* The plan assumes that external-dns reads ListenerSets and every kind of Route. */
static const char *sources_uncertainty(struct arena *arena, const struct answer_basis *basis)
{
    const object_vector *all = &basis->topology->aux_objects.external_dns;
    bool reads_kind = false;
    if (!all->count || !basis->route || !basis->parent)
        return NULL;
    for (size_t i = 0; i < all->count; i++) {
        const struct external_dns *own = (const struct external_dns *)all->items[i];
        if (!(own->route_kinds & 1U << basis->route->kind))
            continue;
        if (own->listener_sets || basis->parent == basis->parent->gateway)
            return NULL;
        reads_kind = true;
    }
    return reads_kind ? "no external-dns in the input that reads this Route has --gateway-listener-sets"
                      : ARENA_JOIN(arena, "no external-dns in the input has a --source for ", basis->route->id);
}

static const struct suffix_entry *first_covering(const struct suffix_index *index, struct hostname name)
{
    if (!index->count || !name.text)
        return NULL;
    struct suffix_search search = suffix_index_covering(index, name);
    return suffix_search_next(&search);
}

/* What else may serve the name. Only one that nothing serves is marked for a part that states no hostnames. */
static const char *name_uncertainty(struct arena *arena, const struct answer_basis *basis)
{
    const struct unknown_index *index = &basis->topology->unknowns;
    const struct suffix_entry *entry = first_covering(&index->part_names, basis->hostname);
    if (entry)
        return record_uncertainty(arena, &index->parts.items[entry->value], ", and may serve this name");
    if (!basis->unserved)
        return NULL;
    if ((entry = first_covering(&index->route_names, basis->hostname)) && !basis->ingress_class)
        return object_uncertainty(arena, &basis->topology->routes.items[entry->value].route->object);
    if (index->anywhere)
        return record_uncertainty(arena, index->anywhere, ", and may serve any name");
    return basis->parent || basis->ingress_class ? NULL : object_uncertainty(arena, index->parent);
}

const char *answer_uncertainty(struct arena *arena, const struct answer_basis *basis)
{
    const char *why = basis->topic == TOPIC_EXTERNAL_DNS ? sources_uncertainty(arena, basis) : NULL;
    if (why || !basis->topology->unknowns.any)
        return why;
    const struct parent *parent = basis->parent;
    const struct object *const objects[] = {basis->route, parent ? parent_object(parent) : NULL,
                                            parent && parent->gateway ? parent_object(parent->gateway) : NULL};
    for (size_t i = 0; !why && i < COUNT_OF(objects); i++)
        why = object_uncertainty(arena, objects[i]);
    why = why ? why : name_uncertainty(arena, basis);
    return why ? why : settings_uncertainty(arena, basis);
}

const char *attachment_uncertainty(struct arena *arena, const struct attachment *attachment, enum answer_topic topic)
{
    const struct parent *parent = attachment->listener->parent;
    const struct object *owner = parent_object(parent);
    return answer_uncertainty(arena, &(struct answer_basis){parent->topology, topic, attachment->hostname,
                                                            &attachment->route->object, parent, attachment->listener,
                                                            owner->kind == KIND_INGRESS_CLASS ? owner->id : NULL});
}

const char *rejection_uncertainty(struct arena *arena, const struct topology *topology,
                                  const struct attach_attempt *attempt)
{
    const struct route *route = attempt->route;
    struct answer_basis basis = {topology, TOPIC_ATTACHMENT, .route = &route->object, attempt->parent,
                                 attempt->listener};
    const char *why = answer_uncertainty(arena, &basis);
    for (size_t i = 0; !why && topology->unknowns.parts.count && i < route->hostname_count; i++) {
        basis.hostname = route->hostnames[i].name;
        why = name_uncertainty(arena, &basis);
    }
    bool absent = !attempt->parent || !attempt->parent->gateway;
    return why || !absent || !topology->unknowns.anywhere
               ? why
               : record_uncertainty(arena, topology->unknowns.anywhere, ", and may have the parent");
}

const char *listener_settings_uncertainty(struct arena *arena, const struct listener *listener)
{
    return settings_uncertainty(
        arena, &(struct answer_basis){listener->parent->topology, TOPIC_REQUEST, .parent = listener->parent, listener});
}

bool fleet_has_unknowns(const struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++)
        if (fleet->clusters[i].unknowns.any)
            return true;
    return false;
}
