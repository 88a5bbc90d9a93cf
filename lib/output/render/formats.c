#include "output/render/formats.h"

#include "base/text.h"
#include "output/table.h"

static struct position source_of_object(const struct object *object)
{
    return position_resolve(object_position(object, object->mark));
}

static int source_order(const void *left, const void *right)
{
    const struct object *a = *(const struct object *const *)left, *b = *(const struct object *const *)right;
    int order = position_compare(source_of_object(a), source_of_object(b));
    return order ? order : strcmp(a->id, b->id);
}

static object_vector all_objects(const struct inventory *inventory, struct arena *arena)
{
    object_vector objects = {0};
    for (size_t i = 0; i < inventory->objects.count; i++)
        ARENA_PUSH(arena, &objects, inventory->objects.items[i]);
    for (size_t i = 0; i < inventory->invalid.count; i++)
        ARENA_PUSH(arena, &objects, inventory->invalid.items[i]);
    return objects;
}

void render_write_objects(struct writer *writer, const struct topology *topology, struct arena *arena)
{
    object_vector objects = all_objects(&topology->inventory, arena);
    VECTOR_SORT(&objects, source_order);
    for (size_t i = 0; i < objects.count; i++) {
        const struct object *object = objects.items[i];
        struct position source = source_of_object(object);
        writer_format(writer, "---\n# Source: %s:%u\n", source.origin->file, (unsigned)source.mark.line);
        if (object->origin->inferred)
            writer_format(writer, "# Inferred from the values of a chart.\n");
        if (object->origin->uncertain)
            writer_format(writer, "# Something that is not evaluated may change it.\n");
        fputs(object->origin->rendered, writer->stream);
    }
}

static void write_cluster(struct table *table, const struct topology *topology, const struct clusters *clusters,
                          const char *name, struct arena *arena)
{
    string_vector paths = {0};
    object_vector objects = all_objects(&topology->inventory, arena);
    size_t counts[] = {0, 0, objects.count};
    for (size_t i = 0; i < clusters->entry_points.count; i++) {
        const struct cluster_root *entry = &clusters->entry_points.items[i];
        if (!name || text_compare(entry->cluster, name) == 0)
            ARENA_PUSH(arena, &paths, entry->path);
    }
    for (size_t i = 0; i < objects.count; i++) {
        counts[0] += objects.items[i]->kind == KIND_GATEWAY;
        counts[1] += kind_is_route(objects.items[i]->kind);
    }
    VECTOR_SORT_UNIQUE(&paths, string_order);
    table_cell(table, name);
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        table_cell(table, arena_format(arena, "%zu", counts[i]));
    table_list(table, paths.items, paths.count);
}

void render_write_clusters(struct writer *writer, const struct fleet *fleet, const struct clusters *clusters,
                           const char *name, struct arena *arena)
{
    struct table table;
    table_start(&table, writer, "CLUSTER GATEWAYS ROUTES OBJECTS ENTRY", false);
    for (size_t i = 0; i < fleet->count; i++)
        write_cluster(&table, &fleet->clusters[i], clusters, fleet->named ? fleet->clusters[i].cluster : name, arena);
    table_finish(&table);
}
