#include "diff/reconcile.h"

#include "diff/reconcile_absences.h"
#include "diff/reconcile_clusters.h"
#include "diff/reconcile_deployments.h"
#include "diff/reconcile_twins.h"

/* An object that the old side lacks is created by the change, and so is younger than all that are there. */
static void mark_added(const struct side_index *old, const struct side_index *new)
{
    for (const struct side_item *item = new->items; item->object; item++) {
        const char *cluster = item_cluster(new, item);
        const struct cluster_view *view = cluster ? side_view(old, new, cluster) : NULL;
        const struct side_item *twin = map_get(&old->by_id, item->id);
        while (twin && (twin->dropped || !twin->object || (view && !view_has(view, twin->object))))
            twin = twin->next;
        item_edit(item)->added = !twin;
    }
}

void sides_reconcile(struct loaded_side old, struct loaded_side new)
{
    struct arena scratch = {0};
    struct side_index sides[SIDES] = {{old, &scratch}, {new, &scratch}};
    for (size_t side = 0; side < SIDES; side++)
        side_index_build(&sides[side]);
    deployments_reconcile(sides);
    clusters_reconcile(sides);
    absences_reconcile(sides);
    mark_added(&sides[SIDE_OLD], &sides[SIDE_NEW]);
    twins_reconcile(sides);
    for (size_t side = 0; side < SIDES; side++)
        side_index_finish(&sides[side]);
    arena_free(&scratch);
}
