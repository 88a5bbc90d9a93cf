#include "manifest/load_repository.h"

#include "base/text.h"
#include "manifest/decode_auxiliary.h"
#include "yaml/canonical.h"

enum { NOT_SELECTED = -1 };

static void add_names(const struct repository *repository, struct arena *arena, string_vector *names)
{
    for (size_t i = 0; i < repository->parts.count; i++)
        if (repository->parts.items[i].cluster && !repository->parts.items[i].only_compared)
            ARENA_PUSH(arena, names, repository->parts.items[i].cluster);
    VECTOR_SORT_UNIQUE(names, string_order);
}

bool repositories_name_clusters(const struct input_repository *all, size_t count, struct clusters *clusters,
                                struct arena *arena, diagnostic_vector *diagnostics)
{
    bool named = clusters->names.count > 0;
    for (size_t i = 0; i < count; i++)
        add_names(&all[i].repository, arena, &clusters->found);
    for (size_t i = 0; i < clusters->kept.count; i++)
        if (!clusters_check_name(named ? &clusters->names : &clusters->found, clusters->kept.items[i],
                                 "leave out --cluster, or write NAME=PATH, as in --cluster eu-1=eu-1.yaml", arena,
                                 diagnostics))
            return false;
    for (size_t i = 0; !named && i < clusters->found.count; i++)
        if (clusters_keep(clusters, clusters->found.items[i]))
            VECTOR_PUSH(&clusters->names, clusters->found.items[i]);
    clusters->separate = !named && clusters->names.count > 1;
    if (!named && !clusters->separate)
        clusters->names.count = 0;
    if (clusters->names.count <= UINT16_MAX)
        return true;
    diagnostic_add(diagnostics, arena, (struct diagnostic){.level = LEVEL_ERROR, .fix = "choose some with --cluster"},
                   "the input has more than the limit of 65,535 clusters");
    return false;
}

/* If the command line names clusters, a repository's cluster is matched to the one with its name. */
static bool matches_by_name(const struct input_repository *repo, const struct clusters *clusters, struct arena *arena,
                            diagnostic_vector *diagnostics)
{
    string_vector own = {0};
    size_t matching = 0;
    add_names(&repo->repository, arena, &own);
    if (clusters->separate || !clusters->names.count || own.count < 2)
        return false;
    for (size_t i = 0; i < own.count; i++) {
        size_t number = strings_find(&clusters->names, own.items[i], false);
        matching += number && (!repo->first->cluster || number == repo->first->cluster);
    }
    if (!matching)
        diagnostic_add(
            diagnostics, arena,
            (struct diagnostic){.level = LEVEL_WARNING, .fix = "in --cluster NAME=PATH, use one of those names"},
            "%s has the clusters %s, which are read as one", repo->first->path, clusters_describe(arena, &own));
    return matching > 0;
}

static long cluster_of(const struct input_repository *repo, const struct clusters *clusters,
                       const struct deployed_part *part, bool by_name)
{
    size_t own = repo->first->cluster;
    if (!part->cluster || (clusters->names.count && !clusters->separate && !by_name))
        return (long)own;
    if (!clusters->names.count)
        return clusters_keep(clusters, part->cluster) ? 0 : NOT_SELECTED;
    size_t number = strings_find(&clusters->names, part->cluster, clusters->separate);
    return number && (!own || number == own) ? (long)number : NOT_SELECTED;
}

static const char *file_of(const struct resource *resource)
{
    return resource->document ? resource->document->source->real : "";
}

static bool is_in_folders(const char *file, const string_vector *folders)
{
    for (size_t i = 0; i < folders->count; i++)
        if (text_starts(file, folders->items[i]) && file[strlen(folders->items[i])] == '/')
            return true;
    return false;
}

void repositories_adopt_files(const struct input_repository *all, size_t count, const string_vector *reviewed_folders,
                              struct map *adopted)
{
    struct map reviewed = {0}; /* with the bases that those folders use */
    for (int context = 0; context < 2; context++)
        for (const struct input_repository *repo = all; repo < all + count; repo++)
            for (size_t i = 0; repo->first->context == context && i < repo->repository.parts.count; i++) {
                const struct deployed_part *part = &repo->repository.parts.items[i];
                for (size_t j = 0; j < part->objects.count; j++) {
                    const char *file = file_of(&part->objects.items[j]);
                    if (!context)
                        *map_slot(&reviewed, file) = adopted;
                    else if (*file && part->gitops &&
                             (map_get(&reviewed, file) || is_in_folders(file, reviewed_folders)))
                        *map_slot(adopted, file) = adopted;
                }
            }
    map_free(&reviewed);
}

/* gwhost-lint compares these between clusters, to find those that treat the shared objects alike. */
static bool is_compared_by_lint(enum kind kind)
{
    return kind_has(kind, TRAIT_GATEWAY_API) || kind == KIND_CERTIFICATE || kind == KIND_DNS_POLICY ||
           kind == KIND_ENVOY_PROXY;
}

static const char *spec_and_status(const struct node *root, struct arena *arena)
{
    struct buffer text = {0};
    node_add_canonical(&text, node_get(root, "spec"));
    node_add_canonical(&text, node_get(root, "status"));
    return buffer_finish(&text, arena);
}

static void decode_resource(struct decode_context context, const struct resource *resource)
{
    struct origin origin = *context.origin;
    struct parsed_object parsed =
        resource->document && !resource->from_chart ? resource->document->parsed : (struct parsed_object){0};
    parsed.node = &resource->root;
    origin.uses = resource->uses;
    origin.from_chart = resource->from_chart;
    origin.inferred = resource->inferred;
    origin.release = resource->release;
    origin.kustomized = resource->kustomized;
    origin.uncertain = resource->uncertain;
    if (resource->basis && context.options->compare) {
        struct buffer text = {0};
        node_add_canonical(&text, resource->basis);
        origin.canonical = buffer_finish(&text, context.arena);
    } else if (context.options->for_lint && origin.cluster && is_compared_by_lint(resource->kind)) {
        origin.canonical = spec_and_status(&resource->root, context.arena);
    }
    context.origin = arena_duplicate(context.arena, &origin, sizeof origin);
    if (resource->kind == KIND_CHART)
        aux_decode_release(&context, resource->release, &resource->root);
    else
        decode_object(&context, &parsed, *resource->kind_name ? resource->kind_name : NULL,
                      *resource->api_version ? resource->api_version : NULL);
}

void repository_decode(const struct input_repository *repo, const struct map *adopted, struct clusters *clusters,
                       const struct read_options *options, struct arena *arena, struct load_result *loaded)
{
    const struct repository *repository = &repo->repository;
    struct recent_texts recent = {0};
    bool by_name = matches_by_name(repo, clusters, arena, &loaded->diagnostics);
    for (size_t i = 0; i < repository->built_folders.count; i++)
        ARENA_PUSH(arena, &clusters->built_folders, repository->built_folders.items[i]);
    for (size_t i = 0; i < repository->outlines.count; i++) {
        struct document_outline outline = *repository->outlines.items[i];
        outline.position.origin = repository->origin;
        ARENA_PUSH(arena, &loaded->outlines, arena_duplicate(arena, &outline, sizeof outline));
    }
    for (size_t index = 0; index < repository->parts.count; index++) {
        const struct deployed_part *part = &repository->parts.items[index];
        long cluster = cluster_of(repo, clusters, part, by_name);
        if (cluster == NOT_SELECTED)
            continue;
        struct origin *origin = arena_duplicate(arena, repository->origin, sizeof *origin);
        origin->cluster = (uint16_t)cluster;
        origin->undeployed = part->undeployed;
        origin->gitops = part->gitops;
        origin->root = part->root_path;
        if (part->root_path)
            ARENA_PUSH(arena, &clusters->roots, part->root_path);
        if (part->root_path && (part->cluster || part->objects.count))
            ARENA_PUSH(arena, &clusters->entry_points, (struct cluster_root){part->cluster, part->root_path});
        for (size_t i = 0; i < part->diagnostics.count; i++) {
            struct diagnostic diagnostic = *part->diagnostics.items[i];
            diagnostic.position.origin = origin;
            loaded->incomplete |= diagnostic.severity == LEVEL_ERROR;
            loaded->unrendered |=
                !diagnostic.unknown && !diagnostic.install && diagnostic.rule != RULE_FILE_NOT_DEPLOYED;
            VECTOR_PUSH(&loaded->diagnostics, diagnostic);
        }
        for (size_t i = 0; i < part->objects.count; i++) {
            struct origin own = *origin;
            bool moved = map_get(adopted, file_of(&part->objects.items[i]));
            own.context &= !moved;
            if (!moved || (origin->context && part->gitops))
                decode_resource((struct decode_context){options, arena, &recent, loaded, &own},
                                &part->objects.items[i]);
        }
    }
}
