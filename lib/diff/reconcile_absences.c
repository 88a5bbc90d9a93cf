#include "diff/reconcile_absences.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "diff/record_digests.h"
#include "manifest/gateway/gateway.h"
#include "manifest/other/cert_manager.h"
#include "manifest/unevaluated_settings.h"

/* Something that is not evaluated, and that only this side has in this form. */
struct maker {
    const struct side_item *item;
    const char *namespace; /* of what it makes; NULL for any */
    bool deploys;          /* it may deploy a folder of the repository */
};

struct version {
    struct side_index *index;
    struct version *other;
    bool is_old, dumped;
    struct map supplies; /* lists of objects, by the key that an absence of them would have */
    VECTOR(struct maker) makers;
    bool makers_known;
};

/* The key under which others refer to what the object provides; NULL if none do. */
static const char *supply_key(struct arena *arena, const struct object *object)
{
    if (object->kind == KIND_REFERENCE_GRANT)
        return ARENA_JOIN(arena, kind_name(object->kind), "/", object->namespace);
    if (object->kind == KIND_CERTIFICATE && !object->fault)
        return ARENA_JOIN(arena, "Secret/", object->namespace, "/",
                          ((const struct certificate_object *)object)->secret_name);
    return object->kind == KIND_SERVICE || object->kind == KIND_NAMESPACE || object->kind == KIND_GATEWAY_CLASS ||
                   text_starts(object->id, "Secret/")
               ? object->id
               : NULL;
}

/* cert-manager fills the Secrets of a parent that names an issuer. */
static void add_issued_secrets(struct version *version, const struct listener_owner *owner)
{
    struct arena *arena = version->index->scratch;
    bool issued = false;
    for (size_t i = 0; i < owner->object.annotations.count; i++)
        issued |= text_ends(owner->object.annotations.items[i].key, "issuer");
    for (size_t i = 0; issued && i < owner->listener_count; i++)
        for (size_t j = 0; j < owner->listeners[i].certificate_count; j++)
            object_list_add(&version->supplies, reference_id(arena, &owner->listeners[i].certificates[j]),
                            &owner->object, arena);
}

/* What has no namespace in a repository may be the object that seems to be gone. */
static const char *vague_key(struct arena *arena, const char *key)
{
    return arena_format(arena, "%.*s *%s", (int)strcspn(key, "/"), key,
                        text_starts(key, kind_name(KIND_REFERENCE_GRANT)) ? "" : strrchr(key, '/'));
}

static void find_supplies(struct version *version)
{
    struct arena *arena = version->index->scratch;
    for (const struct side_item *item = version->index->items; item->object; item++) {
        const struct object *object = item->object;
        const char *key = item->dropped ? NULL : supply_key(arena, object);
        version->dumped |= object->created != CREATED_UNKNOWN && kind_is_route(object->kind);
        if (key)
            object_list_add(&version->supplies, key, object, arena);
        if (key && object_namespace_unknown(object))
            object_list_add(&version->supplies, vague_key(arena, key), object, arena);
        if (!item->dropped && !object->fault && kind_has_listeners(object->kind))
            add_issued_secrets(version, (const struct listener_owner *)object);
    }
}

static bool may_make_objects(const struct side_item *item)
{
    const struct unknown *unknown = item->record ? item->record->unknown : NULL;
    return unknown && !item->dropped && !unknown_as_setting(unknown) && unknown->cause != UNKNOWN_HIDDEN_FOLDER;
}

static size_t count_items(const struct side_index *index, const char *id)
{
    size_t count = 0;
    for (const struct side_item *item = map_get(&index->by_id, id); item; item = item->next)
        count += !item->dropped;
    return count;
}

/* The digests of the items for which may_make_objects holds, in their order. */
static record_vector digest_records(const struct side_index *index)
{
    diagnostic_vector records = {0};
    for (const struct side_item *item = index->items; item < index->end; item++)
        if (may_make_objects(item))
            ARENA_PUSH(index->scratch, &records, *item->record);
    return *records_digest(&records, index->side.overlay, 0, index->scratch);
}

static void find_makers(struct version *version)
{
    const struct side_index *index = version->index, *other = version->other->index;
    record_vector own = digest_records(index), others = digest_records(other);
    struct map known = {0};
    for (size_t i = 0; i < others.count; i++)
        *map_slot_bytes(&known, &others.items[i]->whole, sizeof(struct digest)) = version;
    for (const struct side_item *item = index->items; item < index->end; item++) {
        if (may_make_objects(item) && !map_get_bytes(&known, &(*own.items++)->whole, sizeof(struct digest))) {
            const struct unknown *unknown = item->record->unknown;
            ARENA_PUSH(index->scratch, &version->makers,
                       (struct maker){item, unknown->namespace, unknown->cause != UNKNOWN_CHART});
        } else if (item->object && item->object->kind == KIND_CHART && !item->dropped &&
                   item == map_get(&index->by_id, item->id) &&
                   count_items(index, item->id) > count_items(other, item->id)) {
            ARENA_PUSH(index->scratch, &version->makers, (struct maker){item, item->object->namespace});
        }
    }
    map_free(&known);
    version->makers_known = true;
}

/* Why the view may have the object after all, or NULL. A chart can only stand in for what others refer to. */
static const char *doubt(struct version *version, const struct cluster_view *view, const struct object *object,
                         bool referred_to)
{
    if (!version->makers_known)
        find_makers(version);
    for (size_t i = 0; i < version->makers.count; i++) {
        const struct maker *maker = &version->makers.items[i];
        const struct origin *origin = maker->item->origin;
        bool elsewhere = maker->namespace && *maker->namespace && *object->namespace &&
                         !variable_find(maker->namespace) && !text_equal(maker->namespace, object->namespace);
        if ((origin->cluster && origin->cluster != view->source) || (origin->undeployed && !object->origin->undeployed))
            continue;
        if (referred_to ? !elsewhere : maker->deploys)
            return arena_format(version->index->side.arena,
                                "%s may come from a changed part of %s that is not evaluated", object->id,
                                item_file(version->index, maker->item));
    }
    return NULL;
}

static bool supplies(const struct version *version, const struct cluster_view *view, const char *key,
                     const struct object *theirs)
{
    for (const struct object_list *list = map_get(&version->supplies, key); list; list = list->next)
        if (view_has(view, list->object) && !object_replaces_undeployed(theirs, list->object))
            return true;
    return false;
}

/*
 * In the old version, an object that may have existed counts as unknown. Requests then seem served there, so that
 * their loss still shows.
 */
static void add_absence(struct version *version, struct cluster_view *view, const char *key,
                        const struct object *theirs)
{
    struct arena *arena = version->index->side.arena;
    if (supplies(version, view, key, theirs) ||
        supplies(version, view, vague_key(version->index->scratch, key), theirs))
        return;
    const struct absence *known = map_get(&view->absences, key);
    const char *uncertainty = doubt(version, view, theirs, true);
    if (!uncertainty && theirs->kind == KIND_CERTIFICATE)
        uncertainty = ARENA_JOIN(arena, key, " may outlive ", theirs->id, ", until it expires");
    if ((!uncertainty || !version->is_old) && (!known || !uncertainty))
        *map_slot(&view->absences, arena_string(arena, key)) = ARENA_MAKE(arena, struct absence, theirs, uncertainty);
}

/* A Route or a parent that is no longer deployed may have been handed to something that is not evaluated. */
static void add_handover(struct version *version, struct cluster_view *view, const struct side_item *item)
{
    const struct object *theirs = item->object;
    const char *uncertainty =
        item->root_removed ? "the kustomization at the top is deleted, but what it listed may be applied in another way"
                           : doubt(version, view, theirs, false);
    if (uncertainty)
        *map_slot(&view->absences, theirs->id) =
            ARENA_MAKE(version->index->side.arena, struct absence, theirs, uncertainty);
}

static void find_absences(struct version *version)
{
    const struct side_index *other = version->other->index;
    const struct clusters *others = other->side.clusters;
    for (const struct side_item *item = other->items; item->object; item++) {
        const char *key = version->dumped == version->other->dumped ? supply_key(other->scratch, item->object) : NULL;
        if (item->dropped || (!key && !item->undeployed_there))
            continue;
        for (size_t i = 0; i < others->views.count; i++) {
            const struct cluster_view *theirs = &others->views.items[i];
            struct cluster_view *view =
                view_has(theirs, item->object) ? side_view(version->index, other, theirs->name) : NULL;
            if (view && key)
                add_absence(version, view, key, item->object);
            else if (view)
                add_handover(version, view, item);
        }
    }
}

void absences_reconcile(struct side_index sides[SIDES])
{
    struct version versions[SIDES] = {{&sides[SIDE_OLD], &versions[SIDE_NEW], .is_old = true},
                                      {&sides[SIDE_NEW], &versions[SIDE_OLD]}};
    for (size_t side = 0; side < SIDES; side++)
        find_supplies(&versions[side]);
    for (size_t side = 0; side < SIDES; side++) {
        const struct clusters *clusters = sides[side].side.clusters;
        find_absences(&versions[side]);
        for (size_t i = 0; i < clusters->views.count; i++)
            arena_adopt(sides[side].side.arena, clusters->views.items[i].absences.entries);
    }
    for (size_t side = 0; side < SIDES; side++)
        map_free(&versions[side].supplies);
}
