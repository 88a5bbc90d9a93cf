/* The three fields of a kustomization that hold patches. */
#include "repository/kustomize/build_steps.h"

#include "base/did_you_mean.h"
#include "base/text.h"
#include "repository/kustomize/json_patch.h"
#include "repository/kustomize/patch_target.h"
#include "repository/kustomize/strategic_merge.h"
#include "yaml/node_edit.h"

#include <jansson.h>

/* Where gwhost's copy of an object may differ from Kustomize's, a patch that fails on it proves nothing. */
static bool is_exact(const struct resource *resource)
{
    return kind_is_always_parsed(resource->kind) && !resource->from_chart && !resource->uncertain;
}

static bool pointer_is_within(const char *pointer, const char *field)
{
    return pointer && text_starts(pointer, field) && (!pointer[strlen(field)] || pointer[strlen(field)] == '/');
}

/* Whether an operation on a Secret may take one of its values to a field that is printed. */
static bool exposes_secret(const struct node *operation)
{
    const char *name = node_get_text(operation, "op"), *from = node_get_text(operation, "from");
    const char *to = node_get_text(operation, "path");
    return name && list_has("copy, move", name) && !pointer_is_within(to, "/data") &&
           !pointer_is_within(to, "/stringData") && !pointer_is_within(from, "/metadata/name") &&
           !pointer_is_within(from, "/metadata/namespace") && !pointer_is_within(from, "/metadata/labels");
}

static void apply_operations(struct evaluation *evaluation, struct resource *resource, const struct node *operations)
{
    struct arena *arena = evaluation->arena;
    struct node root = resource->root;
    resource_save_id(evaluation, resource);
    /* Kustomize adds internal annotations, so a patch can add one even if the object has none. */
    if (node_pairs(node_get(&root, "metadata")) && !node_at(&root, "metadata.annotations"))
        root = node_set_at(arena, &root, "metadata.annotations", node_empty(NODE_MAPPING, root.mark));
    for (size_t i = 0; i < operations->count; i++) {
        const struct node *operation = &operations->items[i];
        bool hides = resource->secret && exposes_secret(operation);
        struct node hidden = hides ? evaluation_placeholder(evaluation, resource->name, operation->mark) : root;
        const char *problem = json_patch_apply(arena, &root, operation, hides ? &hidden : NULL);
        if (problem && is_exact(resource))
            report_invalid(evaluation,
                           (struct diagnostic){.position.mark = operation->mark,
                                               .key = node_get_text(operation, "path"),
                                               .fix = "correct the path, or narrow the target of the patch"},
                           "this patch cannot be applied to %s\n%s", resource_id(arena, resource), problem);
        resource->uncertain |= problem != NULL || hides;
        if (!evaluation_spend_object(evaluation, &root, operation->mark) || problem)
            return;
    }
    const struct node *annotations = node_at(&root, "metadata.annotations");
    if (annotations && annotations->type == NODE_MAPPING && !annotations->count)
        root = node_set(arena, &root, "metadata", node_without(arena, node_get(&root, "metadata"), "annotations"));
    resource_update(resource, root);
}

/* Kustomize's ResMap.ApplySmPatch turns a null label or annotation into text, so it deletes nothing. */
static struct node with_nulls_as_text(struct arena *arena, const struct node *patch)
{
    static const char *const paths[] = {"metadata.labels", "metadata.annotations"};
    struct node changed = *patch;
    for (size_t row = 0; row < COUNT_OF(paths); row++) {
        const struct node *pairs = node_at(patch, paths[row]);
        struct node *items =
            node_pairs(pairs) ? arena_duplicate(arena, pairs->items, 2 * node_pairs(pairs) * sizeof *items) : NULL;
        for (size_t i = 1; i < 2 * node_pairs(pairs); i += 2)
            items[i].type = items[i].type == NODE_NULL ? NODE_STRING : items[i].type;
        if (items) {
            struct node copy = *pairs;
            copy.items = items;
            changed = node_set_at(arena, &changed, paths[row], copy);
        }
    }
    return changed;
}

/* The kind and name in a patch only select the object, unless the options allow changing them. */
static void apply_merge(struct evaluation *evaluation, struct resource *resource, const struct node *written,
                        const struct node *options, bool nulls_as_text)
{
    struct arena *arena = evaluation->arena;
    const struct node converted = nulls_as_text ? with_nulls_as_text(arena, written) : *written, *patch = &converted;
    struct node changes = node_without(arena, patch, "apiVersion"), root = resource->root;
    struct node metadata = node_without(arena, node_get(patch, "metadata"), "namespace");
    if (node_true(node_get(options, "allowNameChange")))
        resource_save_id(evaluation, resource);
    else
        metadata = node_without(arena, &metadata, "name");
    if (!node_true(node_get(options, "allowKindChange")))
        changes = node_without(arena, &changes, "kind");
    changes = node_set(arena, &changes, "metadata", metadata);
    /* Kustomize merges a Service's ports by number. Keeping both lists never loses a port. */
    const struct node *ports = resource->kind == KIND_SERVICE ? node_at(&root, "spec.ports") : NULL,
                      *added = node_at(patch, "spec.ports");
    if (ports && added && node_length(ports) && node_length(added) &&
        evaluation_spend(evaluation, ports->count * sizeof *ports, patch->mark))
        changes = node_set_at(arena, &changes, "spec.ports",
                              node_splice(arena, added, added->count, 0, ports->items, ports->count));
    const struct node *clash = merge_deletes(patch) ? NULL : merge_patch(arena, &root, &changes);
    if (clash && is_exact(resource))
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = clash->mark, .key = resource->name, .fix = INDENTATION_FIX},
                       "this patch cannot be applied to %s\nit has %s where the object has another type",
                       resource_id(arena, resource), node_type_name(clash->type));
    resource->uncertain |= clash != NULL;
    resource_update(resource, merge_deletes(patch) ? node_empty(NODE_NULL, root.mark) : root);
    evaluation_spend_object(evaluation, patch, patch->mark);
}

static void drop_deleted(resource_vector *resources)
{
    VECTOR_KEEP(resources, i, resources->items[i].root.type != NODE_NULL);
}

static const char *suggest_fix(struct arena *arena, const struct build *build, const struct resource *patch)
{
    struct spelling spelling = {.word = patch->name};
    for (size_t i = 0; i < build->resources.count; i++) {
        const struct resource *resource = &build->resources.items[i];
        if (!text_equal(resource->kind_name, patch->kind_name))
            continue;
        spelling_consider(&spelling, resource->name);
        if (!resource_was_named(resource, patch->name, NULL))
            continue;
        if (!text_equal(resource->api_version, patch->api_version))
            return arena_format(arena, "write apiVersion: %s in the patch", resource->api_version);
        return *resource->namespace ? arena_format(arena, "write namespace: %s in the patch", resource->namespace)
                                    : "remove the namespace from the patch, since the object has none at this point";
    }
    return spelling.best ? arena_format(arena, "did you mean %s?", spelling.best)
                         : "correct its name, or add the object to the resources";
}

static bool is_object(struct evaluation *evaluation, const struct node *patch)
{
    bool whole = node_get_nonempty(patch, "kind") && node_nonempty_at(patch, "metadata.name");
    if (!whole)
        report_invalid(
            evaluation,
            (struct diagnostic){.position.mark = patch->mark,
                                .fix = "give it a kind and a metadata.name; with a target, any values will do"},
            "this is neither a list of operations nor a strategic merge patch");
    return whole;
}

static void apply_untargeted(struct evaluation *evaluation, struct build *build, const struct node *written,
                             const struct node *item)
{
    struct resource patch = {0}, *found = NULL;
    size_t matches = 0;
    resource_update(&patch, *written);
    if (!is_object(evaluation, written) ||
        !evaluation_spend(evaluation, build->resources.count * MATCH_COST, written->mark))
        return;
    for (size_t i = 0; i < build->resources.count; i++) {
        struct resource *resource = &build->resources.items[i];
        if (text_equal(resource->kind_name, patch.kind_name) &&
            resource_was_named(resource, patch.name, patch.namespace) &&
            (text_equal(resource->api_version, patch.api_version) || resource->from_chart)) {
            found = resource;
            matches++;
        }
    }
    if (matches == 1) {
        apply_merge(evaluation, found, written, item ? node_get(item, "options") : NULL, !item);
    } else if (kind_is_always_parsed(patch.kind) && (matches || !build->incomplete)) {
        const char *id = resource_id(evaluation->arena, &patch);
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = node_key_mark(node_get(written, "metadata"), "name"),
                                           .key = id,
                                           .fix = matches ? "give the patch a target"
                                                          : suggest_fix(evaluation->arena, build, &patch)},
                       "this patch is for %s, but the kustomization has %s", id,
                       matches ? "several" : "no such object");
        for (size_t i = 0; i < build->resources.count; i++)
            build->resources.items[i].uncertain |= text_equal(build->resources.items[i].kind_name, patch.kind_name);
    }
    drop_deleted(&build->resources);
}

/* A file that has only kinds which gwhost does not read is not parsed. */
static const struct node *patches_of_file(struct evaluation *evaluation, struct file_entry *folder,
                                          const struct node *path, bool targeted)
{
    static const struct node none = {.type = NODE_SEQUENCE};
    struct file_entry *file =
        targeted || !node_is_scalar(path) ? NULL : entry_file(&evaluation->tree, folder, path->text);
    const struct parsed_file *contents = file ? evaluation_load(evaluation, file, PARSE_OBJECTS) : NULL;
    bool irrelevant = contents != NULL;
    for (size_t i = 0; contents && i < contents->documents.count; i++)
        irrelevant &= !contents->documents.items[i].tried && *contents->documents.items[i].kind_name;
    return irrelevant ? &none : kustomization_documents(evaluation, folder, path);
}

static const struct node *patches_of(struct evaluation *evaluation, struct file_entry *folder, const struct node *item)
{
    const struct node *path = node_get_nonempty(item, "path") ? node_get(item, "path") : NULL,
                      *text = node_get(item, "patch");
    return path ? patches_of_file(evaluation, folder, path, node_get(item, "target") != NULL)
                : kustomization_inline(evaluation, text);
}

static void apply_targeted(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                           const struct node *item)
{
    const struct node *patches = NULL;
    struct target target = target_read(evaluation, node_get(item, "target"), TARGET_IN_PATCH);
    bool tried = false;
    evaluation_spend(evaluation, build->resources.count * MATCH_COST, item->mark);
    for (size_t i = 0; i < build->resources.count && !evaluation->stopped; i++) {
        struct resource *resource = &build->resources.items[i];
        enum tristate selected = target_selects(evaluation, &target, resource);
        if (selected == TRISTATE_YES && !tried) {
            tried = true;
            patches = patches_of(evaluation, folder, item);
            if (patches && patches->count > 1 && patches->items->type != NODE_SEQUENCE)
                report_invalid(evaluation,
                               (struct diagnostic){.position.mark = patches->items[1].mark,
                                                   .fix = "give each its own item in patches"},
                               "a patch with a target can have only one document");
            if (patches && patches->count && patches->items->type != NODE_SEQUENCE &&
                !is_object(evaluation, patches->items))
                patches = NULL;
        }
        if (selected != TRISTATE_YES || !patches)
            resource->uncertain |= selected != TRISTATE_NO;
        else if (patches->count && patches->items->type == NODE_SEQUENCE)
            apply_operations(evaluation, resource, patches->items);
        else if (patches->count)
            apply_merge(evaluation, resource, patches->items, node_get(item, "options"), true);
    }
    if (!tried && node_get_nonempty(item, "path"))
        kustomization_follow(evaluation, folder, node_get(item, "path"), USE_FILE);
    drop_deleted(&build->resources);
}

/* `item` is that of `patches`, or NULL for patchesStrategicMerge. */
static void apply_each(struct evaluation *evaluation, struct build *build, const struct node *patches,
                       const struct node *item)
{
    if (!patches)
        resources_mark_uncertain(&build->resources);
    for (size_t i = 0; i < node_length(patches) && !evaluation->stopped; i++) {
        if (patches->items[i].type != NODE_SEQUENCE) {
            apply_untargeted(evaluation, build, &patches->items[i], item);
            continue;
        }
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = patches->mark,
                                           .fix = "add a target with the kind and name of the object"},
                       "a JSON patch needs a target");
        resources_mark_uncertain(&build->resources);
    }
}

/* Kustomize parses a patch that starts with a bracket as JSON, and does not try YAML. */
static void check_brackets(struct evaluation *evaluation, const struct node *text)
{
    if (!text || text->type != NODE_STRING || text->text[strspn(text->text, " \t\n")] != '[' ||
        strchr(text->text, '$') || !evaluation_spend(evaluation, text->count, text->mark))
        return;
    json_t *parsed = json_loads(text->text, JSON_ALLOW_NUL | JSON_DECODE_INT_AS_REAL, NULL);
    if (!parsed)
        report_invalid(evaluation,
                       (struct diagnostic){
                           .position.mark = text->mark,
                           .fix = "put every key and string in double quotes, or start each operation with a dash"},
                       "a patch that starts with [ must be strict JSON");
    json_decref(parsed);
}

void patch_apply(struct evaluation *evaluation, struct file_entry *folder, struct build *build, const struct node *item)
{
    const struct node *text = node_get(item, "patch");
    if (item->type == NODE_STRING) { /* Kustomize 4 accepted this */
        report_invalid(
            evaluation,
            (struct diagnostic){.position.mark = item->mark, .fix = "write path: before it", .severity = LEVEL_WARNING},
            "Kustomize 5 rejects a bare path in patches");
        patch_apply_merge(evaluation, folder, build, item);
    } else if (!node_get_nonempty(item, "path") == !(text && text->count)) {
        report_invalid(evaluation, (struct diagnostic){.position.mark = item->mark, .fix = INDENTATION_FIX},
                       "an item of patches needs either a path or a patch");
        resources_mark_uncertain(&build->resources);
    } else if (node_get(item, "target")) {
        check_brackets(evaluation, text);
        apply_targeted(evaluation, folder, build, item);
    } else {
        apply_each(evaluation, build, patches_of(evaluation, folder, item), item);
    }
}

void patch_apply_merge(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                       const struct node *item)
{
    apply_each(evaluation, build,
               kustomization_is_inline(item) ? kustomization_inline(evaluation, item)
                                             : patches_of_file(evaluation, folder, item, false),
               NULL);
}
