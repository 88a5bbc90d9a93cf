#include "repository/helm/chart_values.h"

#include "base/path.h"
#include "base/text.h"
#include "repository/helm/app_template.h"
#include "repository/helm/values_routes.h"
#include "repository/kustomize/build_steps.h"
#include "repository/kustomize/field_path.h"
#include "repository/kustomize/strategic_merge.h"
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
    if (error.message && strstr(text->text, "parentRefs"))
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_UNREADABLE, .inputs = text},
                          (struct diagnostic){.position.mark = error.mark, .key = release->name, .fix = error.fix},
                          "these values of release %s are not read\n%s", release->name, error.message);
    add_layer(evaluation, release, (struct values_layer){documents ? LAYER_INLINE : LAYER_UNAVAILABLE, .node = text});
    for (size_t i = 0; i < node_length(documents); i++)
        merge(evaluation, release, &documents->items[i]);
}

static struct node take_value(void *context, const struct node *old)
{
    (void)old;
    return *(const struct node *)context;
}

void release_set_value(struct evaluation *evaluation, struct release *release, const char *path,
                       const struct node *value)
{
    add_layer(evaluation, release,
              (struct values_layer){LAYER_PARAMETER, .node = value, .path = arena_string(evaluation->arena, path)});
    char *dotted = arena_string(evaluation->arena, path), *next = dotted; /* a[0].b becomes a.0.b */
    for (; *path; path++)
        if (*path != ']')
            *next++ = (char)(*path == '[' ? '.' : *path);
    *next = '\0';
    struct node field = node_string(dotted, value->mark), copy = *value;
    copy.filled = true;
    release->uncertain |= field_path_set(evaluation, &release->values, &field,
                                         (struct field_change){take_value, &copy, true}) != TRISTATE_YES;
}

static bool may_hold_objects(struct evaluation *evaluation, struct file_entry *folder)
{
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count; i++) {
        struct file_entry *child = folder->children.items[i];
        struct node text;
        if (child->type == ENTRY_FOLDER
                ? may_hold_objects(evaluation, child)
                : child->type != ENTRY_FILE ||
                      !parsed_file_text(&evaluation->cache, parsed_file_of(&evaluation->cache, child), &text) ||
                      strstr(text.text, "Route") || strstr(text.text, "kind: Gateway") ||
                      strstr(text.text, "gateway.networking") || text_mentions_gitops(text.text, text.count))
            return true;
    }
    return false;
}

static const struct node *chart_file(struct evaluation *evaluation, struct file_entry *folder, const char *name)
{
    struct file_entry *file = entry_file(&evaluation->tree, folder, name);
    const struct parsed_file *contents = file ? evaluation_load(evaluation, file, PARSE_ALL) : NULL;
    const struct parsed_object *parsed =
        contents && contents->documents.count ? &contents->documents.items->parsed : NULL;
    if (!parsed || !parsed->node)
        return NULL;
    struct node root = mapping_remerge(evaluation->arena, *parsed->node, parsed->repeats, parsed->repeat_count);
    return arena_duplicate(evaluation->arena, &root, sizeof root);
}

void chart_report_templates(struct evaluation *evaluation, struct file_entry *folder)
{
    struct file_entry *templates = entry_folder(&evaluation->tree, folder, "templates");
    struct file_entry *file = entry_file(&evaluation->tree, folder, "Chart.yaml");
    struct parsed_file *contents = file ? evaluation_load(evaluation, file, PARSE_ALL) : NULL;
    if (!contents)
        return;
    trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = contents});
    if (templates && may_hold_objects(evaluation, templates))
        report_unrendered(
            evaluation, unknown_file(evaluation, UNKNOWN_CHART, templates),
            (struct diagnostic){.position.mark = {contents->offset + 1, 1},
                                .key = "templates",
                                .fix = arena_format(evaluation->arena,
                                                    "to check them too, run: helm template %s | gwhost-lint",
                                                    shell_path(evaluation->arena, folder->path))},
            "the templates of this Helm chart are not rendered");
}

void release_use_local_chart(struct evaluation *evaluation, struct release *release, struct file_entry *folder)
{
    const struct node *dependencies = node_get(chart_file(evaluation, folder, "Chart.yaml"), "dependencies");
    release->folder = folder;
    release->chart = NULL;
    for (size_t i = 0; i < node_length(dependencies); i++) {
        const struct node *dependency = &dependencies->items[i];
        if (text_compare(node_get_text(dependency, "name"), "app-template") != 0)
            continue;
        release->chart = "app-template";
        release->version = node_get_nonempty(dependency, "version");
        release->subchart =
            node_get_nonempty(dependency, "alias") ? node_get_nonempty(dependency, "alias") : release->chart;
    }
    merge(evaluation, release, chart_file(evaluation, folder, "values.yaml"));
    chart_report_templates(evaluation, folder);
}

void release_routes(struct evaluation *evaluation, const struct release *release, resource_vector *routes)
{
    struct release *kept = arena_duplicate(evaluation->arena, release, sizeof *kept);
    inferred_routes(evaluation, release, app_template_evaluate(evaluation, kept, routes), routes);
    ARENA_PUSH(evaluation->arena, routes, release_resource(evaluation, kept));
}
