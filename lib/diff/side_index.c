#include "diff/side_index.h"

#include "base/text.h"

#include <stdlib.h>

static void add_item(struct side_index *index, struct side_item item)
{
    void **first = map_slot(&index->by_id, item.id);
    item.next = *first;
    *index->end = item;
    *first = index->end++;
}

void side_index_build(struct side_index *index)
{
    const object_vector *const lists[] = {&index->side.loaded->objects, &index->side.loaded->aux_objects};
    const diagnostic_vector *diagnostics = index->side.diagnostics;
    size_t count = lists[0]->count + lists[1]->count + diagnostics->count;
    index->items = index->end = ARENA_NEW(index->scratch, struct side_item, count + 1);
    map_reserve(&index->by_id, count);
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < lists[list]->count; i++) {
            const struct object *object = lists[list]->items[i];
            add_item(index, (struct side_item){object, NULL, object->id, object->origin});
        }
    }
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *record = &diagnostics->items[i];
        if (record->unknown && !record->unknown->assumed && record->position.origin)
            add_item(index, (struct side_item){NULL, record, record->message, record->position.origin});
    }
}

static uint64_t place_of(const struct side_index *index, const struct side_item *with_id, uint16_t cluster)
{
    return (uint64_t)(with_id - index->items) << 16 | cluster;
}

void side_index_clusters(struct side_index *index)
{
    index->by_cluster = ARENA_NEW(index->scratch, struct side_item *, index->side.clusters->names.count + 1);
    for (struct side_item *item = index->items; item < index->end; item++) {
        uint64_t place = place_of(index, map_get(&index->by_id, item->id), item->origin->cluster);
        void **first =
            map_slot_bytes(&index->by_place, arena_duplicate(index->scratch, &place, sizeof place), sizeof place);
        item->next_in_cluster = *first;
        item->sibling = index->by_cluster[item->origin->cluster];
        *first = index->by_cluster[item->origin->cluster] = item;
    }
}

const struct side_item *side_find(const struct side_index *index, const char *id, uint16_t cluster)
{
    const struct side_item *any = map_get(&index->by_id, id);
    uint64_t place = any ? place_of(index, any, cluster) : 0;
    return any ? map_get_bytes(&index->by_place, &place, sizeof place) : NULL;
}

void side_index_finish(struct side_index *index)
{
    struct load_result *loaded = index->side.loaded;
    diagnostic_vector *diagnostics = index->side.diagnostics;
    const struct side_item *item = index->items;
    VECTOR_KEEP(&loaded->objects, i, !item++->dropped);
    VECTOR_KEEP(&loaded->aux_objects, i, !item++->dropped);
    for (size_t i = 0; i < index->shadowed.count; i++)
        ARENA_PUSH(index->side.arena, &loaded->aux_objects, index->shadowed.items[i]);
    VECTOR_KEEP(diagnostics, i, item->record != &diagnostics->items[i] || !item++->dropped);
    duplicates_report(&index->duplicates, &loaded->objects, index->side.arena, diagnostics);
    map_free(&index->by_id);
    map_free(&index->by_place);
}

static const char *without_dot(const char *path)
{
    while (text_starts(path, "./"))
        path += strlen("./");
    return text_equal(path, ".") ? "" : path;
}

const char *side_path(const struct side_index *index, const char *path)
{
    if (!path)
        return NULL;
    const char *top = without_dot(index->side.top);
    size_t length = strlen(top);
    path = without_dot(path);
    while (length && top[length - 1] == '/')
        length--;
    if (length && strncmp(path, top, length) == 0 && (!path[length] || path[length] == '/'))
        path += length;
    return without_dot(path + strspn(path, "/"));
}

const char *item_file(const struct side_index *index, const struct side_item *item)
{
    return side_path(index,
                     item->object ? object_file(item->object) : position_resolve(item->record->position).origin->file);
}

static int view_order(const void *name, const void *view)
{
    return text_compare(name, ((const struct cluster_view *)view)->name);
}

struct cluster_view *side_view(const struct side_index *index, const struct side_index *other, const char *name)
{
    const struct clusters *own = index->side.clusters;
    if (own->views.count == 1 && (other->side.clusters->views.count == 1 || !own->views.items->name))
        return own->views.items;
    return name ? bsearch(name, own->views.items, own->views.count, sizeof *own->views.items, view_order) : NULL;
}
