#include "diff/reconcile_clusters.h"

#include "base/text.h"
#include "manifest/contents.h"
#include "manifest/gateway/gateway.h"
#include "manifest/gateway/route.h"

#include <stdlib.h>

typedef VECTOR(struct cluster_view) view_vector;

static int name_order(const void *left, const void *right)
{
    return text_compare(((const struct cluster_view *)left)->name, ((const struct cluster_view *)right)->name);
}

static struct cluster_view *view_named(const struct side_index *index, const char *name)
{
    const struct clusters *clusters = index->side.clusters;
    return name ? bsearch(&(struct cluster_view){name}, clusters->views.items, clusters->views.count,
                          sizeof *clusters->views.items, name_order)
                : NULL;
}

/*
 * An overlay that nothing deploys any more is named like a cluster, but is none. If the other side has that cluster,
 * it stays for the shared objects, unless another may be its new name.
 */
static void add_own_views(struct side_index *index, const struct side_index *other)
{
    struct clusters *clusters = index->side.clusters;
    bool *kept = ARENA_NEW(index->scratch, bool, clusters->names.count + 1);
    bool *dropped = ARENA_NEW(index->scratch, bool, clusters->names.count + 1);
    for (const struct side_item *item = index->items; item < index->end; item++)
        (item->dropped ? dropped : kept)[item->origin->cluster] = true;
    const string_vector *others = &other->side.clusters->found;
    bool renamed = false;
    for (size_t i = 0; i < clusters->names.count; i++)
        renamed |= kept[i + 1] && !strings_find(others, clusters->names.items[i], true);
    for (size_t i = 0; i < clusters->names.count; i++)
        if (kept[i + 1] || !dropped[i + 1] || (!renamed && strings_find(others, clusters->names.items[i], true)))
            ARENA_PUSH(index->side.arena, &clusters->views,
                       (struct cluster_view){clusters->names.items[i], (uint16_t)(i + 1)});
    if (!clusters->views.count)
        ARENA_PUSH(index->side.arena, &clusters->views,
                   (struct cluster_view){clusters->found.count == 1 ? clusters->found.items[0] : NULL});
    VECTOR_SORT(&clusters->views, name_order);
}

static const void *address_of(const struct side_item *item)
{
    return item->object ? (const void *)item->object : item->record->unknown;
}

/* 0 if the view lacks the item; 1 if it has its id; 2 if it has that from the same file. */
static int likeness(const struct side_index *index, const struct side_item *item, const struct side_index *other,
                    const struct cluster_view *view)
{
    int best = 0;
    for (int shared = 0; view && shared < 2; shared++)
        for (const struct side_item *twin = side_find(other, item->id, shared ? 0 : view->source); twin && best < 2;
             twin = twin->next_in_cluster)
            if (!twin->dropped && view_includes(view, twin->origin, address_of(twin)))
                best = text_equal(item_file(index, item), item_file(other, twin)) ? 2 : 1;
    return best;
}

static bool has_root_of(const struct side_index *index, const struct side_index *other, const char *cluster)
{
    const struct clusters *own = index->side.clusters, *others = other->side.clusters;
    for (size_t i = 0; i < others->entry_points.count; i++)
        for (size_t j = 0;
             text_compare(others->entry_points.items[i].cluster, cluster) == 0 && j < own->entry_points.count; j++)
            if (text_equal(side_path(other, others->entry_points.items[i].path),
                           side_path(index, own->entry_points.items[j].path)))
                return true;
    return false;
}

/* A side's only cluster takes the names of those of the other side whose roots it has; without any, all names. */
static void name_only_cluster(struct side_index *index, const struct side_index *other, view_vector *added)
{
    const struct clusters *others = other->side.clusters;
    uint16_t source = index->side.clusters->views.items->source;
    for (int all = 0; all < 2 && !added->count; all++)
        for (size_t i = 0; i < others->views.count; i++)
            if (all || has_root_of(index, other, others->views.items[i].name))
                ARENA_PUSH(index->scratch, added, (struct cluster_view){others->views.items[i].name, source});
}

/*
 * The view from which most objects went to `wanted`, a cluster that only the other side has; or NULL. From a cluster
 * that both sides have, only the Routes and Ingresses count that it has lost.
 */
static const struct cluster_view *find_source(const struct side_index *index, const struct side_index *other,
                                              const struct cluster_view *wanted, const bool *taken)
{
    const struct clusters *clusters = index->side.clusters;
    const struct cluster_view *best = NULL;
    size_t most = 0;
    for (const struct cluster_view *view = clusters->views.items; view < clusters->views.items + clusters->views.count;
         view++) {
        const struct cluster_view *same = view_named(other, view->name);
        size_t score = 0;
        for (const struct side_item *item = index->by_cluster[view->source]; item; item = item->sibling)
            if (item->object && !item->dropped && view_has(view, item->object) &&
                (!same || (item_serves_requests(item) && !likeness(index, item, other, same))))
                score += 2 * (size_t)likeness(index, item, other, wanted);
        score += score && !taken[view->source]; /* clusters that are alike pair off */
        best = score > most ? view : best;
        most = score > most ? score : most;
    }
    return best;
}

/* Adds the ids of the object and of its parents and backends, and a key for the grants that those may need. */
static void add_needs(struct map *needed, const struct object *object, struct arena *arena)
{
    *map_slot(needed, object->id) = needed;
    if (object->kind == KIND_LISTENER_SET && !object->fault)
        *map_slot(needed, reference_id(arena, &((const struct listener_set *)object)->parent)) = needed;
    if (!kind_is_route(object->kind) || object->fault)
        return;
    const struct route *route = (const struct route *)object;
    for (size_t i = 0; i < route->parent_count; i++)
        *map_slot(needed, reference_id(arena, &route->parents[i].target)) = needed;
    for (const struct rule *rule = route->rules; rule < route->rules + route->rule_count; rule++) {
        for (size_t i = 0; i < rule->backend_count; i++) {
            const struct reference *target = &rule->backends[i].target;
            *map_slot(needed, reference_id(arena, target)) = needed;
            if (!text_equal(target->namespace, object->namespace))
                *map_slot(needed, ARENA_JOIN(arena, "grants of ", target->namespace)) = needed;
        }
    }
}

static bool is_needed(const struct map *needed, const struct object *object, struct arena *arena)
{
    for (size_t i = 0; object->contents && i < object->contents->targets.count; i++) {
        const struct attachment_target *target = &object->contents->targets.items[i];
        if (target->name && *target->namespace &&
            map_get(needed, ARENA_JOIN(arena, target->kind, "/", target->namespace, "/", target->name)))
            return true;
    }
    return map_get(needed, object->kind == KIND_REFERENCE_GRANT ? ARENA_JOIN(arena, "grants of ", object->namespace)
                                                                : object->id);
}

/* What a view's Routes depend on stays with them. If the other side separates the two, that must give rows. */
static void keep_needed(struct side_index *index, struct cluster_view *view)
{
    struct map needed = {0}, present = {0};
    for (const struct side_item *item = index->by_cluster[view->source]; item; item = item->sibling) {
        if (!item->object || item->dropped || !view_has(view, item->object))
            continue;
        *map_slot(&present, item->id) = view;
        if (item_serves_requests(item))
            add_needs(&needed, item->object, index->scratch);
    }
    for (size_t known = 0; known < needed.count;) {
        known = needed.count;
        for (const struct side_item *item = index->by_cluster[view->source]; item; item = item->sibling) {
            const void *address = item->object;
            if (!address || item->dropped || !is_needed(&needed, item->object, index->scratch))
                continue;
            if (!view_has(view, item->object) && !map_get(&present, item->id))
                *map_slot_bytes(&view->left_out, &address, sizeof address) = NULL; /* the key is there */
            add_needs(&needed, item->object, index->scratch);
        }
    }
    map_free(&needed);
    map_free(&present);
}

/* Leaves each item to those views of one source whose counterparts are most like it. */
static void divide_objects(struct side_index *index, const struct side_index *other, uint16_t source)
{
    const struct clusters *clusters = index->side.clusters;
    VECTOR(struct cluster_view *) views = {0};
    for (size_t i = 0; i < clusters->views.count; i++)
        if (clusters->views.items[i].source == source)
            ARENA_PUSH(index->scratch, &views, &clusters->views.items[i]);
    int *scores = ARENA_NEW(index->scratch, int, views.count);
    for (const struct side_item *item = index->by_cluster[source]; views.count > 1 && item; item = item->sibling) {
        const void *address = address_of(item);
        int best = 0;
        for (size_t i = 0; i < views.count; i++) {
            scores[i] = likeness(index, item, other, view_named(other, views.items[i]->name));
            best = scores[i] > best ? scores[i] : best;
        }
        /* Another file with its id only takes an object's place if this side has that file too. */
        bool has_twin = item->next || map_get(&index->by_id, item->id) != item;
        for (size_t i = 0; i < views.count; i++)
            if (scores[i] < best && (has_twin || !scores[i]))
                *map_slot_bytes(&views.items[i]->left_out, arena_duplicate(index->side.arena, &address, sizeof address),
                                sizeof address) = views.items[i];
    }
    for (size_t i = 0; i < views.count; i++)
        if (views.items[i]->left_out.count)
            keep_needed(index, views.items[i]);
}

/* A cluster that the other side lacks lives on in the views that were made of it. */
static void add_views(struct side_index *index, const struct side_index *other, const view_vector *added)
{
    struct clusters *clusters = index->side.clusters;
    bool *is_source = ARENA_NEW(index->scratch, bool, clusters->names.count + 1);
    for (size_t i = 0; i < added->count; i++)
        is_source[added->items[i].source] = true;
    VECTOR_KEEP(&clusters->views, i,
                !is_source[clusters->views.items[i].source] || view_named(other, clusters->views.items[i].name));
    for (size_t i = 0; i < added->count; i++)
        ARENA_PUSH(index->side.arena, &clusters->views, added->items[i]);
    VECTOR_SORT(&clusters->views, name_order);
}

static void match_clusters(struct side_index *index, const struct side_index *other)
{
    const struct clusters *others = other->side.clusters;
    view_vector added = {0};
    bool *taken = ARENA_NEW(index->scratch, bool, index->side.clusters->names.count + 1);
    for (size_t i = 0; i < others->views.count; i++) {
        const struct cluster_view *wanted = &others->views.items[i];
        const struct cluster_view *source =
            view_named(index, wanted->name) ? NULL : find_source(index, other, wanted, taken);
        if (!source)
            continue;
        taken[source->source] = true;
        ARENA_PUSH(index->scratch, &added, (struct cluster_view){wanted->name, source->source});
    }
    add_views(index, other, &added);
}

void clusters_reconcile(struct side_index sides[SIDES])
{
    const struct clusters *old = sides[SIDE_OLD].side.clusters, *new = sides[SIDE_NEW].side.clusters;
    for (size_t side = 0; side < SIDES; side++)
        add_own_views(&sides[side], &sides[!side]);
    if (sides[SIDE_OLD].side.by_name || (old->views.count == 1 && new->views.count == 1))
        return;
    for (size_t side = 0; side < SIDES; side++)
        side_index_clusters(&sides[side]);
    for (size_t side = 0; side < SIDES; side++) {
        view_vector added = {0};
        if (!sides[side].side.clusters->views.items->name)
            name_only_cluster(&sides[side], &sides[!side], &added);
        add_views(&sides[side], &sides[!side], &added);
    }
    for (size_t side = 0; side < SIDES; side++)
        match_clusters(&sides[side], &sides[!side]);
    for (size_t side = 0; side < SIDES; side++) {
        const struct clusters *clusters = sides[side].side.clusters;
        for (size_t source = 0; source <= clusters->names.count; source++)
            divide_objects(&sides[side], &sides[!side], (uint16_t)source);
        for (size_t i = 0; i < clusters->views.count; i++)
            arena_adopt(sides[side].side.arena, clusters->views.items[i].left_out.entries);
    }
}
