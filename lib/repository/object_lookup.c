#include "repository/object_lookup.h"

#include "base/text.h"
#include "repository/local_source.h"

struct holding {
    struct resource resource;
    bool settled, ambiguous;
};

static bool is_held(const struct resource *resource)
{
    return kind_has(resource->kind, TRAIT_VALUES | TRAIT_FLUX_SOURCE) || resource->kind == KIND_SECRET;
}

/* Flux's own objects are mostly written without their namespace when they are applied by hand. */
static const char *key_of(struct arena *arena, const char *kind, const char *namespace, const char *name)
{
    return arena_format(arena, "%s/%s/%s", kind, *namespace ? namespace : "flux-system", name);
}

static void hold(struct evaluation *evaluation, struct object_lookup *lookup, const struct resource *resource,
                 const char *kind, const char *name, bool settled)
{
    struct holding **slot =
        (struct holding **)map_slot(&lookup->by_name, key_of(evaluation->arena, kind, resource->namespace, name));
    if (settled || !*slot)
        *slot = arena_duplicate(evaluation->arena, &(struct holding){*resource, .settled = settled}, sizeof **slot);
}

void object_lookup_add(struct evaluation *evaluation, struct object_lookup *lookup, const struct resource *resource,
                       bool settled)
{
    const struct node *artifacts =
        resource->kind == KIND_ARTIFACT_GENERATOR ? node_at(&resource->root, "spec.artifacts") : NULL;
    for (size_t i = 0; i < node_length(artifacts); i++)
        if (node_get_word(&artifacts->items[i], "name"))
            hold(evaluation, lookup, resource, "ExternalArtifact", node_get_word(&artifacts->items[i], "name"),
                 settled);
    if (is_held(resource))
        hold(evaluation, lookup, resource, resource->kind_name, resource->name, settled);
}

const struct resource *object_lookup_find(struct evaluation *evaluation, const struct object_lookup *lookup,
                                          const char *kind, const char *namespace, const char *name)
{
    if (!kind || !name)
        return NULL;
    const struct holding *found = map_get(&lookup->by_name, key_of(evaluation->arena, kind, namespace, name));
    if (found)
        return &found->resource;
    found = map_get(&evaluation->strays, key_of(evaluation->arena, kind, "", name));
    bool elsewhere =
        found && *found->resource.namespace && *namespace && !text_equal(found->resource.namespace, namespace);
    /* An object that some kustomization deploys belongs to another cluster. */
    bool taken = found && !kind_has(found->resource.kind, TRAIT_FLUX_SOURCE) && found->resource.document->source->named;
    return found && !found->ambiguous && !elsewhere && !taken ? &found->resource : NULL;
}

bool object_lookup_settled(struct evaluation *evaluation, const struct object_lookup *lookup, const char *kind,
                           const char *namespace, const char *name)
{
    const struct holding *found = map_get(&lookup->by_name, key_of(evaluation->arena, kind, namespace, name));
    return found && found->settled;
}

static bool is_of_one_cluster(const struct parsed_file *source)
{
    return strstr(source->origin.file, "clusters/") != NULL;
}

void object_lookup_add_strays(struct evaluation *evaluation, const struct parsed_file *source)
{
    for (size_t i = 0; i < source->documents.count; i++) {
        struct holding stray = {.resource.document = &source->documents.items[i]};
        if (!stray.resource.document->parsed.node)
            continue;
        resource_update(&stray.resource, *stray.resource.document->parsed.node);
        local_source_learn(evaluation, &stray.resource);
        if (!is_held(&stray.resource))
            continue;
        void **slot =
            map_slot(&evaluation->strays, key_of(evaluation->arena, stray.resource.kind_name, "", stray.resource.name));
        stray.ambiguous = *slot || is_of_one_cluster(source);
        *slot = arena_duplicate(evaluation->arena, &stray, sizeof stray);
    }
}
