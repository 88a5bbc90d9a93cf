#include "diff/reconcile_twins.h"

#include "base/path.h"
#include "base/text.h"
#include "manifest/contents.h"

/* The definitions that one side has of an object in one cluster, the last one first. */
struct twins {
    VECTOR(struct side_item *) items;
    struct map by_file, by_hash, folders;
    bool together; /* two of them are applied together, so the later really wins */
};

/* The contents of an auxiliary object are loaded as an object of their own, next to it. */
static struct side_item *contents_of(const struct side_index *index, struct side_item *item)
{
    if (item->object->contents)
        return item;
    struct side_item *other = map_get(&index->by_id, item->id);
    while (other && !(other->object && other->object->contents && mark_equal(other->object->mark, item->object->mark) &&
                      other->origin->root == item->origin->root && text_equal(other->origin->file, item->origin->file)))
        other = other->next;
    return other;
}

static uint64_t hash_of(const struct side_item *item)
{
    return item->contents->object->contents->hash;
}

/* Files that Flux or Argo CD deploys to one cluster are applied together. */
static bool may_be_alternative(const struct side_item *item)
{
    const struct object *object = item->object;
    return object && !item->dropped && !object->fault && !object->name_generated && item->origin->discovered &&
           (!item->origin->gitops || item->origin->undeployed) &&
           (kind_is_primary(object->kind) || object->kind == KIND_INGRESS);
}

static void add_twin(struct twins *twins, const struct side_index *index, struct side_item *item)
{
    const char *file = item_file(index, item);
    void **folder =
        map_slot(&twins->folders, item->origin->root ? item->origin->root : path_parent(index->scratch, file));
    twins->together |= *folder != NULL;
    *folder = item;
    *map_slot(&twins->by_file, file) = item;
    *map_slot_bytes(&twins->by_hash, &item->contents->object->contents->hash, sizeof(uint64_t)) = item;
    ARENA_PUSH(index->scratch, &twins->items, item);
}

static bool is_unchanged(const struct side_index *index, const struct side_item *item, const struct twins *others)
{
    const struct side_item *same_file = map_get(&others->by_file, item_file(index, item));
    return same_file
               ? hash_of(same_file) == hash_of(item)
               : map_get_bytes(&others->by_hash, &item->contents->object->contents->hash, sizeof(uint64_t)) != NULL;
}

static void set_aside(struct side_index *index, const struct twins *twins, struct side_item *item)
{
    const struct side_item *last = twins->items.items[0];
    item->dropped = item->contents->dropped = true;
    if (twins->items.count > 1)
        ARENA_PUSH(index->scratch, &index->duplicates,
                   (struct duplicate){(item == last ? twins->items.items[1] : item)->object, last->object});
}

/*
 * A Route stands alone, so the changed ones are compared with each other, or with nothing. What Routes depend on must
 * stay defined: a side without a changed definition keeps its others.
 */
static void choose(struct side_index sides[SIDES], const struct twins twins[SIDES])
{
    size_t changed[SIDES] = {0};
    for (size_t side = 0; side < SIDES; side++)
        for (size_t i = 0; i < twins[side].items.count; i++)
            changed[side] += !is_unchanged(&sides[side], twins[side].items.items[i], &twins[!side]);
    const struct side_item *winner = twins[SIDE_OLD].items.items[0];
    bool any = changed[SIDE_OLD] || changed[SIDE_NEW], alone = item_serves_requests(winner);
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t i = 0; i < twins[side].items.count; i++) {
            struct side_item *item = twins[side].items.items[i];
            if (!any && hash_of(item) == hash_of(winner)) /* files only moved, so the same one must win */
                break;
            if (!any || ((alone || changed[side]) && is_unchanged(&sides[side], item, &twins[!side])))
                set_aside(&sides[side], &twins[side], item);
            else if (alone && changed[side] > 1)
                item_edit(item)->name_generated = true; /* so that it is nobody's duplicate */
        }
    }
}

static uint64_t spec_hash_of(const struct side_item *item)
{
    return item ? item->contents->object->contents->spec_hash : 0;
}

static const struct side_item *compared_of(const struct twins *twins)
{
    for (size_t i = 0; i < twins->items.count; i++)
        if (!twins->items.items[i]->dropped)
            return twins->items.items[i];
    return NULL;
}

/* Whether a definition that is gone leaves Routes in its folder, and did not move to a new file. */
static bool leaves_routes(const struct side_index *new, const struct twins twins[SIDES], const char *file)
{
    const char *folder = path_parent(new->scratch, file);
    for (size_t i = 0; i < twins[SIDE_NEW].items.count; i++)
        if (!map_get(&twins[SIDE_OLD].by_file, item_file(new, twins[SIDE_NEW].items.items[i])))
            return false;
    for (const struct side_item *item = new->items; item->object; item++)
        if (item_serves_requests(item) && text_equal(path_parent(new->scratch, item_file(new, item)), folder))
            return true;
    return false;
}

/* An object that has only the hash of a definition, and its file in its id. The account reports it if it differs. */
static void add_stand_in(struct side_index *index, const struct side_item *item)
{
    struct arena *arena = index->side.arena;
    struct object *object = arena_duplicate(arena, item->object, sizeof *object);
    object->id = ARENA_JOIN(arena, object->id, " in ", item_file(index, item));
    object->contents = ARENA_MAKE(arena, struct object_contents, object->kind, .hash = spec_hash_of(item));
    object->kind = KIND_CONTENTS;
    ARENA_PUSH(index->scratch, &index->shadowed, object);
}

/* Only one definition of a Gateway, a class or a grant is compared. That must not hide a different edit of another. */
static void keep_shadowed_edits(struct side_index sides[SIDES], const struct twins twins[SIDES])
{
    const struct side_item *winner = twins[SIDE_OLD].items.items[0];
    if (item_serves_requests(winner) || !kind_has(winner->object->kind, TRAIT_GATEWAY_API))
        return;
    uint64_t before = spec_hash_of(compared_of(&twins[SIDE_OLD])), after = spec_hash_of(compared_of(&twins[SIDE_NEW]));
    for (size_t i = 0; i < twins[SIDE_OLD].items.count; i++) {
        const struct side_item *old = twins[SIDE_OLD].items.items[i];
        const char *file = item_file(&sides[SIDE_OLD], old);
        const struct side_item *new = map_get(&twins[SIDE_NEW].by_file, file);
        if (new ? spec_hash_of(old) == spec_hash_of(new) || (spec_hash_of(old) == before && spec_hash_of(new) == after)
                : !leaves_routes(&sides[SIDE_NEW], twins, file))
            continue;
        add_stand_in(&sides[SIDE_OLD], old);
        if (new)
            add_stand_in(&sides[SIDE_NEW], new);
    }
}

static void reconcile_id(struct side_index sides[SIDES], const char *id)
{
    struct map groups = {0}; /* by cluster, and by what else decides between two definitions */
    VECTOR(struct twins *) all = {0};
    for (struct side_index *index = sides; index < sides + SIDES; index++) {
        for (struct side_item *item = map_get(&index->by_id, id); item; item = item->next) {
            item->contents = may_be_alternative(item) ? contents_of(index, item) : NULL;
            if (!item->contents)
                continue;
            const char *cluster = item_cluster(index, item);
            void **pair = map_slot(&groups, arena_format(index->scratch, "%d%d%s", item->origin->context,
                                                         item->origin->undeployed, cluster ? cluster : ""));
            if (!*pair)
                ARENA_PUSH(index->scratch, &all, *pair = ARENA_NEW(index->scratch, struct twins, SIDES));
            add_twin((struct twins *)*pair + (index - sides), index, item);
        }
    }
    for (size_t i = 0; i < all.count; i++) {
        struct twins *old = &all.items[i][SIDE_OLD], *new = &all.items[i][SIDE_NEW];
        if (old->items.count && new->items.count && old->items.count + new->items.count > SIDES && !old->together &&
            !new->together) {
            choose(sides, all.items[i]);
            keep_shadowed_edits(sides, all.items[i]);
        }
        for (struct twins *each = old; each <= new; each++) {
            map_free(&each->by_file);
            map_free(&each->by_hash);
            map_free(&each->folders);
        }
    }
    map_free(&groups);
}

void twins_reconcile(struct side_index sides[SIDES])
{
    struct map done = {0};
    for (size_t side = 0; side < SIDES; side++) {
        for (const struct side_item *item = sides[side].items; item->object; item++) {
            void **slot = item->next && may_be_alternative(item) ? map_slot(&done, item->id) : NULL;
            if (slot && !*slot) {
                *slot = sides;
                reconcile_id(sides, item->id);
            }
        }
    }
    map_free(&done);
}
