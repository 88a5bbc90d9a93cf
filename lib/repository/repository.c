#include "repository/repository.h"

#include "base/path.h"
#include "base/text.h"
#include "repository/cluster_assignment.h"
#include "repository/cluster_name.h"
#include "repository/file_without_objects.h"
#include "repository/helm/release_record.h"
#include "repository/kustomize/build.h"
#include "repository/local_source.h"
#include "repository/object_lookup.h"
#include "repository/unread_files.h"

#include <errno.h>

static bool uses_deployment_tool(struct evaluation *evaluation, const struct file_scan *scan)
{
    if (scan->kustomizations.count)
        return true;
    file_cache_load(&evaluation->cache, scan->files.items, scan->files.count, PARSE_NOTHING);
    for (size_t i = 0; i < scan->files.count; i++)
        for (size_t j = 0; j < scan->files.items[i]->contents->documents.count; j++)
            if (scan->files.items[i]->contents->documents.items[j].gitops ||
                scan->files.items[i]->contents->documents.items[j].listener_patch)
                return true;
    return false;
}

static void find_references(struct evaluation *evaluation, const struct file_scan *scan)
{
    struct trace *outer = trace_start(evaluation); /* discarded: mistakes are reported during the build */
    file_cache_load(&evaluation->cache, scan->files.items, scan->files.count, PARSE_OBJECTS);
    for (size_t i = 0; i < scan->kustomizations.count; i++)
        if (kustomization_of(evaluation, scan->kustomizations.items[i]))
            kustomize_find_references(evaluation, scan->kustomizations.items[i]->kustomization);
    for (size_t i = 0; i < scan->files.count; i++)
        object_lookup_add_fallbacks(evaluation, evaluation_load(evaluation, scan->files.items[i], PARSE_NOTHING));
    evaluation->trace = outer;
}

struct partition {
    struct evaluation *evaluation;
    struct repository *repository;
    struct map placed;          /* by cluster and id: the last object that was put there */
    struct map deployed;        /* by document: an object that Flux or Argo CD makes of it */
    struct map deployed_at;     /* as `placed`, for what those deploy */
    struct map routing_folders; /* by real path: those with a file of Gateway API, Flux or Argo CD below them */
    bool root_unneeded;        /* the current root has no Gateway API objects, was not asked for, and deploys nothing */
    bool root_sends_elsewhere; /* it has objects for other clusters than its own */
    bool root_near_routing;    /* a mistake in it may be why it has none, as in an overlay that misses its base */
};

static void take_diagnostic(void *context, const struct trace_event *event)
{
    struct partition *partition = context;
    struct repository *repository = partition->repository;
    struct arena *arena = partition->evaluation->arena;
    if (event->type != TRACE_DIAGNOSTIC)
        return;
    struct diagnostic *diagnostic = event->diagnostic;
    if (partition->root_unneeded && diagnostic->rule == RULE_KUSTOMIZATION_INVALID &&
        diagnostic->severity == LEVEL_ERROR && (diagnostic->file_missing || !partition->root_near_routing)) {
        diagnostic = arena_duplicate(arena, diagnostic, sizeof *diagnostic);
        diagnostic->severity = LEVEL_WARNING;
        if (diagnostic->file_missing)
            diagnostic->fix = "add it or correct the path, unless the users of this kustomization supply it";
    }
    if (partition->root_sends_elsewhere && diagnostic->install) { /* which of the clusters gets it is not recorded */
        diagnostic = arena_duplicate(arena, diagnostic, sizeof *diagnostic);
        diagnostic->uncertain = true;
    }
    ARENA_PUSH(arena, &repository->parts.items[repository->parts.count - 1].diagnostics, diagnostic);
}

static const char *placement(struct arena *arena, const char *cluster, const struct resource *object)
{
    return arena_format(arena, "%s %s", resource_id(arena, object), cluster ? cluster : "");
}

static bool is_same(const struct resource *other, const struct resource *object)
{
    return other && other->root.mark.line == object->root.mark.line && node_equal(&other->root, &object->root);
}

/* An object that two roots deploy unchanged to one cluster counts once, and as deployed if one of them is. */
static bool is_repeat(struct partition *partition, const char *cluster, struct resource *object, bool deployed)
{
    const char *key = placement(partition->evaluation->arena, cluster, object);
    if (!deployed && is_same(map_get(&partition->deployed_at, key), object))
        return true;
    void **slot = map_slot(&partition->placed, key);
    bool repeat = is_same(*slot, object);
    *slot = object;
    return repeat;
}

/* The Applications of an end-to-end test deploy nothing, unless they make a cluster of their own. */
static bool is_entry_point(struct arena *arena, const struct deployment *root, const char *name)
{
    return root->gitops && (name || !entry_is_for_tests(arena, root->folder));
}

/* The files beside an entry point may be applied with it, but what it deploys replaces them. Of two, the later wins. */
static void put_siblings_first(struct arena *arena, struct deployment *root)
{
    resource_vector ordered = {0};
    for (int last = 0; last < 2; last++)
        for (size_t i = 0; i < root->objects.count; i++) {
            const struct parsed_document *document = root->objects.items[i].document;
            if (last != (document && document->source->folder == root->folder))
                ARENA_PUSH(arena, &ordered, root->objects.items[i]);
        }
    root->objects = ordered;
}

/* A kustomization that only gathers what Flux deploys, as for a check in CI, lacks Flux's namespaces and variables. */
static bool is_copy(const struct partition *partition, const struct resource *object, const char *cluster)
{
    const struct resource *real = map_get_bytes(&partition->deployed, &object->document, sizeof object->document);
    return real && (!*object->namespace || (!cluster && text_equal(real->namespace, object->namespace) &&
                                            text_equal(real->name, object->name)));
}

/* Where a root also sends objects elsewhere, its own cluster needs a name too. */
static const char *own_cluster(const struct deployment *root, const char *name)
{
    bool elsewhere = false, here = false;
    for (size_t i = 0; i < root->objects.count; i++) {
        elsewhere |= root->objects.items[i].destination && kind_is_primary(root->objects.items[i].kind);
        here |= !root->objects.items[i].destination && resource_is_gateway_api(&root->objects.items[i]);
    }
    return name || !elsewhere || !here ? name : "in-cluster";
}

/* Moves the records of Applications from the root's first part to those of their destinations, where it has such. */
static void move_records(struct arena *arena, struct repository *repository, size_t first, const struct map *parts)
{
    struct deployed_part *own = &repository->parts.items[first];
    size_t kept = 0;
    for (size_t i = 0; i < own->diagnostics.count; i++) {
        const struct diagnostic *diagnostic = own->diagnostics.items[i];
        const char *cluster = diagnostic->unknown ? diagnostic->unknown->cluster : NULL;
        const size_t *index = cluster ? map_get(parts, cluster) : NULL;
        if (index)
            ARENA_PUSH(arena, &repository->parts.items[*index].diagnostics, diagnostic);
        else
            own->diagnostics.items[kept++] = diagnostic;
    }
    own->diagnostics.count = kept;
}

static void add_parts(struct partition *partition, struct deployment *root, const char *name)
{
    struct arena *arena = partition->evaluation->arena;
    struct repository *repository = partition->repository;
    const char *root_path = root->plain && !root->gitops ? NULL : *root->folder->path ? root->folder->path : ".";
    const char *cluster = own_cluster(root, name);
    struct map parts = {0};
    size_t first = repository->parts.count;
    bool deployed = is_entry_point(arena, root, name), undeployed = repository->has_entry_points && !deployed;
    ARENA_PUSH(arena, &repository->parts,
               (struct deployed_part){name, root_path, .gitops = root->gitops, .undeployed = undeployed});
    partition->root_sends_elsewhere = false;
    for (size_t i = 0; i < root->objects.count; i++)
        partition->root_sends_elsewhere |= root->objects.items[i].destination != NULL;
    const struct file_entry *near = root->folder;
    for (int up = 0; up < 2 && near->parent && !near->given;
         up++) /* from overlays/NAME to the folder that has the base */
        near = near->parent;
    partition->root_unneeded = !root->gitops && !root->folder->given && !root->has_gateway_api;
    partition->root_near_routing = map_get(&partition->routing_folders, near->real);
    trace_walk(partition->evaluation, root->trace, take_diagnostic, partition);
    for (size_t i = 0; i < root->objects.count; i++) {
        struct resource *object = &root->objects.items[i];
        const char *to = object->destination ? object->destination : cluster;
        if ((!root->gitops && is_copy(partition, object, to)) ||
            (!resource_is_auxiliary(object) && is_repeat(partition, to, object, deployed)))
            continue;
        size_t **index = (size_t **)map_slot(&parts, to ? to : "");
        if (!*index) {
            *index = arena_duplicate(arena, &repository->parts.count, sizeof **index);
            ARENA_PUSH(arena, &repository->parts,
                       (struct deployed_part){to, root_path, .gitops = root->gitops, .undeployed = undeployed,
                                              .only_compared = true});
        }
        repository->parts.items[**index].only_compared &= object->only_compared;
        ARENA_PUSH(arena, &repository->parts.items[**index].objects, *object);
    }
    move_records(arena, repository, first, &parts);
    map_free(&parts);
}

static void find_routing_folders(struct partition *partition)
{
    const struct file_cache *cache = &partition->evaluation->cache;
    for (size_t i = 0; i < cache->all.count; i++) {
        const struct parsed_file *file = cache->all.items[i];
        bool routing = false;
        for (size_t j = 0; j < file->documents.count; j++) {
            const struct parsed_document *document = &file->documents.items[j];
            routing |= document->kind_name ? kind_has(document->kind, TRAIT_GATEWAY_API | TRAIT_GITOPS)
                                           : document->gateway_api || document->gitops;
        }
        for (const struct file_entry *folder = file->folder;
             routing && folder && !map_get(&partition->routing_folders, folder->real); folder = folder->parent)
            *map_slot(&partition->routing_folders, folder->real) = partition;
    }
}

static void index_deployed(struct partition *partition, struct deployment *root, const char *name)
{
    struct arena *arena = partition->evaluation->arena;
    const char *cluster = own_cluster(root, name);
    partition->repository->has_entry_points = true;
    if (root->plain)
        put_siblings_first(arena, root);
    for (size_t i = 0; i < root->objects.count; i++) {
        struct resource *object = &root->objects.items[i];
        if (object->document)
            *map_slot_bytes(&partition->deployed, &object->document, sizeof object->document) = object;
        if (!resource_is_auxiliary(object))
            *map_slot(&partition->deployed_at,
                      placement(arena, object->destination ? object->destination : cluster, object)) = object;
    }
}

static void add_all_parts(struct evaluation *evaluation, const deployment_vector *roots, struct repository *repository)
{
    struct partition partition = {evaluation, .repository = repository};
    const char **names = clusters_assign(evaluation, roots);
    find_routing_folders(&partition);
    for (size_t i = 0; i < roots->count; i++)
        if (is_entry_point(evaluation->arena, roots->items[i], names[i]))
            index_deployed(&partition, roots->items[i], names[i]);
    ARENA_PUSH(evaluation->arena, &repository->parts, (struct deployed_part){0});
    trace_walk(evaluation, evaluation->trace, take_diagnostic, &partition);
    for (int rank = 0; rank < 3; rank++)
        for (size_t i = 0; i < roots->count; i++)
            if (rank == (roots->items[i]->gitops ? 2 : !roots->items[i]->plain))
                add_parts(&partition, roots->items[i], names[i]);
    map_free(&partition.placed);
    map_free(&partition.routing_folders);
    map_free(&partition.deployed);
    map_free(&partition.deployed_at);
}

/* Flux and Argo CD would undo a script's patch. */
static void mark_gateways_uncertain(const deployment_vector *roots)
{
    for (size_t i = 0; i < roots->count; i++)
        for (size_t j = 0; !roots->items[i]->gitops && j < roots->items[i]->objects.count; j++)
            roots->items[i]->objects.items[j].uncertain |= kind_has_listeners(roots->items[i]->objects.items[j].kind);
}

static void evaluate(struct evaluation *evaluation, struct file_scan *scan, struct repository *repository)
{
    deployment_vector roots = {0};
    bool gitops = false;
    find_references(evaluation, scan);
    unread_separate_templates(evaluation, scan);
    roots_find(evaluation, scan, &roots);
    for (size_t i = 0; i < roots.count; i++)
        gitops |= roots.items[i]->gitops;
    if (unread_report_patches(evaluation, scan))
        mark_gateways_uncertain(&roots);
    unread_report(evaluation, scan, gitops);
    if (evaluation->stopped)
        return;
    add_all_parts(evaluation, &roots, repository);
    for (size_t i = 0; i < scan->kustomizations.count; i++)
        ARENA_PUSH(evaluation->arena, &repository->built_folders, scan->kustomizations.items[i]->path);
    for (size_t i = 0; i < roots.count; i++)
        for (size_t j = 0; j < roots.items[i]->deployed_folders.count; j++)
            ARENA_PUSH(evaluation->arena, &repository->built_folders, roots.items[i]->deployed_folders.items[j]->path);
    for (size_t i = 0; i < scan->files.count; i++)
        if (scan->files.items[i]->contents->oversized && !scan->files.items[i]->contents->referenced)
            ARENA_PUSH(evaluation->arena, &repository->streams,
                       (struct stream_file){scan->files.items[i]->path, scan->files.items[i]->real});
    bool more_variables = evaluation->deployments_incomplete;
    for (size_t i = 0; i < scan->files.count; i++) {
        const struct parsed_file *file = scan->files.items[i]->contents;
        for (size_t j = 0; j < file->documents.count; j++) {
            repository->has_ingresses |= file->documents.items[j].kind == KIND_INGRESS;
            if (file->documents.items[j].outline)
                ARENA_PUSH(evaluation->arena, &repository->outlines, file->documents.items[j].outline);
            more_variables |= file->documents.items[j].mutates_flux;
        }
    }
    if (more_variables)
        *map_slot(evaluation->deferred, "") = evaluation->deferred;
}

/* `ends` has the number of files in the scan after each directory. */
static void list_plain_files(struct evaluation *evaluation, struct file_scan *scan, const size_t *ends, bool raw,
                             struct repository *repository)
{
    struct arena *arena = evaluation->arena;
    file_entry_vector all = {arena_duplicate(arena, scan->files.items, scan->files.count * sizeof(struct file_entry *)),
                             scan->files.count};
    unread_separate_templates(evaluation, scan);
    for (size_t i = 0, directory = 0; i < all.count; i++) {
        struct file_entry *file = all.items[i];
        while (i >= ends[directory])
            directory++;
        if (file->walked && (raw || !roots_leave_out_chart_fixture(evaluation, file)) &&
            (raw || file->contents->error || !report_file_without_objects(evaluation, file, (struct mark){0})))
            ARENA_PUSH(arena, &repository->streams, (struct stream_file){file->path, file->real, directory});
    }
    for (size_t i = 0; i < scan->charts.count; i++)
        chart_report_templates(evaluation, scan->charts.items[i]);
    unread_report(evaluation, scan, false);
    add_all_parts(evaluation, &(deployment_vector){0}, repository);
    const char *folder = scan->kustomizations.count ? scan->kustomizations.items[0]->path : NULL;
    if (folder)
        diagnostic_add(
            evaluation->diagnostics, arena,
            (struct diagnostic){.level = LEVEL_NOTE,
                                .position = path_position(arena, folder),
                                .fix = ARENA_JOIN(arena, "leave out --raw, or pipe in the output of: kustomize build ",
                                                  shell_path(arena, folder))},
            "this folder has a kustomization, whose patches and namespaces are not applied here");
}

void repository_read(struct repository *repository, const struct repository_request *request, struct arena *arena,
                     diagnostic_vector *diagnostics)
{
    struct arena own = {0};
    struct source_map *source_map = ARENA_NEW(&own, struct source_map, 1);
    struct origin origin = {.file = request->paths[0],
                            .source_map = source_map,
                            .context = request->context,
                            .discovered = true,
                            .has_variable = true};
    struct evaluation evaluation = {&own,
                                    {&own, request->overlay},
                                    {&own, request->jobs, request->keep_text, request->interests, request->overlay},
                                    arena_duplicate(&own, &origin, sizeof origin),
                                    request->given,
                                    request->deferred,
                                    .diagnostics = diagnostics};
    struct file_scan scan = {0};
    struct file_entry **folders = ARENA_NEW(&own, struct file_entry *, request->count);
    size_t *ends = ARENA_NEW(&own, size_t, request->count);
    trace_start(&evaluation);
    for (size_t i = 0; i < request->count; i++) {
        folders[i] = file_tree_open(&evaluation.tree, request->paths[i]);
        if (!folders[i])
            path_report_error(request->paths[i], errno, &own, diagnostics);
    }
    for (size_t i = 0; i < request->count; i++) {
        if (folders[i]) {
            local_source_read_remotes(&evaluation, folders[i]);
            scan_directory(&evaluation, &scan, folders[i]);
        }
        ends[i] = scan.files.count;
    }
    for (size_t i = 0; i < scan.unreadable.count; i++)
        path_report_error(scan.unreadable.items[i]->path, scan.unreadable.items[i]->error, &own, diagnostics);
    *repository = (struct repository){.origin = evaluation.origin,
                                      .plain = request->raw || !uses_deployment_tool(&evaluation, &scan)};
    if (repository->plain)
        list_plain_files(&evaluation, &scan, ends, request->raw, repository);
    else
        evaluate(&evaluation, &scan, repository);
    file_cache_finish(&evaluation.cache, source_map);
    regex_cache_free(&evaluation.regexes);
    nfa_matcher_free(&evaluation.matcher);
    map_free(&evaluation.tree.by_path);
    for (size_t i = 0; i < YAML_READERS; i++)
        map_free(&evaluation.parsed_strings[i]);
    map_free(&evaluation.artifacts);
    map_free(&evaluation.fallback_objects);
    arena_merge(arena, &own);
    arena_free(&own);
}
