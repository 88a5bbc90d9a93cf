#include "repository/deployment_roots.h"

#include "base/text.h"
#include "repository/helm/release_record.h"
#include "repository/helm/values_routes.h"
#include "repository/kustomize/build.h"

struct finder {
    struct evaluation *evaluation;
    const struct file_scan *scan;
    deployment_vector *roots;
    deployment_vector disabled; /* Flux and Argo CD objects that their kustomization leaves out */
};

static void mark_reached(void *context, const struct trace_event *event)
{
    (void)context;
    if (event->type == TRACE_FILE)
        event->file->reached = true;
}

static bool is_unreferenced(const struct file_entry *file)
{
    return !file->contents->referenced && !file->contents->reached && !file->contents->oversized;
}

/* The first object of a file that passes the test, or NULL. */
static const struct node *find_object(const struct parsed_file *contents, bool (*test)(const struct node *object))
{
    for (size_t i = 0; i < contents->documents.count; i++) {
        const struct node *root = contents->documents.items[i].parsed.node, *items = node_get(root, "items");
        for (size_t j = 0; root && j < (node_length(items) ? items->count : 1); j++)
            if (test(node_length(items) ? &items->items[j] : root))
                return node_length(items) ? &items->items[j] : root;
    }
    return NULL;
}

static bool deploys(const struct node *object)
{
    return kind_has(node_kind(object), TRAIT_DEPLOYS);
}

static bool is_flux(const struct node *object)
{
    return node_kind(object) == KIND_FLUX_KUSTOMIZATION;
}

static bool is_gateway_api(const struct node *object)
{
    const char *version = node_get_text(object, "apiVersion");
    return (version && group_is_gateway_api(version) && kind_is_primary(node_kind(object))) || inferred_count(object);
}

/* Ends the trace that the caller started, and returns to `outer`. */
static struct deployment *finish_root(struct evaluation *evaluation, struct deployment root,
                                      const struct build *initial, struct trace *outer)
{
    deployment_follow(evaluation, &root, &initial->resources);
    root.trace = evaluation->trace;
    evaluation->trace = outer;
    return arena_duplicate(evaluation->arena, &root, sizeof root);
}

static void add_root(struct finder *finder, struct deployment *root)
{
    trace_walk(finder->evaluation, root->trace, mark_reached, NULL);
    ARENA_PUSH(finder->evaluation->arena, finder->roots, root);
}

static struct deployment *build_folder(struct evaluation *evaluation, struct file_entry *folder,
                                       struct parsed_file *contents)
{
    struct trace *outer = trace_start(evaluation);
    struct build initial = {0};
    kustomize_folder(evaluation, folder, NULL, (struct mark){contents->offset + 1, 1}, &initial);
    return finish_root(evaluation, (struct deployment){folder, contents, .plain = false}, &initial, outer);
}

/* With `alone`, only that file; else all unreferenced files of its folder. */
static struct deployment *read_files(struct evaluation *evaluation, struct file_entry *file, bool alone)
{
    struct file_entry *folder = file->parent;
    struct trace *outer = trace_start(evaluation);
    struct build initial = {0};
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count; i++) {
        struct file_entry *other = folder->children.items[i];
        if (other == file || (!alone && other->type == ENTRY_FILE && other->walked && is_unreferenced(other) &&
                              !other->contents->skipped))
            resources_add_file(evaluation, &initial.resources, other, (struct mark){0}, READ_BY_KUBECTL);
    }
    return finish_root(evaluation, (struct deployment){folder, file->contents, .plain = true}, &initial, outer);
}

/* Whether a Flux Kustomization below `entry` was already found under another owner. */
static bool repeats_flux(struct evaluation *evaluation, struct file_entry *entry, struct file_entry *owner,
                         struct map *owners)
{
    for (size_t i = 0; entry->contents && i < entry->contents->documents.count; i++) {
        const struct node *object = entry->contents->documents.items[i].parsed.node;
        const char *name = object && is_flux(object) ? node_nonempty_at(object, "metadata.name") : NULL;
        const char *namespace = node_nonempty_at(object, "metadata.namespace");
        void **slot =
            name && namespace ? map_slot(owners, arena_format(evaluation->arena, "%s/%s", namespace, name)) : NULL;
        if (slot && *slot && *slot != owner)
            return true;
        if (slot)
            *slot = owner;
    }
    for (size_t i = 0; entry->type == ENTRY_FOLDER && i < entry->children.count; i++)
        if (repeats_flux(evaluation, entry->children.items[i], owner, owners))
            return true;
    return false;
}

/* A folder such as clusters/prod only groups clusters if two of its folders define one Flux Kustomization. */
static bool groups_clusters(struct evaluation *evaluation, struct file_entry *folder)
{
    struct map owners = {0};
    for (size_t i = 0; !folder->scanned && !folder->groups && i < folder->children.count; i++)
        folder->groups = folder->children.items[i]->type == ENTRY_FOLDER &&
                         repeats_flux(evaluation, folder->children.items[i], folder->children.items[i], &owners);
    map_free(&owners);
    return folder->groups;
}

/* Flux deploys everything below clusters/NAME, even if the repository lacks the object that configures this. */
static struct file_entry *cluster_folder(struct evaluation *evaluation, struct file_entry *folder)
{
    if (!folder->walked || !folder->parent || kustomization_of(evaluation, folder))
        return NULL;
    struct file_entry *above =
        text_equal(folder->parent->name, "clusters") ? folder : cluster_folder(evaluation, folder->parent);
    return above && above != folder && groups_clusters(evaluation, above) ? folder : above;
}

static bool lists_deployers(struct evaluation *evaluation, struct file_entry *folder)
{
    struct kustomization *kustomization = kustomization_of(evaluation, folder);
    struct build build = {0};
    struct trace *outer = trace_start(evaluation);
    if (kustomization && !kustomization->component)
        kustomize_folder(evaluation, folder, NULL, (struct mark){kustomization->file->offset + 1, 1}, &build);
    evaluation->trace = outer;
    for (size_t i = 0; i < build.resources.count; i++)
        if (kind_has(build.resources.items[i].kind, TRAIT_DEPLOYS))
            return true;
    return false;
}

struct file_search {
    const struct parsed_file *wanted;
    bool seen;
};

static void find_file(void *context, const struct trace_event *event)
{
    struct file_search *search = context;
    search->seen |= event->type == TRACE_FILE && event->file == search->wanted;
}

/* The kustomization in the file's folder, or the one above that lists files of that name from sibling folders. */
static const struct kustomization *nearby_kustomization(struct evaluation *evaluation, struct file_entry *file)
{
    struct file_entry *above = file->parent->parent;
    const struct kustomization *found = kustomization_of(evaluation, file->parent);
    const struct kustomization *outer = !found && above && above->walked ? kustomization_of(evaluation, above) : NULL;
    for (size_t i = 0; outer && !found && i < above->children.count; i++) {
        struct file_entry *other = above->children.items[i]->type == ENTRY_FOLDER
                                       ? entry_file(&evaluation->tree, above->children.items[i], file->name)
                                       : NULL;
        found = other && other->contents && other->contents->referenced && !kustomization_of(evaluation, other->parent)
                    ? outer
                    : NULL;
    }
    return found;
}

/*
 * If a nearby kustomization lists other deployers but not this file, the file is disabled, unless it deploys that one.
 */
static void try_file(struct finder *finder, struct file_entry *file)
{
    struct evaluation *evaluation = finder->evaluation;
    const struct kustomization *beside = nearby_kustomization(evaluation, file);
    struct file_entry *cluster = find_object(file->contents, is_flux) ? cluster_folder(evaluation, file->parent) : NULL;
    cluster = cluster && groups_clusters(evaluation, cluster) ? NULL : cluster;
    struct deployment *root = cluster && !cluster->scanned ? build_folder(evaluation, cluster, file->contents)
                                                           : read_files(evaluation, file, beside != NULL);
    struct file_search search = {beside ? beside->file : NULL, false};
    if (cluster)
        cluster->scanned = true;
    if (beside)
        trace_walk(evaluation, root->trace, find_file, &search);
    if (beside && !search.seen && lists_deployers(evaluation, beside->folder))
        ARENA_PUSH(evaluation->arena, &finder->disabled, root);
    else
        add_root(finder, root);
}

static struct kustomization *unused_kustomization(struct evaluation *evaluation, struct file_entry *folder)
{
    struct kustomization *found = kustomization_of(evaluation, folder);
    return found && !found->component && (!found->referenced || found->in_cycle) && !found->file->reached &&
                   !found->file->skipped
               ? found
               : NULL;
}

static size_t depth_of(const struct file_entry *entry)
{
    return entry->parent ? 1 + depth_of(entry->parent) : 0;
}

/* Any order gives the same roots. This one usually puts a root before what it deploys, which saves building that. */
static int likely_order(const void *left, const void *right)
{
    const struct file_entry *a = *(struct file_entry *const *)left, *b = *(struct file_entry *const *)right;
    int order = COMPARE(!strstr(a->real, "/cluster"), !strstr(b->real, "/cluster"));
    order = order ? order : COMPARE(depth_of(a), depth_of(b));
    return order ? order : strcmp(a->real, b->real);
}

/* Removes the roots that a later root deploys. */
static void drop_deployed(struct finder *finder)
{
    const struct file_cache *cache = &finder->evaluation->cache;
    deployment_vector *roots = finder->roots;
    size_t first = roots->count;
    for (size_t i = 0; i < cache->all.count; i++)
        cache->all.items[i]->reached = false;
    for (size_t i = roots->count; i-- > 0;) {
        if (roots->items[i]->file->reached)
            continue;
        trace_walk(finder->evaluation, roots->items[i]->trace, mark_reached, NULL);
        roots->items[--first] = roots->items[i];
    }
    roots->count -= first;
    for (size_t i = 0; i < roots->count; i++)
        roots->items[i] = roots->items[first + i];
}

static void find_deployers(struct finder *finder)
{
    struct evaluation *evaluation = finder->evaluation;
    const struct file_scan *scan = finder->scan;
    file_entry_vector candidates = {0};
    for (size_t i = 0; i < scan->files.count; i++)
        if (is_unreferenced(scan->files.items[i]) && find_object(scan->files.items[i]->contents, deploys))
            ARENA_PUSH(evaluation->arena, &candidates, scan->files.items[i]);
    for (size_t i = 0; i < scan->kustomizations.count; i++)
        if (unused_kustomization(evaluation, scan->kustomizations.items[i]))
            ARENA_PUSH(evaluation->arena, &candidates, scan->kustomizations.items[i]);
    VECTOR_SORT(&candidates, likely_order);
    for (size_t i = 0; i < candidates.count && !evaluation->stopped; i++) {
        struct file_entry *entry = candidates.items[i];
        if (entry->type == ENTRY_FILE && is_unreferenced(entry) && !entry->contents->skipped)
            try_file(finder, entry);
        else if (entry->type == ENTRY_FOLDER && unused_kustomization(evaluation, entry) &&
                 lists_deployers(evaluation, entry))
            add_root(finder, build_folder(evaluation, entry, entry->kustomization->file));
    }
    drop_deployed(finder);
}

static void report_left_out(struct evaluation *evaluation, const struct node *object, const char *why, const char *fix)
{
    const char *name = node_nonempty_at(object, "metadata.name"), *kind = node_get_nonempty(object, "kind");
    report_rule(evaluation, RULE_FILE_NOT_DEPLOYED,
                (struct diagnostic){.level = LEVEL_NOTE,
                                    .position.mark = object->mark,
                                    .key = name,
                                    .fix = fix,
                                    .outcome = "it is left out",
                                    .group = fix ? NULL : why},
                "this file, with %s %s, is not deployed\n%s", kind ? kind : "the object", name ? name : "(unnamed)",
                why);
}

#define ADD_TO_RESOURCES "to deploy it, add it to resources"

static void report_disabled(struct finder *finder)
{
    for (size_t i = 0; i < finder->disabled.count; i++) {
        const struct deployment *root = finder->disabled.items[i];
        if (root->has_gateway_api && !root->file->reached)
            report_left_out(finder->evaluation, find_object(root->file, deploys),
                            "no kustomization lists it, so its Routes and Gateways are not deployed either",
                            ADD_TO_RESOURCES);
        trace_walk(finder->evaluation, root->trace, mark_reached, NULL);
    }
}

/* Whether a kustomization above takes single files from the folder. */
static bool is_used_from_above(struct evaluation *evaluation, struct file_entry *folder)
{
    bool used = false, below = false;
    for (size_t i = 0; i < folder->children.count; i++)
        used |= folder->children.items[i]->contents && folder->children.items[i]->contents->referenced;
    for (struct file_entry *above = folder->parent; used && above && above->walked; above = above->parent)
        below |= kustomization_of(evaluation, above) != NULL;
    return below;
}

/* The files next to a policy test are its input, and are often wrong on purpose. */
static bool is_fixture(struct evaluation *evaluation, struct file_entry *file)
{
    return !file->parent->given && (entry_file(&evaluation->tree, file->parent, "kyverno-test.yaml") ||
                                    entry_file(&evaluation->tree, file->parent, "chainsaw-test.yaml"));
}

/* Whether it is below the tests/ or ci/ of a chart, and the user did not ask for that. */
static bool is_chart_fixture(struct evaluation *evaluation, const struct file_entry *file)
{
    for (const struct file_entry *folder = file->parent; !folder->given && folder->parent && folder->parent->walked;
         folder = folder->parent)
        if (list_has("tests, test, ci, unittests, testdata, snapshots, __snapshot__", folder->name) &&
            entry_file(&evaluation->tree, folder->parent, "Chart.yaml"))
            return true;
    return false;
}

bool roots_leave_out_chart_fixture(struct evaluation *evaluation, struct file_entry *file)
{
    if (!is_chart_fixture(evaluation, file))
        return false;
    const struct node *object = find_object(evaluation_load(evaluation, file, PARSE_OBJECTS), is_gateway_api);
    if (object)
        report_left_out(evaluation, object, "it belongs to the tests of a chart", NULL);
    return true;
}

static void add_remaining_file(struct finder *finder, struct file_entry *file)
{
    struct evaluation *evaluation = finder->evaluation;
    if (roots_leave_out_chart_fixture(evaluation, file))
        return;
    const struct kustomization *beside = kustomization_of(evaluation, file->parent);
    bool excluded = file->contents->skipped;
    bool fixture = is_fixture(evaluation, file);
    if (!beside && !excluded && !fixture && !is_used_from_above(evaluation, file->parent)) {
        add_root(finder, read_files(evaluation, file, false));
        return;
    }
    const struct node *object = find_object(file->contents, is_gateway_api);
    if (object && beside && beside->broken) /* that has a finding of its own, and may well name the file */
        report_rule(evaluation, RULE_FILE_NOT_DEPLOYED, (struct diagnostic){.position.mark = object->mark},
                    "this file is only counted");
    else if (object)
        report_left_out(evaluation, object,
                        excluded  ? "the Flux or Argo CD settings for its folder exclude it"
                        : fixture ? "it is in the folder of a Kyverno or Chainsaw test"
                        : beside  ? "the kustomization in its folder does not list it"
                                  : "no kustomization lists it",
                        excluded || fixture ? NULL : ADD_TO_RESOURCES);
}

static void report_unused_component(struct evaluation *evaluation, struct file_entry *folder)
{
    const struct kustomization *component = kustomization_of(evaluation, folder);
    const struct node *paths = component && component->component && !component->file->reached
                                   ? node_get(&component->fields, "resources")
                                   : NULL;
    for (size_t i = 0; i < node_length(paths); i++) {
        struct file_entry *file =
            node_is_scalar(&paths->items[i]) ? entry_file(&evaluation->tree, folder, paths->items[i].text) : NULL;
        const struct node *object =
            file && file->contents && !file->contents->reached ? find_object(file->contents, is_gateway_api) : NULL;
        if (object)
            report_left_out(evaluation, object, "nothing in the input uses its Component", NULL);
    }
}

void roots_find(struct evaluation *evaluation, const struct file_scan *scan, deployment_vector *roots)
{
    struct finder finder = {evaluation, scan, .roots = roots};
    for (size_t i = 0; i < scan->files.count; i++)
        scan->files.items[i]->contents->skipped |= is_chart_fixture(evaluation, scan->files.items[i]);
    find_deployers(&finder);
    report_disabled(&finder);
    size_t gitops = roots->count;
    for (size_t i = 0; i < scan->kustomizations.count && !evaluation->stopped; i++) {
        const struct kustomization *found = unused_kustomization(evaluation, scan->kustomizations.items[i]);
        if (found)
            add_root(&finder, build_folder(evaluation, found->folder, found->file));
    }
    for (size_t i = 0; i < scan->files.count && !evaluation->stopped; i++)
        if (is_unreferenced(scan->files.items[i]))
            add_remaining_file(&finder, scan->files.items[i]);
    for (size_t i = 0; i < scan->kustomizations.count; i++)
        report_unused_component(evaluation, scan->kustomizations.items[i]);
    for (size_t i = 0; i < roots->count; i++)
        charts_mark_released(&roots->items[i]->objects);
    for (size_t i = 0; i < scan->charts.count; i++)
        chart_report_templates(evaluation, scan->charts.items[i]);
    for (size_t i = gitops; evaluation->deployments_incomplete && i < roots->count; i++)
        resources_mark_uncertain(&roots->items[i]->objects);
}
