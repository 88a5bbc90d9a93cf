#include "repository/object_lookup.h"

#include "base/text.h"
#include "repository/cluster_name.h"
#include "repository/local_source.h"

struct lookup_item {
    struct resource resource;
    bool final, ambiguous;
};

static bool is_looked_up(const struct resource *resource)
{
    return kind_has(resource->kind, TRAIT_VALUES | TRAIT_FLUX_SOURCE) || resource->kind == KIND_SECRET ||
           resource->kind == KIND_SEALED_SECRET || resource->kind == KIND_EXTERNAL_SECRET;
}

/* Flux's own objects are mostly written without their namespace when they are applied by hand. */
static const char *key_of(struct arena *arena, const char *kind, const char *namespace, const char *name)
{
    return arena_format(arena, "%s/%s/%s", kind, *namespace ? namespace : "flux-system", name);
}

static void add_item(struct evaluation *evaluation, struct object_lookup *lookup, const struct resource *resource,
                     const char *kind, const char *name, bool final)
{
    struct lookup_item **slot =
        (struct lookup_item **)map_slot(&lookup->by_name, key_of(evaluation->arena, kind, resource->namespace, name));
    if (final || !*slot)
        *slot = ARENA_MAKE(evaluation->arena, struct lookup_item, *resource, .final = final);
}

void object_lookup_add(struct evaluation *evaluation, struct object_lookup *lookup, const struct resource *resource,
                       bool final)
{
    const struct node *artifacts =
        resource->kind == KIND_ARTIFACT_GENERATOR ? node_at(&resource->root, "spec.artifacts") : NULL;
    for (size_t i = 0; i < node_length(artifacts); i++)
        if (node_get_nonempty(&artifacts->items[i], "name"))
            add_item(evaluation, lookup, resource, "ExternalArtifact", node_get_nonempty(&artifacts->items[i], "name"),
                     final);
    if (is_looked_up(resource))
        add_item(evaluation, lookup, resource, resource->kind_name, resource->name, final);
}

const struct resource *object_lookup_find(struct evaluation *evaluation, const struct object_lookup *lookup,
                                          const char *kind, const char *namespace, const char *name)
{
    if (!kind || !name)
        return NULL;
    const struct lookup_item *found = map_get(&lookup->by_name, key_of(evaluation->arena, kind, namespace, name));
    if (found)
        return &found->resource;
    found = map_get(&evaluation->fallback_objects, key_of(evaluation->arena, kind, "", name));
    bool elsewhere =
        found && *found->resource.namespace && *namespace && !text_equal(found->resource.namespace, namespace);
    /* An object that some kustomization deploys belongs to another cluster. */
    bool deployed =
        found && !kind_has(found->resource.kind, TRAIT_FLUX_SOURCE) && found->resource.document->source->referenced;
    return found && !found->ambiguous && !elsewhere && !deployed ? &found->resource : NULL;
}

bool object_lookup_is_final(struct evaluation *evaluation, const struct object_lookup *lookup, const char *kind,
                            const char *namespace, const char *name)
{
    const struct lookup_item *found = map_get(&lookup->by_name, key_of(evaluation->arena, kind, namespace, name));
    return found && found->final;
}

static bool is_of_one_cluster(const struct parsed_file *contents)
{
    return strstr(contents->origin.file, "clusters/") != NULL;
}

void object_lookup_add_fallbacks(struct evaluation *evaluation, const struct parsed_file *contents)
{
    for (size_t i = 0; i < contents->documents.count; i++) {
        struct lookup_item item = {.resource.document = &contents->documents.items[i]};
        if (!item.resource.document->parsed.node)
            continue;
        resource_update(&item.resource, *item.resource.document->parsed.node);
        local_source_note_object(evaluation, &item.resource);
        if (!is_looked_up(&item.resource) || entry_is_for_tests(evaluation->arena, contents->folder))
            continue;
        void **slot = map_slot(&evaluation->fallback_objects,
                               key_of(evaluation->arena, item.resource.kind_name, "", item.resource.name));
        /* Of two sources, one that a kustomization lists is deployed, and one that none lists may be an old copy. */
        const struct lookup_item *other = *slot;
        int order = other && kind_has(item.resource.kind, TRAIT_FLUX_SOURCE)
                        ? COMPARE(contents->referenced, other->resource.document->source->referenced)
                        : 0;
        if (order < 0)
            continue;
        item.ambiguous = (other && !order) || is_of_one_cluster(contents);
        *slot = arena_duplicate(evaluation->arena, &item, sizeof item);
    }
}
