#include "topology/build_clusters.h"

#include "topology/attach_routes.h"
#include "topology/missing_objects.h"
#include "topology/parents.h"
#include "topology/unknown_index.h"

#include <stdlib.h>

/* One vector for each cluster, with its own objects and the shared ones, in input order. */
static const object_vector *split_by_cluster(const struct fleet *fleet, const object_vector *all, struct arena *arena)
{
    if (!fleet->named)
        return all;
    object_vector *split = ARENA_NEW(arena, object_vector, fleet->count);
    for (size_t i = 0; i < all->count; i++) {
        size_t cluster = all->items[i]->origin->cluster;
        for (size_t j = cluster ? cluster - 1 : 0; j < (cluster ? cluster : fleet->count); j++)
            ARENA_PUSH(arena, &split[j], all->items[i]);
    }
    return split;
}

void fleet_build(struct fleet *fleet, const struct load_result *loaded, const struct clusters *clusters,
                 const struct topology_options *options, struct arena *arena, diagnostic_vector *diagnostics)
{
    const string_vector *names = &clusters->names;
    fleet->separate = clusters->separate;
    fleet->named = names->count > 0;
    fleet->count = fleet->named ? names->count : 1;
    fleet->clusters = ARENA_NEW(arena, struct topology, fleet->count);
    struct controller_quirks *controller_quirks = ARENA_NEW(arena, struct controller_quirks, CONTROLLER_COUNT);
    for (enum controller_id id = CONTROLLER_SPEC; id < CONTROLLER_COUNT; id++)
        controller_quirks_init(&controller_quirks[id], id);
    const object_vector *objects = split_by_cluster(fleet, &loaded->objects, arena);
    const object_vector *aux_objects = split_by_cluster(fleet, &loaded->aux_objects, arena);
    diagnostic_vector records = unknown_records_gather(diagnostics);
    for (size_t i = 0; i < fleet->count; i++) {
        struct topology *topology = &fleet->clusters[i];
        topology->cluster = fleet->named ? names->items[i] : NULL;
        topology->options = options;
        inventory_build(&topology->inventory, &objects[i], options->keep_duplicates, arena, diagnostics);
        topology->controller_quirks = controller_quirks;
        aux_objects_index(&topology->aux_objects, &aux_objects[i], arena);
        parents_build(topology, arena);
        routes_attach(topology, arena);
        unknown_index_build(topology, &records, i + 1, arena);
        missing_objects_report(topology, arena, diagnostics);
    }
    free(records.items);
}

void fleet_free(struct fleet *fleet)
{
    for (size_t i = 0; i < fleet->count; i++) {
        struct topology *topology = &fleet->clusters[i];
        inventory_free(&topology->inventory);
        aux_objects_free(&topology->aux_objects);
        map_free(&topology->parents_by_id);
        map_free(&topology->parents_by_path);
        free(topology->parents.items);
        free(topology->routes.items);
        free(topology->attempts.items);
        free(topology->attachments.items);
    }
}
