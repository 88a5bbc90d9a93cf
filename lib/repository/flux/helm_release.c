/* Flux's HelmRelease: its name, chart and values, and so its Routes. */
#include "repository/flux/flux.h"

#include "base/text.h"
#include "repository/helm/chart_values.h"
#include "repository/kustomize/build_steps.h"

/* `spec` is that of a HelmChart, or a HelmRelease's spec.chart.spec. In a GitRepository, the chart is a path. */
static void use_chart(struct evaluation *evaluation, const struct object_lookup *lookup, const struct resource *owner,
                      const struct node *spec, struct release *release)
{
    const char *kind = node_nonempty_at(spec, "sourceRef.kind");
    release->chart = node_get_nonempty(spec, "chart");
    release->version = node_get_nonempty(spec, "version");
    if (!release->chart || text_compare(kind, "GitRepository") != 0)
        return;
    struct trace *outer = trace_start(evaluation); /* discarded: a remote chart needs no note */
    struct file_entry *folder =
        flux_source_folder(evaluation, lookup, owner, node_get(spec, "sourceRef"), release->chart, spec->mark);
    evaluation->trace = outer;
    if (folder)
        release_use_local_chart(evaluation, release, folder);
}

static void find_chart(struct evaluation *evaluation, const struct object_lookup *lookup, const struct resource *owner,
                       struct release *release)
{
    const struct node *reference = node_at(&owner->root, "spec.chartRef");
    const struct resource *source = reference ? flux_source_find(evaluation, lookup, owner, reference) : NULL;
    if (!reference) {
        use_chart(evaluation, lookup, owner, node_at(&owner->root, "spec.chart.spec"), release);
    } else if (source && source->kind == KIND_HELM_CHART) {
        use_chart(evaluation, lookup, source, node_get(&source->root, "spec"), release);
    } else if (source) {
        const char *tag = node_nonempty_at(&source->root, "spec.ref.tag");
        release->chart = node_nonempty_at(&source->root, "spec.url");
        release->version = tag ? tag : node_nonempty_at(&source->root, "spec.ref.semver");
    } else {
        release->chart = node_get_nonempty(reference, "name");
    }
}

/* If Kustomize renamed the ConfigMap, only a nameReference configuration updates the name here. */
static const struct node *values_from(struct evaluation *evaluation, const struct object_lookup *lookup,
                                      const struct resource *owner, const struct node *item, struct release *release)
{
    const char *kind = node_get_nonempty(item, "kind"), *key = node_get_nonempty(item, "valuesKey");
    const struct resource *source =
        object_lookup_find(evaluation, lookup, kind, owner->namespace, node_get_nonempty(item, "name"));
    const struct node *value = source && source->kind == KIND_CONFIG_MAP
                                   ? node_get(node_get(&source->root, "data"), key ? key : "values.yaml")
                                   : NULL;
    for (const struct variable_use *use = value ? source->uses : NULL; use; use = use->next) {
        struct variable_use copy = *use;
        copy.next = release->uses;
        release->uses = arena_duplicate(evaluation->arena, &copy, sizeof copy);
    }
    return value && node_is_scalar(value) && !text_starts(value->text, "ENC[") ? value : NULL;
}

/* As Flux documents it: valuesFrom in order, then values, then the items that have a targetPath. */
static void gather_values(struct evaluation *evaluation, const struct object_lookup *lookup,
                          const struct resource *owner, struct release *release)
{
    const struct node *items = node_at(&owner->root, "spec.valuesFrom");
    for (size_t i = 0; i < node_length(items); i++) {
        if (node_get_nonempty(&items->items[i], "targetPath"))
            continue;
        const struct node *text = values_from(evaluation, lookup, owner, &items->items[i], release);
        release->uncertain |= !text;
        if (text)
            release_add_text(evaluation, release, text);
    }
    release_add_values(evaluation, release, node_at(&owner->root, "spec.values"));
    for (size_t i = 0; i < node_length(items); i++) {
        const struct node *item = &items->items[i],
                          unknown = evaluation_placeholder(evaluation, node_get_nonempty(item, "name"), item->mark);
        const char *path = node_get_nonempty(item, "targetPath");
        const struct node *value = path ? values_from(evaluation, lookup, owner, item, release) : NULL;
        if (path)
            release_set_value(evaluation, release, path, value ? value : &unknown);
    }
}

void helm_release_routes(struct evaluation *evaluation, const struct object_lookup *lookup,
                         const struct resource *helm_release, resource_vector *routes)
{
    const struct node *spec = node_get(&helm_release->root, "spec"), *renderers = node_get(spec, "postRenderers");
    const char *target = node_get_nonempty(spec, "targetNamespace"), *name = node_get_nonempty(spec, "releaseName");
    struct release release = {
        .name = name     ? name
                : target ? arena_format(evaluation->arena, "%s-%s", target, helm_release->name)
                         : helm_release->name,
        .namespace = target                     ? target
                     : *helm_release->namespace ? helm_release->namespace
                                                : NULL,
        .mark = helm_release->root.mark,
        .uses = helm_release->uses,
        .uncertain = helm_release->uncertain,
    };
    struct build build = {.incomplete = true};
    find_chart(evaluation, lookup, helm_release, &release);
    gather_values(evaluation, lookup, helm_release, &release);
    release_routes(evaluation, &release, &build.resources);
    for (size_t i = 0; build.resources.count > 1 && helm_release->document && i < node_length(renderers); i++) {
        const struct node *patches = node_at(&renderers->items[i], "kustomize.patches");
        for (size_t j = 0; j < node_length(patches); j++)
            patch_apply(evaluation, helm_release->document->source->folder, &build, &patches->items[j]);
    }
    for (size_t i = 0; i < build.resources.count; i++) {
        build.resources.items[i].destination = helm_release->destination;
        build.resources.items[i].document = helm_release->document;
        ARENA_PUSH(evaluation->arena, routes, build.resources.items[i]);
    }
}
