#include "repository/kustomize/build.h"

#include "base/text.h"
#include "repository/kustomize/build_steps.h"
#include "repository/kustomize/kustomization_fields.h"
#include "repository/kustomize/strategic_merge.h"
#include "repository/kustomize/unrendered_parts.h"
#include "repository/unevaluated_fields.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

static void run_kustomization(struct evaluation *evaluation, struct kustomization *kustomization,
                              const struct node *fields, struct build *build);

static void add_configuration(struct evaluation *evaluation, struct build *build, const struct node *configuration)
{
    for (size_t i = 0; i < build->configurations.count; i++)
        if (node_equal(build->configurations.items[i], configuration))
            return;
    ARENA_PUSH(evaluation->arena, &build->configurations, configuration);
}

/* False, with a report, for a cycle or too many levels of bases. */
static bool may_enter(struct evaluation *evaluation, const struct kustomization *kustomization, const struct node *path)
{
    if (kustomization->in_progress)
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = path->mark,
                                           .key = path->text,
                                           .fix = "remove one of the references in the cycle"},
                       "%s leads back to this kustomization, in a cycle", path->text);
    else if (evaluation->depth >= BASES_MAX)
        evaluation_stop(evaluation, path->mark, BASES_LIMIT_MESSAGE, "flatten them");
    return !kustomization->in_progress && evaluation_spend(evaluation, OBJECT_COST, path->mark);
}

static void add_built(struct evaluation *evaluation, struct kustomization *base, struct mark mark, struct build *build)
{
    if (!base->trace) {
        struct trace *outer = trace_start(evaluation);
        run_kustomization(evaluation, base, &base->fields, &base->built);
        base->trace = evaluation->trace;
        evaluation->trace = outer;
    }
    trace_add(evaluation, (struct trace_event){TRACE_NESTED, .trace = base->trace});
    if (!evaluation_spend(evaluation, base->built.resources.count * OBJECT_COST, mark))
        return;
    for (size_t i = 0; i < base->built.resources.count; i++)
        ARENA_PUSH(evaluation->arena, &build->resources, base->built.resources.items[i]);
    for (size_t i = 0; i < base->built.configurations.count; i++)
        add_configuration(evaluation, build, base->built.configurations.items[i]);
    for (size_t i = 0; i < base->built.unrendered.count; i++)
        ARENA_PUSH(evaluation->arena, &build->unrendered, base->built.unrendered.items[i]);
    build->incomplete |= base->built.incomplete;
}

/* The kustomization of a base or a component, if it has the right kind and can be built. */
static struct kustomization *enter(struct evaluation *evaluation, struct file_entry *folder, const struct node *path,
                                   bool component)
{
    struct kustomization *kustomization = folder->type == ENTRY_FOLDER ? kustomization_of(evaluation, folder) : NULL;
    struct diagnostic fields = {.position.mark = path->mark, .key = path->text};
    if (!kustomization) {
        entry_list(&evaluation->tree, folder);
        fields.severity = folder->type == ENTRY_FOLDER && !folder->children.count
                              ? LEVEL_WARNING
                              : LEVEL_ERROR; /* a submodule that is not fetched */
        fields.fix = component ? "give the folder of a Component" : "add one there, or list its files";
        report_invalid(evaluation, fields, "%s has no kustomization.yaml", path->text);
    } else if (kustomization->component != component && !kustomization->broken) {
        fields.fix = component ? "move it to resources, or give it kind: Component" : "move it to components";
        report_invalid(evaluation, fields, "%s is %s Component", path->text, component ? "not a" : "a");
        trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = kustomization->file});
    } else if (may_enter(evaluation, kustomization, path)) {
        if (!kustomization->broken && !kustomization_field_count(kustomization))
            report_invalid(evaluation,
                           (struct diagnostic){.position.mark = path->mark,
                                               .key = path->text,
                                               .fix = "write resources: [] in it",
                                               .severity = LEVEL_WARNING},
                           "the kustomization in %s is empty, which Kustomize 5 rejects", path->text);
        return kustomization;
    }
    return NULL;
}

static struct file_entry *follow_resource(struct evaluation *evaluation, struct file_entry *folder,
                                          const struct node *path, struct build *build)
{
    const struct trace_event *before = evaluation->trace->events;
    struct file_entry *found = kustomization_follow(evaluation, folder, path, USE_RESOURCE);
    unrendered_add(evaluation, build, unrendered_since(evaluation, before));
    return found;
}

static void add_resources(struct evaluation *evaluation, struct file_entry *folder, const struct node *paths,
                          struct build *build)
{
    for (size_t i = 0; i < node_length(paths) && !evaluation->stopped; i++) {
        const struct node *path = &paths->items[i];
        struct file_entry *found = follow_resource(evaluation, folder, path, build);
        struct kustomization *base =
            found && found->type == ENTRY_FOLDER ? enter(evaluation, found, path, false) : NULL;
        if (base) {
            trace_add(evaluation, (struct trace_event){TRACE_BASE, .base = found});
            add_built(evaluation, base, path->mark, build);
        } else if (found && found->type == ENTRY_FILE) {
            build->incomplete |=
                !resources_add_file(evaluation, &build->resources, found, path->mark, READ_BY_KUSTOMIZE);
        } else {
            ARENA_PUSH(evaluation->arena, &build->resources, resource_unknown(evaluation, path->mark));
            build->incomplete = true;
        }
    }
}

static void add_components(struct evaluation *evaluation, struct file_entry *folder, const struct node *paths,
                           struct build *build)
{
    for (size_t i = 0; i < node_length(paths) && !evaluation->stopped; i++) {
        struct file_entry *found = follow_resource(evaluation, folder, &paths->items[i], build);
        struct kustomization *component = found ? enter(evaluation, found, &paths->items[i], true) : NULL;
        if (component && evaluation_spend(evaluation, build->resources.count * OBJECT_COST / 8, paths->items[i].mark)) {
            run_kustomization(evaluation, component, &component->fields, build);
        } else {
            resources_mark_uncertain(&build->resources);
            build->incomplete = true;
        }
    }
}

static void mark_skipped(struct file_entry *entry)
{
    if (entry->contents)
        entry->contents->skipped = true;
    for (size_t i = 0; entry->type == ENTRY_FOLDER && i < entry->children.count; i++)
        mark_skipped(entry->children.items[i]);
}

/* A folder with a kustomization is there if that file is. */
static bool is_excluded(struct evaluation *evaluation, const struct source_filter *filter, struct file_entry *folder,
                        struct file_entry *child)
{
    const struct kustomization *base =
        child->type == ENTRY_FOLDER && source_has_patterns(filter) ? kustomization_of(evaluation, child) : NULL;
    return base ? source_excludes(evaluation, filter, child, strrchr(base->file->real, '/') + 1)
                : source_excludes(evaluation, filter, folder, child->name);
}

/* Without a kustomization, Flux takes every YAML file below the path, and builds each subfolder that has one. */
static void add_folder_files(struct evaluation *evaluation, struct file_entry *folder, struct mark mark,
                             struct build *build)
{
    entry_list(&evaluation->tree, folder);
    build->incomplete |= source_report_submodule(evaluation, &build->filter, folder);
    for (size_t i = 0; i < folder->children.count && evaluation_spend(evaluation, OBJECT_COST / 8, mark); i++) {
        struct file_entry *child = folder->children.items[i];
        bool yaml = text_ends(child->name, ".yaml") || text_ends(child->name, ".yml");
        if (child->name[0] == '.' || (!yaml && child->type != ENTRY_FOLDER))
            continue;
        if (is_excluded(evaluation, &build->filter, folder, child)) {
            mark_skipped(child);
            continue;
        }
        struct kustomization *base = child->type == ENTRY_FOLDER ? kustomization_of(evaluation, child) : NULL;
        struct file_entry *file = entry_file(&evaluation->tree, folder, child->name);
        if (file)
            resources_add_file(evaluation, &build->resources, file, mark, READ_BY_KUSTOMIZE);
        else if (base && !base->component && !base->in_progress)
            add_built(evaluation, base, mark, build);
        else if (!base && child->type == ENTRY_FOLDER && !entry_file(&evaluation->tree, child, "Chart.yaml"))
            add_folder_files(evaluation, child, mark, build);
    }
}

static void each_patch(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                       const struct node *items,
                       void (*apply)(struct evaluation *, struct file_entry *, struct build *, const struct node *))
{
    for (size_t i = 0; i < node_length(items) && !evaluation->stopped; i++)
        apply(evaluation, folder, build, &items->items[i]);
}

/* In the order of configureBuiltinTransformers in Kustomize's api/internal/target. */
static void transform(struct evaluation *evaluation, struct file_entry *folder, const struct node *fields,
                      struct build *build)
{
    const struct node *labels = node_get(fields, "labels");
    each_patch(evaluation, folder, build, node_get(fields, "patchesStrategicMerge"), patch_apply_merge);
    each_patch(evaluation, folder, build, node_get(fields, "patches"), patch_apply);
    transform_namespace(evaluation, build, node_get(fields, "namespace"), NULL, false);
    transform_name(evaluation, build, node_get(fields, "namePrefix"), true, NULL);
    transform_name(evaluation, build, node_get(fields, "nameSuffix"), false, NULL);
    for (size_t i = 0; i < node_length(labels); i++)
        transform_metadata(evaluation, build, node_get(&labels->items[i], "pairs"), "labels",
                           node_get(&labels->items[i], "fields"),
                           node_true(node_get(&labels->items[i], "includeSelectors")) ? "commonLabels" : "labels");
    transform_metadata(evaluation, build, node_get(fields, "commonLabels"), "labels", NULL, "commonLabels");
    transform_metadata(evaluation, build, node_get(fields, "commonAnnotations"), "annotations", NULL,
                       "commonAnnotations");
    each_patch(evaluation, folder, build, node_get(fields, "patchesJson6902"), patch_apply);
    replacements_apply(evaluation, folder, build, node_get(fields, "replacements"));
    plugins_run(evaluation, folder, build, node_get(fields, "transformers"), true);
}

static bool same_identity(const struct resource *a, const struct resource *b)
{
    return text_equal(a->name, b->name) && text_equal(a->kind_name, b->kind_name) &&
           text_equal(a->api_version, b->api_version) &&
           text_equal(namespace_effective(a->kind_name, a->namespace), namespace_effective(b->kind_name, b->namespace));
}

static void drop_duplicates(struct evaluation *evaluation, struct build *build, struct mark mark)
{
    resource_vector *resources = &build->resources;
    uint64_t *hashes = ARENA_NEW(evaluation->arena, uint64_t, resources->count);
    struct map seen = {0};
    size_t kept = 0;
    map_reserve(&seen, resources->count);
    for (size_t i = 0; i < resources->count; i++) {
        struct resource *resource = &resources->items[i];
        const char *parts[] = {resource->kind_name, resource->name,
                               namespace_effective(resource->kind_name, resource->namespace)};
        for (size_t part = 0; part < COUNT_OF(parts); part++)
            hashes[i] = hash_bytes(hashes[i], parts[part], strlen(parts[part]));
        void **slot = map_slot_bytes(&seen, &hashes[i], sizeof *hashes);
        if (!*slot || !*resource->name || resource->from_chart || resource_is_auxiliary(resource) ||
            !same_identity(*slot, resource)) {
            resources->items[kept] = *resource;
            *slot = &resources->items[kept++];
            continue;
        }
        const char *id = resource_id(evaluation->arena, resource);
        struct diagnostic *diagnostic = report_invalid(
            evaluation,
            (struct diagnostic){.position.mark = mark, .key = id, .fix = "list it only once, or rename one of the two"},
            "this kustomization has %s twice", id);
        diagnostic->related = (struct position){evaluation->origin, resource->root.mark};
        diagnostic->related_message = "the second";
        ((struct resource *)*slot)->uncertain = true;
    }
    resources->count = kept;
    map_free(&seen);
}

/* The values of `vars` mostly come from kinds that are not read, so they stay variables. */
static void defer_vars(struct evaluation *evaluation, const struct node *vars)
{
    for (size_t i = 0; i < node_length(vars); i++)
        if (node_get_nonempty(&vars->items[i], "name"))
            *map_slot(evaluation->deferred, node_get_nonempty(&vars->items[i], "name")) = evaluation->deferred;
}

static void run_kustomization(struct evaluation *evaluation, struct kustomization *kustomization,
                              const struct node *fields, struct build *build)
{
    struct file_entry *folder = kustomization->folder;
    const struct node *configurations = node_get(fields, "configurations");
    kustomization->in_progress = true;
    evaluation->depth++;
    if (kustomization->file)
        trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = kustomization->file});
    trace_add(evaluation, (struct trace_event){TRACE_NESTED, .trace = kustomization->diagnostics});
    add_resources(evaluation, folder, node_get(fields, "resources"), build);
    add_resources(evaluation, folder, node_get(fields, "bases"), build);
    for (size_t i = 0; i < node_length(configurations); i++) {
        const struct node *documents = kustomization_documents(evaluation, folder, &configurations->items[i]);
        if (node_length(documents))
            add_configuration(evaluation, build, documents->items);
        if (report_unevaluated_fields(evaluation, &kustomize_configuration_fields, documents, "this configuration",
                                      kustomization_pipe_advice(evaluation, folder)))
            resources_mark_uncertain(&build->resources);
    }
    generators_run(evaluation, folder, build, fields);
    plugins_run(evaluation, folder, build, node_get(fields, "generators"), false);
    defer_vars(evaluation, node_get(fields, "vars"));
    bool unevaluated = report_unevaluated_fields(evaluation, &kustomization_fields, &kustomization->fields, NULL,
                                                 kustomization_pipe_advice(evaluation, kustomization->folder));
    if (kustomization->broken || unevaluated) {
        resources_mark_uncertain(&build->resources);
        build->incomplete = true;
    }
    add_components(evaluation, folder, node_get(fields, "components"), build);
    unrendered_transform(evaluation, folder, build, fields);
    transform(evaluation, folder, fields, build);
    if (kustomization->file && build->resources.count > 1 && !evaluation->stopped)
        drop_duplicates(evaluation, build, node_key_mark(fields, "resources"));
    evaluation->depth--;
    kustomization->in_progress = false;
}

static struct node with_additions(struct arena *arena, struct node fields, const struct node *additions)
{
    for (size_t i = 0; i < node_pairs(additions); i++) {
        const struct node *key = node_key(additions, i), *own = node_get(&fields, key->text), *added = key + 1;
        fields = node_put(arena, &fields, *key,
                          node_length(own) && node_length(added)
                              ? node_splice(arena, own, own->count, 0, added->items, added->count)
                              : merge_values(arena, own, added));
    }
    return fields;
}

static void finish(struct evaluation *evaluation, struct build *build)
{
    size_t kept = 0;
    unrendered_finish(build);
    transform_references(evaluation, build);
    for (size_t i = 0; i < build->resources.count; i++) {
        struct resource *resource = &build->resources.items[i];
        const char *local =
            node_get_text(node_at(&resource->root, "metadata.annotations"), "config.kubernetes.io/local-config");
        if (resource->hashed && kind_is_primary(resource->kind))
            resource_rename(
                evaluation, resource, "name",
                node_string(arena_format(evaluation->arena, "%s" HASH_SUFFIX, resource->name), resource->root.mark));
        if ((resource->kind != KIND_OTHER || resource->secret || resource->only_compared) &&
            (!local || text_equal(local, "false")))
            build->resources.items[kept++] = *resource;
    }
    build->resources.count = kept;
}

void kustomize_folder(struct evaluation *evaluation, struct file_entry *folder, const struct node *additions,
                      struct mark named_at, struct build *build)
{
    struct kustomization *kustomization = kustomization_of(evaluation, folder);
    if (kustomization && !node_pairs(additions)) {
        add_built(evaluation, kustomization, named_at, build);
    } else {
        struct node fields = with_additions(evaluation->arena, folder->kustomization->fields, additions);
        if (!kustomization)
            add_folder_files(evaluation, folder, named_at, build);
        run_kustomization(evaluation, folder->kustomization, &fields, build);
    }
    finish(evaluation, build);
}

struct node kustomize_add_components(struct evaluation *evaluation, struct file_entry *folder,
                                     const struct node *additions, const struct node *settings)
{
    const struct node *written = node_get(settings, "components");
    struct node kept = {NODE_SEQUENCE}, *items = ARENA_NEW(evaluation->arena, struct node, node_length(written));
    for (size_t i = 0; i < node_length(written); i++)
        if (!node_true(node_get(settings, "ignoreMissingComponents")) || !node_is_scalar(&written->items[i]) ||
            entry_folder(&evaluation->tree, folder, written->items[i].text))
            items[kept.count++] = written->items[i];
    kept.items = items;
    kept.mark = written ? written->mark : additions->mark;
    return kept.count ? node_set(evaluation->arena, additions, "components", kept) : *additions;
}

static void follow_reference(struct evaluation *evaluation, struct file_entry *folder, const struct node *path)
{
    const char *text = path->type == NODE_STRING ? path->text : "", *equals = strchr(text, '=');
    struct file_entry *found = NULL;
    if (!*text || entry_follow(&evaluation->tree, folder, equals ? equals + 1 : text, &found) != FOLLOW_FOUND)
        return;
    struct kustomization *inner = found->type == ENTRY_FOLDER ? kustomization_of(evaluation, found) : NULL;
    if (found->type == ENTRY_FILE)
        parsed_file_of(&evaluation->cache, found)->referenced = true;
    if (inner) {
        inner->in_cycle |= inner->in_progress;
        inner->referenced = true;
        kustomize_find_references(evaluation, inner);
    }
}

/* The kinds in nameReference must be parsed, so that references can follow a renamed object. */
static void want_configured_kinds(struct evaluation *evaluation, const struct kustomization *kustomization)
{
    const struct node *paths = node_get(&kustomization->fields, "configurations");
    for (size_t i = 0; i < node_length(paths); i++) {
        const struct node *documents = kustomization_documents(evaluation, kustomization->folder, &paths->items[i]);
        const struct node *rows = documents && documents->count ? node_get(documents->items, "nameReference") : NULL;
        for (size_t j = 0; j < node_length(rows); j++)
            if (node_get_nonempty(&rows->items[j], "kind"))
                *map_slot(&evaluation->cache.wanted, node_get_nonempty(&rows->items[j], "kind")) = evaluation;
    }
}

void kustomize_find_references(struct evaluation *evaluation, struct kustomization *kustomization)
{
    /* The lists that have paths, and the field of an item that has them; "" for the item itself. */
    static const struct {
        const char *list, *field;
    } path_fields[] = {
        {"resources", ""},
        {"bases", ""},
        {"components", ""},
        {"patches", "path"},
        {"patches", ""},
        {"patchesJson6902", "path"},
        {"patchesStrategicMerge", ""},
        {"replacements", "path"},
        {"transformers", ""},
        {"generators", ""},
        {"configurations", ""},
        {"crds", ""},
        {"configMapGenerator", "files"},
        {"secretGenerator", "files"},
    };
    if (kustomization->references_found || evaluation->depth > BASES_MAX)
        return;
    kustomization->references_found = kustomization->in_progress = true;
    evaluation->depth++;
    for (size_t row = 0; row < COUNT_OF(path_fields); row++) {
        const struct node *list = node_get(&kustomization->fields, path_fields[row].list);
        for (size_t i = 0; i < node_length(list); i++) {
            const struct node *paths = node_at(&list->items[i], path_fields[row].field);
            for (size_t j = 0; paths && j < (paths->type == NODE_SEQUENCE ? paths->count : 1); j++)
                follow_reference(evaluation, kustomization->folder,
                                 paths->type == NODE_SEQUENCE ? &paths->items[j] : paths);
        }
    }
    want_configured_kinds(evaluation, kustomization);
    replacements_want_kinds(evaluation, kustomization->folder, node_get(&kustomization->fields, "replacements"));
    evaluation->depth--;
    kustomization->in_progress = false;
}
