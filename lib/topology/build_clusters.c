#include "topology/build_clusters.h"

#include "manifest/unevaluated_settings.h"
#include "topology/attach_routes.h"
#include "topology/missing_objects.h"
#include "topology/parents.h"
#include "topology/unknown_index.h"

#include <stdlib.h>

/* Shared objects take memory in each cluster, so their copies may only grow with the input. */
enum { COPIES_FREE = 2 * 1000 * 1000, COPIES_PER_OBJECT = 16 };

/* A warning, or the record of a part that was not evaluated, takes as much memory as several objects. */
enum { COPIES_PER_DIAGNOSTIC = 4 };

static void add_member(member_vector *shared, member_vector *own, const struct origin *origin, size_t index,
                       struct arena *arena)
{
    member_vector *indexes = origin && origin->cluster ? &own[origin->cluster - 1] : shared;
    ARENA_PUSH(arena, indexes, (uint32_t)index);
}

static struct cluster_members find_members(const struct load_result *loaded, size_t clusters, struct arena *arena)
{
    size_t primary = loaded->objects.count, count = primary + loaded->aux_objects.count;
    struct cluster_members members = {{ARENA_NEW(arena, const struct object *, count), count, count},
                                      primary,
                                      .own = ARENA_NEW(arena, member_vector, clusters)};
    for (size_t i = 0; i < count; i++) {
        members.all.items[i] = i < primary ? loaded->objects.items[i] : loaded->aux_objects.items[i - primary];
        add_member(&members.shared, members.own, members.all.items[i]->origin, i, arena);
    }
    return members;
}

/* Takes the lowest index from the front of two ascending vectors, of which one at least is not empty. */
static uint32_t take_lowest(member_vector *a, member_vector *b)
{
    member_vector *from = !b->count || (a->count && *a->items < *b->items) ? a : b;
    from->count--;
    return *from->items++;
}

/* What one cluster is built from. */
struct cluster_input {
    object_vector objects, aux_objects;
    diagnostic_vector records;
};

/* In input order, since of two definitions the later wins. */
static void gather_objects(struct cluster_input *input, const struct cluster_members *members, member_vector own,
                           member_vector shared, const struct cluster_view *view, struct arena *arena)
{
    size_t count = 0, primary = 0;
    const struct object **items = ARENA_NEW(arena, const struct object *, own.count + shared.count);
    while (own.count || shared.count) {
        uint32_t index = take_lowest(&own, &shared);
        if (view && !view_has(view, members->all.items[index]))
            continue;
        items[count++] = members->all.items[index];
        primary += index < members->primary_count;
    }
    input->objects = (object_vector){items, .count = primary};
    input->aux_objects = (object_vector){items + primary, .count = count - primary};
}

static void gather_records(struct cluster_input *input, const diagnostic_vector *records, member_vector own,
                           member_vector shared)
{
    while (own.count || shared.count)
        VECTOR_PUSH(&input->records, records->items[take_lowest(&own, &shared)]);
}

static void build_cluster(struct topology *topology, const struct cluster_input *input, struct arena *arena,
                          diagnostic_vector *diagnostics)
{
    inventory_build(&topology->inventory, &input->objects, topology->options->keep_duplicates, arena, diagnostics);
    aux_objects_index(&topology->aux_objects, &input->aux_objects, arena);
    parents_build(topology, arena);
    routes_attach(topology, arena);
    unknown_index_build(topology, &input->records, arena);
    missing_objects_report(topology, arena, diagnostics);
}

/* The listeners, parentRefs and attachments that shared objects bring to a cluster. */
static size_t count_shared_parts(const struct topology *topology)
{
    size_t count = 0;
    for (size_t i = 0; i < topology->parents.count; i++)
        if (!parent_object(topology->parents.items[i])->origin->cluster)
            count += topology->parents.items[i]->owner->listener_count;
    for (size_t i = 0; i < topology->routes.count; i++)
        if (!topology->routes.items[i].route->object.origin->cluster)
            count += topology->routes.items[i].attempt_count + topology->routes.items[i].attachment_count;
    return count;
}

static void report_too_many(const struct cluster_members *members, const string_vector *names, struct arena *arena,
                            diagnostic_vector *diagnostics)
{
    const char *fix = arena_format(arena, "take some at a time with --cluster NAME; the names are %s",
                                   clusters_describe(arena, names));
    diagnostic_add(diagnostics, arena, (struct diagnostic){.level = LEVEL_ERROR, .fix = fix},
                   "%zu clusters share too many objects\n%zu belong to no cluster and so are in each, which exceeds "
                   "the limit of 2 million copies plus 16 for each object",
                   names->count, members->shared.count);
}

static void build_named(struct fleet *fleet, const struct load_result *loaded, const diagnostic_vector *records,
                        const struct clusters *clusters, struct shared_filter *filter, struct arena *arena,
                        diagnostic_vector *diagnostics)
{
    const string_vector *names = &clusters->names;
    struct cluster_members members = find_members(loaded, names->count + 1, arena); /* the last stays empty */
    member_vector shared_records = {0};
    members.records = records;
    members.own_records = ARENA_NEW(arena, member_vector, names->count + 1);
    for (size_t i = 0; i < records->count; i++)
        if (!filter || unknown_as_setting(records->items[i].unknown) || records->items[i].unknown->gateway.possible)
            add_member(&shared_records, members.own_records, records->items[i].position.origin, i, arena);
    for (size_t i = 0, copies = 0; i < fleet->count; i++) {
        if (copies > COPIES_FREE + COPIES_PER_OBJECT * members.all.count) {
            report_too_many(&members, names, arena, diagnostics);
            return;
        }
        const member_vector *shared = filter ? filter->choose(filter, &members, fleet, i) : &members.shared;
        size_t first = diagnostics->count;
        struct cluster_input input = {0};
        const struct cluster_view *view = fleet->clusters[i].inventory.view;
        size_t own = !view ? i : view->source ? view->source - 1U : names->count;
        gather_objects(&input, &members, members.own[own], *shared, view, arena);
        gather_records(&input, records, members.own_records[own], shared_records);
        build_cluster(&fleet->clusters[i], &input, arena, diagnostics);
        free(input.records.items);
        if (filter)
            filter->built(filter, &fleet->clusters[i], diagnostics, first);
        size_t messages = shared_records.count;
        for (size_t j = first; j < diagnostics->count; j++)
            messages += !diagnostics->items[j].position.origin->cluster;
        copies += shared->count + count_shared_parts(&fleet->clusters[i]) + COPIES_PER_DIAGNOSTIC * messages;
    }
}

void fleet_build(struct fleet *fleet, const struct load_result *loaded, const struct clusters *clusters,
                 const struct topology_options *options, struct shared_filter *filter, struct arena *arena,
                 diagnostic_vector *diagnostics)
{
    const string_vector *names = &clusters->names;
    fleet->outlines = loaded->outlines;
    fleet->separate = clusters->separate;
    fleet->numbered = names->count;
    const struct cluster_view *views = clusters->views.items;
    fleet->named = names->count > 0 || clusters->views.count > 1;
    fleet->count = views ? clusters->views.count : fleet->named ? names->count : 1;
    fleet->clusters = ARENA_NEW(arena, struct topology, fleet->count);
    struct controller_quirks *controller_quirks = ARENA_NEW(arena, struct controller_quirks, CONTROLLER_COUNT);
    for (enum controller_id id = CONTROLLER_SPEC; id < CONTROLLER_COUNT; id++)
        controller_quirks_init(&controller_quirks[id], id);
    for (size_t i = 0; i < fleet->count; i++) {
        const char *name = !fleet->named ? NULL : views ? views[i].name : names->items[i];
        fleet->clusters[i] = (struct topology){name, options, controller_quirks, {.view = views ? &views[i] : NULL}};
    }
    diagnostic_vector records = unknown_records_gather(diagnostics);
    if (fleet->named)
        build_named(fleet, loaded, &records, clusters, fleet->separate ? filter : NULL, arena, diagnostics);
    else
        build_cluster(fleet->clusters, &(struct cluster_input){loaded->objects, loaded->aux_objects, records}, arena,
                      diagnostics);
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
