/* Reports the parts of the Ingresses that no answer uses. */
#include "ingress/ingress.h"

#include "base/buffer.h"
#include "manifest/inputs_clusters.h"
#include "manifest/other/route_hint.h"

static void report_tuning_annotations(const struct fleet *fleet, struct arena *arena, diagnostic_vector *diagnostics)
{
    string_vector names = {0};
    const struct object *first = NULL;
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->aux_objects.ingresses.count; i++) {
            const struct ingress *ingress = (const struct ingress *)topology->aux_objects.ingresses.items[i];
            first = first || !ingress->nginx.tunings.count ? first : &ingress->object;
            for (size_t j = 0; j < ingress->nginx.tunings.count; j++)
                ARENA_PUSH(arena, &names, ingress->nginx.tunings.items[j]);
        }
    }
    VECTOR_SORT_UNIQUE(&names, string_order);
    struct buffer list = {0};
    for (size_t i = 0; i < names.count; i++)
        buffer_join(&list, ", ", names.items[i]);
    if (first)
        diagnostic_add(diagnostics, arena,
                       (struct diagnostic){.level = LEVEL_NOTE, .position = object_position(first, first->mark)},
                       "annotations that only tune the proxy are ignored: %s", buffer_finish(&list, arena));
}

static void report_charts(const struct topology *topology, struct arena *arena, diagnostic_vector *diagnostics)
{
    for (size_t i = 0; i < topology->aux_objects.route_hints.count; i++) {
        const struct object *object = topology->aux_objects.route_hints.items[i];
        if (((const struct route_hint *)object)->ingress)
            diagnostic_add(diagnostics, arena,
                           (struct diagnostic){.level = LEVEL_NOTE,
                                               .position = object_position(object, object->mark),
                                               .fix = "pipe in what the chart renders"},
                           "%s is not read", object->id);
    }
}

static void report_classes(const struct fleet *fleet, const struct ingress_options *options, struct arena *arena,
                           diagnostic_vector *diagnostics)
{
    string_vector known = {0};
    for (size_t i = 0; options->classes.count && i < fleet->count; i++)
        ingress_classes_list(&fleet->clusters[i], arena, &known);
    VECTOR_SORT_UNIQUE(&known, string_order);
    for (size_t i = 0; i < options->classes.count; i++)
        if (!strings_find(&known, options->classes.items[i], true))
            diagnostic_add(diagnostics, arena,
                           (struct diagnostic){.level = LEVEL_WARNING,
                                               .fix = known.count ? arena_format(arena, "the classes are %s",
                                                                                 clusters_describe(arena, &known))
                                                                  : NULL},
                           "no Ingress in the input has the class %s", options->classes.items[i]);
}

void ingresses_report_ignored(const struct fleet *fleet, const struct ingress_options *options, bool charts,
                              struct arena *arena, diagnostic_vector *diagnostics)
{
    report_tuning_annotations(fleet, arena, diagnostics);
    report_classes(fleet, options, arena, diagnostics);
    for (size_t i = 0; charts && i < fleet->count; i++)
        report_charts(&fleet->clusters[i], arena, diagnostics);
}
