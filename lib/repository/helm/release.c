#include "repository/helm/release.h"

#include "base/text.h"
#include "repository/template_text.h"
#include "yaml/node_edit.h"

static const char *release_field(const void *context, char *action)
{
    const struct release *release = context;
    action += strspn(action, "$ ");
    return text_equal(action, ".Release.Name")        ? release->name
           : text_equal(action, ".Release.Namespace") ? release->namespace
                                                      : NULL;
}

struct node release_expand(struct evaluation *evaluation, const struct release *release, const struct node *node)
{
    return template_fill(evaluation, *node, (struct template_values){release_field, release, false});
}

struct resource release_resource(struct evaluation *evaluation, const struct release *release)
{
    struct arena *arena = evaluation->arena;
    struct resource resource = resource_unknown(evaluation, release->mark);
    struct node root = node_set_at(arena, &resource.root, "spec.values", release->values);
    if (release->name)
        root = node_set_at(arena, &root, "metadata.name", node_string(release->name, release->mark));
    if (release->namespace)
        root = node_set_at(arena, &root, "metadata.namespace", node_string(release->namespace, release->mark));
    if (release->chart)
        root = node_set_at(arena, &root, "spec.chart", node_string(release->chart, release->mark));
    resource_update(&resource, root);
    resource.release = release;
    resource.uncertain = release->uncertain;
    return resource;
}

struct release release_updated(const struct release *release, const struct node *root)
{
    struct release updated = release ? *release : (struct release){0};
    const struct node *values = node_at(root, "spec.values");
    updated.name = node_nonempty_at(root, "metadata.name");
    updated.namespace = node_nonempty_at(root, "metadata.namespace");
    updated.chart = updated.chart ? node_nonempty_at(root, "spec.chart") : NULL;
    updated.values = values ? *values : node_empty(NODE_NULL, root->mark);
    return updated;
}

struct node release_parent(struct arena *arena, const struct node *written)
{
    static const char *const fields[] = {"group", "kind", "name", "namespace", "sectionName", "port"};
    struct node parent = node_empty(NODE_MAPPING, written->mark);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (node_get_nonempty(written, fields[i]))
            parent = node_copy_field(arena, &parent, written, fields[i]);
    return parent;
}

struct resource release_route(struct evaluation *evaluation, const struct release *release, const char *kind,
                              const char *name, struct mark mark, const struct node *values, struct node spec)
{
    struct arena *arena = evaluation->arena;
    struct node metadata = node_set(arena, NULL, "name", node_string(name, mark));
    if (release->namespace)
        metadata = node_set(arena, &metadata, "namespace", node_string(release->namespace, mark));
    if (node_pairs(node_get(values, "labels")))
        metadata = node_copy_field(arena, &metadata, values, "labels");
    if (node_pairs(node_get(values, "annotations")))
        metadata = node_copy_field(arena, &metadata, values, "annotations");
    struct node root = node_set(arena, NULL, "apiVersion", node_string(GATEWAY_GROUP "/v1", mark));
    root = node_set(arena, &root, "kind", node_string(kind, mark));
    root = node_set(arena, &root, "metadata", metadata);
    root = node_set(arena, &root, "spec", spec);
    struct resource route = {.uses = release->uses, .from_chart = true, .uncertain = release->uncertain};
    resource_update(&route, release_expand(evaluation, release, &root));
    evaluation_spend(evaluation, OBJECT_COST, mark);
    return route;
}
