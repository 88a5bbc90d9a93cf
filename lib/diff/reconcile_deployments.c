#include "diff/reconcile_deployments.h"

#include "base/text.h"

/* How sure it is that something applies an item. */
enum standing {
    STANDING_LOOSE,    /* a plain file, or a root that is left over from one of the other side */
    STANDING_GATHERED, /* under a root that only this side has, and that lists files from elsewhere */
    STANDING_ROOTED,   /* under a kustomization that is a root on both sides */
    STANDING_DEPLOYED, /* by Flux or Argo CD */
    STANDING_NAMED,    /* in a file that was named; it says nothing about the other side */
};

struct placement {
    struct side_item *item;
    const char *cluster, *file, *root;
    enum standing standing;
    bool root_on_both, in_samples;
};

struct placement_list {
    const struct placement *placement;
    const struct placement_list *next;
};

struct version {
    struct side_index *index;
    struct version *other;
    bool is_old;
    struct placement *placements; /* as the items */
    struct map roots, included, clusters;
    struct map by_place; /* of placements; see place_key */
    struct map missed;   /* lists of the other side's placements that nothing here matches; see drop_stand_in */
};

static void find_roots(struct version *version)
{
    const struct clusters *clusters = version->index->side.clusters;
    for (size_t i = 0; i < clusters->roots.count; i++)
        *map_slot(&version->roots, side_path(version->index, clusters->roots.items[i])) = version;
    for (size_t i = 0; i < clusters->built_folders.count; i++)
        *map_slot(&version->included, side_path(version->index, clusters->built_folders.items[i])) = version;
    for (size_t i = 0; i < clusters->names.count; i++)
        *map_slot(&version->clusters, clusters->names.items[i]) = version;
}

static enum standing standing_of(const struct version *version, const struct placement *own)
{
    const struct origin *origin = own->item->origin;
    if (!origin->discovered)
        return STANDING_NAMED;
    if (!own->root || (!own->root_on_both && map_get(&version->other->included, own->root)))
        return STANDING_LOOSE;
    if (origin->gitops && !origin->undeployed)
        return STANDING_DEPLOYED;
    if (own->root_on_both)
        return STANDING_ROOTED;
    return *own->root && text_starts(own->file, own->root) && own->file[strlen(own->root)] == '/' ? STANDING_LOOSE
                                                                                                  : STANDING_GATHERED;
}

static const char *place_key(const struct version *version, const struct placement *placement)
{
    return ARENA_JOIN(version->index->scratch, placement->item->id, "\n", placement->file, "\n",
                      placement->root ? placement->root : "");
}

static void place_items(struct version *version)
{
    struct side_index *index = version->index;
    struct placement *own = version->placements =
        ARENA_NEW(index->scratch, struct placement, (size_t)(index->end - index->items) + 1);
    for (struct side_item *item = index->items; item < index->end; item++, own++) {
        *own = (struct placement){item, item_cluster(index, item), item_file(index, item),
                                  side_path(index, item->origin->root)};
        own->root_on_both = own->root && map_get(&version->other->roots, own->root);
        own->standing = standing_of(version, own);
        own->in_samples = own->standing < STANDING_DEPLOYED && path_is_sample(own->file);
        if (own->standing < STANDING_DEPLOYED)
            *map_slot(&version->by_place, place_key(version, own)) = own;
    }
}

/* The same item on the other side, if nothing is known to deploy it there either; or NULL. */
static const struct placement *unmoved(const struct version *version, const struct placement *own)
{
    return map_get(&version->other->by_place, place_key(version, own));
}

/* Whether the change deletes the kustomization at the top, and leaves what that listed. */
static bool lost_its_root(const struct version *version, const struct placement *theirs, const struct placement *own)
{
    return !version->is_old && theirs->standing < STANDING_ROOTED && theirs->root && !theirs->root_on_both &&
           !map_get(&version->included, theirs->root) && own->standing == STANDING_LOOSE && !own->root_on_both &&
           text_equal(own->file, theirs->file) && (!own->root || map_get(&version->other->included, own->root));
}

/* Whether `theirs`, of the other side, is applied in a way that `own` is not. */
static bool outranks(const struct version *version, const struct placement *theirs, const struct placement *own)
{
    const struct origin *origin = own->item->origin;
    if (own->standing >= STANDING_DEPLOYED || theirs->standing == STANDING_NAMED)
        return false;
    /* The bases of a root that is deleted become roots, and nothing applies them. */
    bool root_deleted = theirs->standing == STANDING_GATHERED && !version->is_old && own->root && !origin->undeployed;
    if (theirs->standing != STANDING_DEPLOYED)
        return ((theirs->standing == STANDING_ROOTED || root_deleted) && own->standing == STANDING_LOOSE) ||
               lost_its_root(version, theirs, own) || (own->in_samples && !theirs->in_samples && unmoved(version, own));
    /* A new root Application takes over the Applications that were applied by hand. */
    if (origin->gitops && !origin->undeployed)
        return !version->is_old || theirs->root_on_both;
    /* Other files, without any entry point, may be what the repository renders to. */
    return origin->undeployed || text_equal(own->file, theirs->file) || unmoved(version, own);
}

/* Clusters that each side has alone may be one that was renamed. */
static bool may_share_cluster(const struct version *version, const struct placement *theirs,
                              const struct placement *own)
{
    return !theirs->cluster || !own->cluster || text_equal(theirs->cluster, own->cluster) ||
           (!map_get(&version->clusters, theirs->cluster) && !map_get(&version->other->clusters, own->cluster));
}

static bool is_matched(const struct version *version, const struct placement *theirs)
{
    for (const struct side_item *item = map_get(&version->index->by_id, theirs->item->id); item; item = item->next) {
        const struct placement *own = &version->placements[item - version->index->items];
        if (may_share_cluster(version, theirs, own) && !outranks(version, theirs, own))
            return true;
    }
    return false;
}

/* Without what deployed it, an object may lose its namespace or a part of its name, but it keeps its kind. */
static const char *kind_key(const struct version *version, const struct side_item *item, const char *rest)
{
    return arena_format(version->index->scratch, "\n%d %s",
                        item->object ? (int)item->object->kind : KIND_COUNT + (int)item->record->unknown->cause, rest);
}

static void find_missed(struct version *version)
{
    for (const struct placement *theirs = version->other->placements; theirs->item; theirs++) {
        const struct side_item *item = theirs->item;
        if (theirs->standing == STANDING_NAMED || is_matched(version, theirs))
            continue;
        const char *const keys[] = {item->id, kind_key(version, item, theirs->file),
                                    item->object ? kind_key(version, item, item->object->name) : NULL};
        for (size_t i = 0; i < COUNT_OF(keys) && keys[i]; i++) {
            void **first = map_slot(&version->missed, keys[i]);
            *first = ARENA_MAKE(version->index->scratch, struct placement_list, theirs, *first);
        }
    }
}

/* What is undeployed on both sides may be applied by hand. It only goes, from both, if it would hide the difference. */
static void drop_stand_in(const struct version *version, const struct placement *own)
{
    struct side_item *item = own->item;
    const struct placement *same = unmoved(version, own);
    const char *const keys[] = {
        item->id, same ? NULL : kind_key(version, item, own->file),
        item->object && item->object->namespace_assumed ? kind_key(version, item, item->object->name) : NULL};
    for (size_t i = 0; i < COUNT_OF(keys) && keys[i]; i++) {
        for (const struct placement_list *list = map_get(&version->missed, keys[i]); list; list = list->next) {
            struct side_item *theirs = list->placement->item;
            if (item->dropped && theirs->undeployed_there)
                break;
            if (!outranks(version, list->placement, own) || (same && !may_share_cluster(version, list->placement, own)))
                continue;
            item->dropped = theirs->undeployed_there = true;
            theirs->root_removed = lost_its_root(version, list->placement, own);
        }
    }
    if (item->dropped && same)
        same->item->dropped = true;
}

static bool has_found_files(const struct side_index *index)
{
    for (const struct side_item *item = index->items; item < index->end; item++)
        if (item->origin->discovered && (item->origin->root || path_is_sample(item_file(index, item))))
            return true;
    return false;
}

void deployments_reconcile(struct side_index sides[SIDES])
{
    struct version versions[SIDES] = {{&sides[SIDE_OLD], &versions[SIDE_NEW], .is_old = true},
                                      {&sides[SIDE_NEW], &versions[SIDE_OLD]}};
    if (!has_found_files(&sides[SIDE_OLD]) && !has_found_files(&sides[SIDE_NEW]))
        return;
    for (size_t side = 0; side < SIDES; side++)
        find_roots(&versions[side]);
    for (size_t side = 0; side < SIDES; side++)
        place_items(&versions[side]);
    for (struct version *version = versions; version < versions + SIDES; version++) {
        if (version->by_place.count)
            find_missed(version);
        for (const struct placement *own = version->placements; version->missed.count && own->item; own++)
            if (own->standing < STANDING_DEPLOYED)
                drop_stand_in(version, own);
    }
    for (struct version *version = versions; version < versions + SIDES; version++) {
        struct map *const maps[] = {&version->roots, &version->included, &version->clusters, &version->by_place,
                                    &version->missed};
        for (size_t i = 0; i < COUNT_OF(maps); i++)
            map_free(maps[i]);
    }
}
