#include "repository/helm/chart_values.h"

#include "base/text.h"
#include "repository/helm/app_template.h"
#include "repository/helm/release_record.h"
#include "repository/helm/values_routes.h"
#include "repository/kustomize/build_steps.h"
#include "repository/kustomize/strategic_merge.h"
#include "repository/local_source.h"
#include "yaml/node_edit.h"

static void add_layer(struct evaluation *evaluation, struct release *release, struct values_layer layer)
{
    if (layer.node)
        layer.node = arena_duplicate(evaluation->arena, layer.node, sizeof *layer.node);
    layer.earlier = release->layers;
    release->layers = arena_duplicate(evaluation->arena, &layer, sizeof layer);
    release->uncertain |= layer.type == LAYER_UNAVAILABLE;
}

static void merge(struct evaluation *evaluation, struct release *release, const struct node *values)
{
    if (node_pairs(values) && !node_pairs(&release->values))
        release->values = *values;
    else if (node_pairs(values) && evaluation_spend_object(evaluation, values, values->mark))
        release->values = merge_values(evaluation->arena, &release->values, values);
}

void release_add_values(struct evaluation *evaluation, struct release *release, const struct node *values)
{
    if (node_pairs(values))
        add_layer(evaluation, release, (struct values_layer){LAYER_INLINE, .node = values});
    merge(evaluation, release, values);
}

void release_add_file(struct evaluation *evaluation, struct release *release, struct file_entry *file, struct mark mark)
{
    struct node name = node_string(file ? file->name : "", mark);
    const struct node *documents = file ? kustomization_documents(evaluation, file->parent, &name) : NULL;
    add_layer(evaluation, release, (struct values_layer){documents ? LAYER_FILE : LAYER_UNAVAILABLE, .file = file});
    if (!documents)
        return;
    struct node as_helm = *documents;
    for (size_t i = 0; file->contents && i < file->contents->documents.count; i++) {
        const struct parsed_object *parsed = &file->contents->documents.items[i].parsed;
        as_helm = mapping_remerge(evaluation->arena, as_helm, parsed->repeats, parsed->repeat_count);
    }
    for (size_t i = 0; i < node_length(&as_helm); i++)
        merge(evaluation, release, &as_helm.items[i]);
}

void release_add_documents(struct evaluation *evaluation, struct release *release, const struct node *documents)
{
    if (!documents)
        add_layer(evaluation, release, (struct values_layer){.type = LAYER_UNAVAILABLE});
    for (size_t i = 0; i < node_length(documents); i++)
        release_add_values(evaluation, release, &documents->items[i]);
}

void release_add_text(struct evaluation *evaluation, struct release *release, const struct node *text)
{
    struct parse_error error = {0};
    const struct node *documents =
        node_is_scalar(text) ? evaluation_parse(evaluation, text, READ_BY_KUBECTL, &error) : NULL;
    struct parsed_file *file = text->file ? file_cache_find(&evaluation->cache, text->mark) : NULL;
    if (file)
        file->is_input = true;
    if (error.message && strstr(text->text, "parentRefs"))
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_UNREADABLE, .inputs = text},
                          (struct diagnostic){.position.mark = error.mark, .key = release->name, .fix = error.fix},
                          "these values of release %s are not read\n%s", release->name, error.message);
    add_layer(evaluation, release, (struct values_layer){documents ? LAYER_INLINE : LAYER_UNAVAILABLE, .node = text});
    for (size_t i = 0; i < node_length(documents); i++)
        merge(evaluation, release, &documents->items[i]);
}

void release_use_local_chart(struct evaluation *evaluation, struct release *release, struct file_entry *folder)
{
    const struct local_chart *chart = local_chart_of(evaluation, folder);
    release->chart = chart ? NULL : release->chart;
    if (!chart)
        return;
    release->folder = folder;
    trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = chart->file});
    merge(evaluation, release, &chart->defaults);
}

/* Drops the values that no template sees, and finds app-template among the enabled dependencies. */
static void use_dependencies(struct arena *arena, struct release *release, const struct local_chart *chart)
{
    for (size_t i = 0; i < chart->dependencies.count; i++) {
        const struct chart_dependency *dependency = &chart->dependencies.items[i];
        if (!dependency_is_app_template(dependency) ||
            !dependency_is_enabled(dependency, &release->values, node_get(&release->values, "tags")))
            continue;
        release->chart = "app-template";
        release->version = node_get_nonempty(dependency->written, "version");
        release->subchart = dependency->key;
    }
    if (chart->dependencies.count)
        release->values =
            local_chart_used_values(arena, chart, &release->values, release->uncertain, chart->has_templates);
}

static const struct node *values_of_app_template(const struct release *release, const struct node *values)
{
    return release->subchart ? node_get(values, release->subchart) : values;
}

/* Its Routes are read from its values, whether or not Helm can get the chart. */
static void record_source(struct evaluation *evaluation, const struct release *release)
{
    bool usable = release->folder ? !release->folder->chart->invalid
                                  : release->repository || (release->chart && strstr(release->chart, "://"));
    report_assumed_source(evaluation, release->mark,
                          ARENA_JOIN(evaluation->arena, "Helm release ", release->namespace ? release->namespace : "",
                                     release->namespace ? "/" : "", release->name),
                          usable && release->in_git ? release->repository : NULL,
                          usable && !release->source_absent ? "usable" : "unusable");
}

void release_routes(struct evaluation *evaluation, const struct release *release, resource_vector *routes)
{
    struct arena *arena = evaluation->arena;
    size_t routes_before = routes->count;
    struct release *kept = arena_duplicate(arena, release, sizeof *kept);
    const struct local_chart *chart = release->folder ? release->folder->chart : NULL;
    if (chart)
        use_dependencies(arena, kept, chart);
    const struct node *exact = app_template_evaluate(evaluation, kept, routes);
    bool read = kept->ingresses_known && (exact || !node_get(values_of_app_template(kept, &kept->values), "route"));
    struct node searched = kept->values;
    struct chart_output output = {0};
    if (chart)
        output = local_chart_output(evaluation, chart, release->uncertain ? NULL : &release->values,
                                    read ? kept->subchart : NULL);
    if (output.routes_off)
        searched = local_chart_used_values(arena, chart, &kept->values, true, false);
    inferred_routes(evaluation, kept, &searched, exact, routes);
    kept->record = release_record(evaluation, kept, chart ? &output : NULL, &searched,
                                  read ? values_of_app_template(kept, &searched) : NULL);
    bool has_routes = kept->record && kept->record->unknown->evidence;
    for (size_t i = routes_before; i < routes->count; i++)
        has_routes |= kind_is_route(routes->items[i].kind) || routes->items[i].kind == KIND_INGRESS;
    if (has_routes)
        record_source(evaluation, kept);
    ARENA_PUSH(arena, routes, release_resource(evaluation, kept));
}
