/* The transformers of Kustomize that set namespaces, names, labels and annotations. */
#include "repository/kustomize/build_steps.h"

#include "base/buffer.h"
#include "base/text.h"
#include "repository/kustomize/patch_target.h"
#include "repository/kustomize/strategic_merge.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

struct transformation {
    struct evaluation *evaluation;
    /* `old` is NULL for a new field. */
    struct node (*make)(const struct transformation *change, const struct node *old);
    const struct node *value;
    bool flag; /* for a namespace, unsetOnly; for a name, prefix rather than suffix */
    const struct build *build;
    const struct resource *resource;
};

/* A path has slashes between its keys, and passes through every item of a list. Returns whether it changed `node`. */
static bool change_at(const struct transformation *change, struct node *node, const char *path, bool create,
                      size_t depth)
{
    struct arena *arena = change->evaluation->arena;
    bool changed = false;
    if (node->type == NODE_SEQUENCE) {
        struct node *items = arena_duplicate(arena, node->items, node->count * sizeof *items);
        for (size_t i = 0; i < node->count; i++)
            changed |= change_at(change, &items[i], path, create, depth + 1);
        node->items = items;
    }
    if (node->type != NODE_MAPPING || depth > NESTING_MAX ||
        !evaluation_spend(change->evaluation, sizeof *node * 2 * (node->count + 1), change->value->mark))
        return changed;
    struct buffer name = {0};
    for (; *path && *path != '/'; path++)
        buffer_add_byte(&name, *(path += text_starts(path, "\\/")));
    bool list = text_ends(buffer_text(&name), "[]");
    name.length -= list ? 2 : 0;
    const char *key = buffer_finish(&name, arena);
    const struct node *old = node_get(node, key);
    if (!old && (!create || list))
        return false;
    struct node value = !*path ? change->make(change, old) : old ? *old : node_empty(NODE_MAPPING, change->value->mark);
    if (*path && !change_at(change, &value, path + 1, create, depth + 1))
        return false;
    *node = node_set(arena, node, key, value);
    return true;
}

static void change_specs(struct transformation *change, struct resource *resource, const struct node *specs,
                         const char *skipped)
{
    for (size_t i = 0; i < node_length(specs); i++) {
        const char *path = node_get_nonempty(&specs->items[i], "path");
        struct node root = resource->root;
        change->resource = resource;
        if (path && text_compare(path, skipped) != 0 && resource_has_type(resource, &specs->items[i]) &&
            change_at(change, &root, path + (*path == '/'), node_true(node_get(&specs->items[i], "create")), 0))
            resource_update(resource, root);
    }
}

/* `skipped` is the path that the caller has changed by itself. */
static void change_configured(struct transformation *change, const struct build *build, struct resource *resource,
                              const struct node *specs, const char *key, const char *skipped)
{
    change_specs(change, resource, specs, skipped);
    for (size_t i = 0; key && i < build->configurations.count; i++)
        change_specs(change, resource, node_get(build->configurations.items[i], key), skipped);
}

static struct node make_namespace(const struct transformation *change, const struct node *old)
{
    if (old && (!node_is_scalar(old) || (change->flag && old->count)))
        return *old;
    return node_string(change->value->text, change->value->mark);
}

void transform_namespace(struct evaluation *evaluation, struct build *build, const struct node *namespace,
                         const struct node *specs, bool unset_only)
{
    struct transformation change = {evaluation, make_namespace, namespace, .flag = unset_only};
    for (size_t i = 0; namespace && node_is_scalar(namespace) && namespace->count && i < build->resources.count; i++) {
        struct resource *resource = &build->resources.items[i];
        bool own = resource->kind == KIND_NAMESPACE;
        const char *old = own ? resource->name : resource->namespace;
        if (!(unset_only && *old) && !text_equal(old, namespace->text)) {
            struct mark mark = own ? node_key_mark(node_get(&resource->root, "metadata"), "name") : namespace->mark;
            resource_rename(evaluation, resource, own ? "name" : "namespace", node_string(namespace->text, mark));
        }
        change_configured(&change, build, resource, specs, "namespace", "metadata/namespace");
    }
}

/* The name keeps its line, since that is where people look for the object. */
static struct node make_name(const struct transformation *change, const struct node *old)
{
    if (!old || !node_is_scalar(old))
        return old ? *old : *change->value;
    const char *added = change->value->text;
    evaluation_spend(change->evaluation, old->count + change->value->count, change->value->mark);
    return node_string(arena_format(change->evaluation->arena, "%s%s", change->flag ? added : old->text,
                                    change->flag ? old->text : added),
                       old->mark);
}

void transform_name(struct evaluation *evaluation, struct build *build, const struct node *text, bool prefix,
                    const struct node *specs)
{
    struct transformation change = {evaluation, make_name, text, .flag = prefix};
    for (size_t i = 0;
         text && node_is_scalar(text) && text->count && i < build->resources.count && !evaluation->stopped; i++) {
        struct resource *resource = &build->resources.items[i];
        const struct node *name = node_at(&resource->root, "metadata.name");
        if (resource->kind == KIND_NAMESPACE)
            continue;
        if (name && !specs)
            resource_rename(evaluation, resource, "name", make_name(&change, name));
        resource_save_id(evaluation, resource);
        change_configured(&change, build, resource, specs, prefix ? "namePrefix" : "nameSuffix",
                          specs ? NULL : "metadata/name");
    }
}

static struct node make_pairs(const struct transformation *change, const struct node *old)
{
    return old && old->type != NODE_MAPPING ? *old : merge_values(change->evaluation->arena, old, change->value);
}

static bool to_string(void *context, struct node *scalar)
{
    (void)context;
    bool changed = scalar->type != NODE_STRING;
    scalar->type = NODE_STRING;
    return changed;
}

void transform_metadata(struct evaluation *evaluation, struct build *build, const struct node *pairs, const char *field,
                        const struct node *specs, const char *configured)
{
    if (!node_pairs(pairs))
        return;
    struct node strings = *pairs;
    struct transformation change = {evaluation, make_pairs, .value = &strings};
    const char *path = field ? arena_format(evaluation->arena, "metadata/%s", field) : NULL;
    node_rewrite(evaluation->arena, &strings, to_string, NULL);
    for (size_t i = 0;
         i < build->resources.count && evaluation_spend(evaluation, sizeof strings * 2 * strings.count, strings.mark);
         i++) {
        struct resource *resource = &build->resources.items[i];
        if (path)
            change_at(&change, &resource->root, path, true, 0);
        change_configured(&change, build, resource, specs, configured, path);
    }
}

/* `value` is the row of the configuration, which has the kind that is referred to. */
static struct node make_reference(const struct transformation *change, const struct node *old)
{
    struct arena *arena = change->evaluation->arena;
    const struct node *name = old && old->type == NODE_MAPPING ? node_get(old, "name") : old;
    if (old && old->type == NODE_SEQUENCE) {
        struct node list = *old, *items = ARENA_NEW(arena, struct node, old->count);
        for (size_t i = 0; i < old->count; i++)
            items[i] = make_reference(change, &old->items[i]);
        list.items = items;
        return list;
    }
    const resource_vector *resources = &change->build->resources;
    if (!name || !node_is_scalar(name) || !evaluation_spend(change->evaluation, resources->count, name->mark))
        return old ? *old : node_empty(NODE_NULL, change->value->mark);
    const char *own = change->resource->namespace, *found = NULL;
    for (size_t i = 0; i < resources->count; i++) {
        const struct resource *other = &resources->items[i];
        if (!resource_has_type(other, change->value) || !resource_was_named(other, name->text, NULL) ||
            !text_equal(namespace_effective("", own), namespace_effective("", other->namespace)))
            continue;
        if (!found || text_equal(other->name, name->text))
            found = other->hashed && kind_is_primary(other->kind) ? arena_format(arena, "%s" HASH_SUFFIX, other->name)
                                                                  : other->name;
    }
    struct node renamed = found ? node_string(found, name->mark) : *name;
    return name == old ? renamed : node_set(arena, old, "name", renamed);
}

void transform_references(struct evaluation *evaluation, struct build *build)
{
    for (size_t i = 0; i < build->configurations.count; i++) {
        const struct node *rows = node_get(build->configurations.items[i], "nameReference");
        for (size_t row = 0; row < node_length(rows); row++) {
            struct transformation change = {evaluation, make_reference, &rows->items[row], .build = build};
            for (size_t j = 0; j < build->resources.count; j++)
                change_specs(&change, &build->resources.items[j], node_get(change.value, "fieldSpecs"), NULL);
        }
    }
}
