#include "repository/kustomize/unrendered_parts.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/kustomize/patch_target.h"
#include "yaml/node_edit.h"

struct unrendered_part {
    struct unknown *unknown;
    VECTOR(struct node) inputs;
    struct node list; /* the same, as the record has them */
    bool finished;    /* by some build */
};

struct diagnostic *unrendered_since(const struct evaluation *evaluation, const struct trace_event *since)
{
    const struct trace_event *last = evaluation->trace->events;
    return last != since && last->type == TRACE_DIAGNOSTIC && last->diagnostic->unknown ? last->diagnostic : NULL;
}

static void add_input(struct evaluation *evaluation, struct unrendered_part *part, struct node input)
{
    if (!evaluation_spend_object(evaluation, &input, input.mark))
        return;
    ARENA_PUSH(evaluation->arena, &part->inputs, input);
    part->list = (struct node){NODE_SEQUENCE, .count = (uint32_t)part->inputs.count, .items = part->inputs.items};
    part->unknown->inputs = &part->list;
}

/* No patch or variable makes a Route of those. */
static bool is_gateway_api_crds(const struct node *url)
{
    return node_is_scalar(url) && strstr(url->text, "kubernetes-sigs/gateway-api") &&
           (strstr(url->text, "-install.yaml") || strstr(url->text, "config/crd"));
}

void unrendered_add(struct evaluation *evaluation, struct build *build, const struct diagnostic *record)
{
    if (!record || !record->unknown->inputs || is_gateway_api_crds(record->unknown->inputs))
        return;
    struct unrendered_part *part = ARENA_MAKE(evaluation->arena, struct unrendered_part, record->unknown);
    add_input(evaluation, part, *record->unknown->inputs);
    ARENA_PUSH(evaluation->arena, &build->unrendered, (struct unrendered_use){part});
}

void unrendered_add_input(struct evaluation *evaluation, struct build *build, struct node input)
{
    for (size_t i = 0; i < build->unrendered.count; i++)
        add_input(evaluation, build->unrendered.items[i].part, input);
}

/* Whether an object that was read has the kind, and the name unless that is NULL. */
static bool has_object(struct evaluation *evaluation, const struct build *build, const char *kind, const char *name,
                       struct mark mark)
{
    evaluation_spend(evaluation, build->resources.count * MATCH_COST, mark);
    for (size_t i = 0; kind && i < build->resources.count; i++)
        if (text_equal(build->resources.items[i].kind_name, kind) &&
            resource_was_named(&build->resources.items[i], name, NULL))
            return true;
    return false;
}

/* A patch that names an object which was read is taken to be for that one alone. */
static void add_patch(struct evaluation *evaluation, struct build *build, const struct node *item,
                      const struct node *patch)
{
    const struct node *target = node_get(item, "target");
    const char *kind = node_get_nonempty(target ? target : patch, "kind");
    const char *name = target ? node_get_nonempty(target, "name") : node_nonempty_at(patch, "metadata.name");
    name = name && strpbrk(name, "\\^$*+?()[]{}|") ? NULL : name;
    bool read = has_object(evaluation, build, kind, name, item->mark);
    if (read && name)
        return;
    struct node input = node_set(evaluation->arena, NULL, "patch", *patch);
    input = node_copy_field(evaluation->arena, &input, item, "target");
    unrendered_add_input(evaluation, build, node_copy_field(evaluation->arena, &input, item, "options"));
    const char *group = node_get_nonempty(target ? target : patch, target ? "group" : "apiVersion");
    enum kind patched = kind && !read ? kind_find(kind) : KIND_OTHER;
    bool routing = kind_has(patched, TRAIT_ROUTE | TRAIT_LISTENERS) && (!group || group_is_gateway_api(group));
    for (size_t i = 0; i < build->unrendered.count; i++)
        build->unrendered.items[i].part->unknown->evidence |= routing                   ? EVIDENCE_GATEWAY_API
                                                              : patched == KIND_INGRESS ? EVIDENCE_INGRESS
                                                                                        : 0U;
}

/* The documents that an item has as text or names by a path, or NULL. */
static const struct node *documents_of(struct evaluation *evaluation, struct file_entry *folder,
                                       const struct node *item)
{
    const struct node *path = node_is_scalar(item) ? item : node_get(item, "path");
    if (node_get(item, "patch") || kustomization_is_inline(item))
        return kustomization_inline(evaluation, node_is_scalar(item) ? item : node_get(item, "patch"));
    return folder && path ? kustomization_documents(evaluation, folder, path) : NULL;
}

static void add_items(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                      const struct node *items, bool patches)
{
    for (size_t i = 0; i < node_length(items) && !evaluation->stopped; i++) {
        const struct node *item = &items->items[i], *documents = documents_of(evaluation, folder, item);
        if (!patches || !documents)
            unrendered_add_input(evaluation, build, documents ? *documents : *item);
        for (size_t j = 0; patches && j < node_length(documents); j++)
            add_patch(evaluation, build, item, &documents->items[j]);
    }
}

void unrendered_transform(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                          const struct node *fields)
{
    static const char *const values[] = {"namespace", "namePrefix",   "nameSuffix",
                                         "labels",    "commonLabels", "commonAnnotations"};
    static const char *const lists[] = {"patchesStrategicMerge", "patches",      "patchesJson6902",
                                        "replacements",          "transformers", "configurations"};
    if (!build->unrendered.count)
        return;
    for (size_t i = 0; i < COUNT_OF(values); i++)
        if (node_get(fields, values[i]))
            unrendered_add_input(evaluation, build, node_copy_field(evaluation->arena, NULL, fields, values[i]));
    struct trace *outer = trace_start(evaluation); /* discarded: mistakes are reported when the transformers run */
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        add_items(evaluation, folder, build, node_get(fields, lists[i]), text_starts(lists[i], "patches"));
    evaluation->trace = outer;
    const char *namespace = node_get_nonempty(fields, "namespace");
    bool unknown = variable_find(namespace) || node_length(node_get(fields, "transformers"));
    for (size_t i = 0; (namespace || unknown) && i < build->unrendered.count; i++)
        build->unrendered.items[i].namespace = unknown ? NULL : namespace;
}

void unrendered_finish(const struct build *build)
{
    for (size_t i = 0; i < build->unrendered.count; i++) {
        struct unrendered_use use = build->unrendered.items[i];
        bool agreed = !use.part->finished || text_compare(use.part->unknown->namespace, use.namespace) == 0;
        use.part->unknown->namespace = agreed ? use.namespace : NULL;
        use.part->finished = true;
    }
}
