/* A source of an Argo CD Application that Kustomize builds. */
#include "repository/argo/source.h"

#include "repository/argo/parameters.h"
#include "repository/kustomize/build.h"
#include "yaml/node_edit.h"

/* The fields that Argo CD adds to the kustomization. */
static struct node additions_of(const struct argo_source *source, const struct node *settings, struct mark mark)
{
    static const char *const fields[] = {"namespace", "namePrefix", "nameSuffix", "commonAnnotations", "patches"};
    struct arena *arena = source->evaluation->arena;
    const struct node *labels = node_get(settings, "commonLabels"),
                      *annotations = node_get(settings, "commonAnnotations");
    struct node additions = node_empty(NODE_MAPPING, mark);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (node_get(settings, fields[i]) && node_get(settings, fields[i])->count)
            additions = node_copy_field(arena, &additions, settings, fields[i]);
    if (node_pairs(annotations) && node_true(node_get(settings, "commonAnnotationsEnvsubst")))
        additions = node_set(arena, &additions, "commonAnnotations", argo_expand_environment(source, *annotations));
    if (node_pairs(labels) && node_true(node_get(settings, "labelWithoutSelector"))) {
        struct node item = node_set(arena, NULL, "pairs", argo_expand_environment(source, *labels));
        if (node_get(settings, "labelIncludeTemplates"))
            item = node_set(arena, &item, "includeTemplates", *node_get(settings, "labelIncludeTemplates"));
        additions = node_set(arena, &additions, "labels", node_append(arena, NULL, item));
    } else if (node_pairs(labels)) {
        additions = node_set(arena, &additions, "commonLabels", argo_expand_environment(source, *labels));
    }
    return kustomize_add_components(source->evaluation, source->folder, &additions, settings);
}

static bool has_failure(const struct trace *trace)
{
    for (const struct trace_event *event = trace->events; event; event = event->next)
        if (event->type == TRACE_DIAGNOSTIC && event->diagnostic->rule == RULE_KUSTOMIZATION_INVALID)
            return true;
    return false;
}

/* A patch with a parameter in a string applies as it is. Where Kustomize would fail, the parameter may be the cause. */
static bool try_unfilled_patches(const struct argo_source *source, const struct node *settings, struct mark mark)
{
    struct evaluation *evaluation = source->evaluation;
    const struct node *patches = node_get(settings, "patches");
    for (size_t i = 0; i < node_length(patches); i++)
        if (unfilled_shapes_yaml(evaluation, node_get(&patches->items[i], "patch")))
            return false;
    struct node additions = additions_of(source, settings, mark);
    struct trace *outer = trace_start(evaluation), *own = evaluation->trace;
    kustomize_folder(evaluation, source->folder, &additions, mark, source->build);
    evaluation->trace = outer;
    if (has_failure(own)) {
        *source->build = (struct build){0};
        return false;
    }
    trace_add(evaluation, (struct trace_event){TRACE_NESTED, .trace = own});
    return true;
}

/* The settings without the items of one list that have an unfilled action. */
static struct node without_unfilled(const struct argo_source *source, const struct node *settings, const char *field)
{
    struct arena *arena = source->evaluation->arena;
    const struct node *list = node_get(settings, field);
    struct node *items = ARENA_NEW(arena, struct node, node_length(list));
    struct node kept = {NODE_SEQUENCE, .mark = list->mark, .items = items};
    for (size_t i = 0; i < node_length(list); i++)
        if (!has_unfilled_action(&list->items[i]))
            items[kept.count++] = list->items[i];
    argo_report_field(source, node_find_key(settings, field), "it depends on a parameter that is not known");
    return node_set(arena, settings, field, kept);
}

void argo_build_kustomization(const struct argo_source *source, struct mark mark)
{
    const struct node *written = node_get(source->written, "kustomize");
    struct node settings = written ? *written : node_empty(NODE_MAPPING, mark);
    bool uncertain = has_unfilled_action(node_get(&settings, "components")), built = false;
    if (uncertain)
        settings = without_unfilled(source, &settings, "components");
    if (has_unfilled_action(node_get(&settings, "patches")) &&
        !(built = try_unfilled_patches(source, &settings, mark))) {
        settings = without_unfilled(source, &settings, "patches");
        uncertain = true;
    }
    if (!built) {
        struct node additions = additions_of(source, &settings, mark);
        kustomize_folder(source->evaluation, source->folder, &additions, mark, source->build);
    }
    if (uncertain)
        resources_mark_uncertain(&source->build->resources);
}
