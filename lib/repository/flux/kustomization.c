/* Flux's Kustomization, as github.com/fluxcd/pkg/kustomize builds it. */
#include "repository/flux/flux.h"

#include "base/buffer.h"
#include "base/text.h"
#include "repository/kustomize/build.h"
#include "repository/kustomize/build_steps.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

#define OPT_OUT FLUX_KUSTOMIZE_GROUP "/substitute"

struct file_entry *flux_build(struct evaluation *evaluation, const struct object_lookup *lookup,
                              const struct resource *kustomization, struct build *build)
{
    struct arena *arena = evaluation->arena;
    const struct node *spec = node_get(&kustomization->root, "spec"), *namespace = node_get(spec, "targetNamespace");
    const char *path = node_get_nonempty(spec, "path"), *remote = node_nonempty_at(spec, "kubeConfig.secretRef.name");
    struct mark mark = node_key_mark(spec ? spec : &kustomization->root, path ? "path" : "sourceRef");
    struct file_entry *folder = node_get(spec, "sourceRef")
                                    ? flux_source_folder(evaluation, lookup, kustomization, node_get(spec, "sourceRef"),
                                                         path ? path : "./", mark)
                                    : NULL;
    if (!folder)
        return NULL;
    struct node additions = node_empty(NODE_MAPPING, mark);
    if (namespace)
        additions = node_set(arena, &additions, "namespace", *namespace);
    additions = node_copy_field(arena, &additions, spec, "namePrefix");
    additions = node_copy_field(arena, &additions, spec, "nameSuffix");
    additions = node_copy_field(arena, &additions, spec, "patches");
    additions = kustomize_add_components(evaluation, folder, &additions, spec);
    kustomize_folder(evaluation, folder, &additions, mark, build);
    for (size_t i = 0; remote && i < build->resources.count; i++)
        build->resources.items[i].destination = remote;
    return folder;
}

bool flux_ready(struct evaluation *evaluation, const struct object_lookup *lookup, const struct resource *kustomization)
{
    const struct node *sources = node_at(&kustomization->root, "spec.postBuild.substituteFrom");
    for (size_t i = 0; i < node_length(sources); i++) {
        const char *name = node_get_nonempty(&sources->items[i], "name");
        if (name && text_compare(node_get_text(&sources->items[i], "kind"), "ConfigMap") == 0 &&
            !object_lookup_is_final(evaluation, lookup, "ConfigMap", kustomization->namespace, name))
            return false;
    }
    return true;
}

static const char *without_line_ends(struct arena *arena, const char *text)
{
    struct buffer joined = {0};
    if (!strchr(text, '\n'))
        return text;
    for (; *text; text++)
        if (*text != '\n')
            buffer_add_byte(&joined, *text);
    return buffer_finish(&joined, arena);
}

/* Of a Secret, and of what SOPS has encrypted, only the names are taken. */
static void define_all(struct evaluation *evaluation, struct variables *variables, const struct node *pairs,
                       bool secret)
{
    for (size_t i = 0; i < node_pairs(pairs) && evaluation_spend(evaluation, sizeof(struct variable), pairs->mark);
         i++) {
        const struct node *key = node_key(pairs, i), *value = key + 1;
        if (!node_is_scalar(key) || !node_is_scalar(value))
            continue;
        bool known = !secret && !text_starts(value->text, "ENC[");
        const char *text = !known                     ? NULL
                           : value->type == NODE_NULL ? ""
                                                      : without_line_ends(evaluation->arena, value->text);
        variables_define(variables, evaluation->arena,
                         (struct variable){key->text, text, {evaluation->origin, key->mark}});
    }
}

/* A later source overrides an earlier one, and `substitute` overrides all. */
static void gather_variables(struct evaluation *evaluation, const struct object_lookup *lookup,
                             const struct resource *kustomization, struct variables *variables)
{
    const struct node *settings = node_at(&kustomization->root, "spec.postBuild"),
                      *sources = node_get(settings, "substituteFrom");
    for (size_t i = 0; i < node_length(sources); i++) {
        const struct resource *source =
            object_lookup_find(evaluation, lookup, node_get_nonempty(&sources->items[i], "kind"),
                               kustomization->namespace, node_get_nonempty(&sources->items[i], "name"));
        variables->incomplete |= !source || source->uncertain;
        if (!source)
            continue;
        define_all(evaluation, variables, node_get(&source->root, "data"), source->kind != KIND_CONFIG_MAP);
        define_all(evaluation, variables, node_get(&source->root, "stringData"), true);
    }
    define_all(evaluation, variables, node_get(settings, "substitute"), false);
}

static bool opts_out(const struct resource *resource)
{
    return text_compare(node_get_text(node_at(&resource->root, "metadata.labels"), OPT_OUT), "disabled") == 0 ||
           text_compare(node_get_text(node_at(&resource->root, "metadata.annotations"), OPT_OUT), "disabled") == 0;
}

void flux_finish(struct evaluation *evaluation, const struct object_lookup *lookup,
                 const struct resource *kustomization, struct build *build)
{
    const struct node *spec = node_get(&kustomization->root, "spec");
    struct variables variables = {.given = evaluation->given, .flux = true, .deferred = evaluation->deferred};
    gather_variables(evaluation, lookup, kustomization, &variables);
    bool substitutes = variables.by_name.count || variables.incomplete ||
                       text_compare(node_nonempty_at(spec, "postBuild.substituteStrategy"), "Always") == 0;
    for (size_t i = 0; substitutes && i < build->resources.count && !evaluation->stopped; i++) {
        struct resource *resource = &build->resources.items[i];
        struct node root = resource->root;
        size_t work = opts_out(resource) ? 0 : variables_fill(&variables, evaluation->arena, &root, &resource->uses);
        if (work > OBJECT_MAX)
            evaluation_stop(evaluation, root.mark, "variables make this object larger than the limit of 16 MiB",
                            "shorten their values");
        evaluation_spend(evaluation, work, root.mark);
        resource_update(resource, root);
    }
    map_free(&variables.by_name);
    transform_metadata(evaluation, build, node_at(spec, "commonMetadata.labels"), "labels", NULL, NULL);
    transform_metadata(evaluation, build, node_at(spec, "commonMetadata.annotations"), "annotations", NULL, NULL);
}
