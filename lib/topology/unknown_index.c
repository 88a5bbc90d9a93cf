#include "topology/unknown_index.h"

#include "manifest/unevaluated_settings.h"

struct index_builder {
    struct unknown_index *index;
    struct arena *arena;
    VECTOR(struct suffix_entry) part_names, route_names;
    struct map settings;
};

static int record_position_order(const void *left, const void *right)
{
    const struct diagnostic *a = left, *b = right;
    int order = position_compare(position_resolve(a->position), position_resolve(b->position));
    return order ? order : strcmp(a->message, b->message);
}

diagnostic_vector unknown_records_gather(const diagnostic_vector *diagnostics)
{
    diagnostic_vector records = {0};
    for (size_t i = 0; i < diagnostics->count; i++)
        if (diagnostic_has_evidence(&diagnostics->items[i]) || unknown_as_setting(diagnostics->items[i].unknown))
            VECTOR_PUSH(&records, diagnostics->items[i]);
    VECTOR_SORT(&records, record_position_order);
    return records;
}

/* Returns whether it may serve other names than those indexed: it states none, or one has a variable or is "*". */
static bool add_part(struct index_builder *builder, const struct diagnostic *record)
{
    const string_vector *written = &record->unknown->hostnames;
    bool others = !written->count;
    for (size_t i = 0; i < written->count; i++) {
        struct hostname name;
        if (hostname_parse(builder->arena, written->items[i], PROFILE_GATEWAY, &name) || hostname_is_any(name))
            others = true;
        else
            ARENA_PUSH(builder->arena, &builder->part_names, suffix_entry_of(name, builder->index->parts.count));
    }
    ARENA_PUSH(builder->arena, &builder->index->parts, *record);
    return others;
}

static void add_setting(struct index_builder *builder, const struct diagnostic *record)
{
    const struct unknown_setting *setting = unknown_as_setting(record->unknown);
    void **seen = map_slot(&builder->settings,
                           arena_format(builder->arena, "%d %s %u %d", (int)setting->unknown.object->kind,
                                        setting->unknown.object->id, (unsigned)setting->port, setting->requests_only));
    if (!*seen)
        ARENA_PUSH(builder->arena, &builder->index->settings, *record);
    *seen = builder;
}

/* A Route that attaches nowhere may do so in the cluster, so its own hostnames count too. */
static void add_route(struct index_builder *builder, const struct topology *topology, size_t number)
{
    const struct route_result *result = &topology->routes.items[number];
    builder->index->any = true;
    for (size_t i = 0; i < result->route->hostname_count; i++)
        if (!hostname_is_any(result->route->hostnames[i].name))
            ARENA_PUSH(builder->arena, &builder->route_names,
                       suffix_entry_of(result->route->hostnames[i].name, number));
    for (size_t i = 0; result->route->hostnames_unset && i < result->attachment_count; i++) {
        struct hostname name = topology->attachments.items[result->first_attachment + i].hostname;
        if (name.text)
            ARENA_PUSH(builder->arena, &builder->route_names, suffix_entry_of(name, number));
    }
}

static void add_objects(struct index_builder *builder, const struct topology *topology)
{
    struct unknown_index *index = builder->index;
    for (size_t i = 0; i < topology->routes.count; i++)
        if (origin_is_uncertain(topology->routes.items[i].route->object.origin))
            add_route(builder, topology, i);
    for (size_t i = 0; !index->parent && i < topology->parents.count; i++)
        if (topology->parents.items[i]->selected &&
            origin_is_uncertain(parent_object(topology->parents.items[i])->origin))
            index->parent = parent_object(topology->parents.items[i]);
    for (size_t i = 0; i < topology->aux_objects.ingresses.count; i++)
        index->any |= origin_is_uncertain(topology->aux_objects.ingresses.items[i]->origin);
}

void unknown_index_build(struct topology *topology, const diagnostic_vector *records, struct arena *arena)
{
    struct unknown_index *index = &topology->unknowns;
    struct index_builder builder = {index, arena};
    for (size_t i = 0; i < records->count; i++) {
        const struct diagnostic *record = &records->items[i];
        if (unknown_as_setting(record->unknown))
            add_setting(&builder, record);
        else if (add_part(&builder, record) && !index->anywhere)
            index->anywhere = arena_duplicate(arena, record, sizeof *record);
    }
    map_free(&builder.settings);
    add_objects(&builder, topology);
    index->any |= index->parts.count || index->settings.count || index->parent;
    index->part_names = (struct suffix_index){builder.part_names.items, builder.part_names.count};
    index->route_names = (struct suffix_index){builder.route_names.items, builder.route_names.count};
    suffix_index_sort(&index->part_names);
    suffix_index_sort(&index->route_names);
}
