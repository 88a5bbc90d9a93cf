/* Kustomize's replacements, which copy a field of one object into others. */
#include "repository/kustomize/build_steps.h"

#include "base/text.h"
#include "repository/kustomize/field_path.h"
#include "repository/kustomize/kustomization_fields.h"
#include "repository/kustomize/patch_target.h"
#include "repository/unevaluated_fields.h"
#include "yaml/node_edit.h"

struct replacement {
    struct evaluation *evaluation;
    struct build *build;
    const struct node *written;
    struct node value;
    const struct node *options; /* of the current target */
};

/* Where the part with that index starts and ends; NULL if there are fewer. */
static const char *find_part(const char *text, const char *delimiter, int64_t index, const char **end)
{
    for (; text && index > 0; index--)
        text = (text = strstr(text, delimiter)) ? text + strlen(delimiter) : NULL;
    *end = text ? strstr(text, delimiter) : NULL;
    *end = *end || !text ? *end : text + strlen(text);
    return text;
}

static int64_t index_of(const struct node *options)
{
    int64_t index = 0;
    return node_integer(node_get(options, "index"), &index) ? index : 0;
}

static const struct resource *find_source(const struct replacement *replacement, const struct node *source,
                                          size_t *matches)
{
    const struct resource *found = NULL;
    for (size_t i = 0; i < replacement->build->resources.count; i++) {
        const struct resource *resource = &replacement->build->resources.items[i];
        if (resource_has_type(resource, source) &&
            resource_was_named(resource, node_get_nonempty(source, "name"), node_get_nonempty(source, "namespace"))) {
            found = resource;
            ++*matches;
        }
    }
    return *matches == 1 ? found : NULL;
}

static bool kind_is_parsed(const struct evaluation *evaluation, const char *kind)
{
    return map_get(&evaluation->cache.wanted, "") || (kind && map_get(&evaluation->cache.wanted, kind));
}

static void read_source(struct replacement *replacement, const struct node *source)
{
    struct evaluation *evaluation = replacement->evaluation;
    size_t matches = 0;
    const struct resource *resource = find_source(replacement, source, &matches);
    const struct node default_path = node_string("metadata.name", source->mark), *options = node_get(source, "options");
    const struct node *path = node_get_nonempty(source, "fieldPath") ? node_get(source, "fieldPath") : &default_path;
    const struct node *value = resource ? field_path_get(evaluation, &resource->root, path) : NULL;
    const char *delimiter = node_get_nonempty(options, "delimiter"), *end = NULL, *problem = NULL;
    bool secret = resource && resource->secret && !text_equal(path->text, "metadata.name") &&
                  !text_equal(path->text, "metadata.namespace");
    const char *part = value && delimiter && node_is_scalar(value) && index_of(options) >= 0
                           ? find_part(value->text, delimiter, index_of(options), &end)
                           : NULL;
    if (value && !secret && (part || !delimiter)) {
        replacement->value =
            part ? node_string(arena_text(evaluation->arena, part, (size_t)(end - part)), value->mark) : *value;
        return;
    }
    if (matches > 1)
        problem = "selects several objects";
    else if (!resource && !replacement->build->incomplete &&
             kind_is_parsed(evaluation, node_get_nonempty(source, "kind")))
        problem = "selects no object";
    else if (resource && !secret && kind_is_always_parsed(resource->kind) && !resource->uncertain &&
             !resource->from_chart)
        problem =
            value ? "has no part with that index" : arena_format(evaluation->arena, "has no field %s", path->text);
    if (problem)
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = source->mark,
                                           .key = path->text,
                                           .fix = "correct its kind, name, fieldPath or options"},
                       "the source of this replacement %s", problem);
    replacement->value =
        evaluation_placeholder(evaluation, node_get_nonempty(source, "name"), replacement->written->mark);
}

/* A scalar keeps its type, and takes the line of the value that is copied. */
static struct node make_field(void *context, const struct node *old)
{
    const struct replacement *replacement = context;
    struct node value = replacement->value;
    const char *delimiter = node_get_nonempty(replacement->options, "delimiter"), *end = NULL;
    if (!node_is_scalar(&value) || (old && !node_is_scalar(old)))
        return value;
    if (delimiter) {
        const char *text = old ? old->text : "";
        int64_t index = index_of(replacement->options);
        const char *part = index < 0 ? NULL : find_part(text, delimiter, index, &end);
        struct arena *arena = replacement->evaluation->arena;
        value = node_string(part        ? arena_format(arena, "%.*s%s%s", (int)(part - text), text, value.text, end)
                            : index < 0 ? arena_format(arena, "%s%s%s", value.text, delimiter, text)
                                        : arena_format(arena, "%s%s%s", text, delimiter, value.text),
                            old ? old->mark : value.mark);
        evaluation_spend(replacement->evaluation, value.count, value.mark);
    }
    value.type = old && old->type == NODE_STRING ? NODE_STRING
                 : value.count                   ? node_resolve(value.text, value.count)
                                                 : NODE_STRING;
    return value;
}

static void write_fields(struct replacement *replacement, struct resource *resource, const struct node *target)
{
    struct evaluation *evaluation = replacement->evaluation;
    const struct node *paths = node_get(target, "fieldPaths"),
                      default_path = node_string("metadata.name", target->mark);
    struct field_change change = {make_field, replacement, node_true(node_get(replacement->options, "create"))};
    struct node root = resource->root;
    for (size_t i = 0; i < (node_length(paths) ? paths->count : 1); i++) {
        const struct node *path = node_length(paths) ? &paths->items[i] : &default_path;
        enum tristate found = field_path_set(evaluation, &root, path, change);
        if (found == TRISTATE_YES) {
            evaluation_spend_object(evaluation, &root, path->mark);
            continue;
        }
        /* Kustomize 5.8 follows a path into YAML in a string, as in a ConfigMap or a patch. */
        if (found == TRISTATE_NO && kind_is_primary(resource->kind) && !resource->uncertain && !resource->from_chart &&
            node_is_scalar(path))
            report_invalid(evaluation,
                           (struct diagnostic){.position.mark = path->mark,
                                               .key = path->text,
                                               .fix = change.create ? "correct the path"
                                                                    : "correct the path, or set options.create"},
                           "this replacement finds no field %s in %s", path->text,
                           resource_id(evaluation->arena, resource));
        resource->uncertain = true;
    }
    resource_update(resource, root);
}

static void apply_to_target(struct replacement *replacement, const struct node *target)
{
    struct evaluation *evaluation = replacement->evaluation;
    const struct node *rejects = node_get(target, "reject");
    replacement->options = node_get(target, "options");
    if (!node_get(target, "select")) {
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = target->mark,
                                           .fix = "add select with the kind and name of the object"},
                       "this target of a replacement has no select");
        return;
    }
    struct target select = target_read(evaluation, node_get(target, "select"), TARGET_IN_REPLACEMENT);
    VECTOR(struct target) rejected = {0};
    for (size_t i = 0; i < node_length(rejects) && evaluation_spend(evaluation, sizeof select, rejects->mark); i++)
        if (rejects->items[i].type != NODE_NULL)
            ARENA_PUSH(evaluation->arena, &rejected,
                       target_read(evaluation, &rejects->items[i], TARGET_IN_REPLACEMENT));
    for (size_t i = 0; i < replacement->build->resources.count && !evaluation->stopped; i++) {
        struct resource *resource = &replacement->build->resources.items[i];
        enum tristate selected = target_selects(evaluation, &select, resource);
        for (size_t j = 0; selected != TRISTATE_NO && j < rejected.count; j++) {
            enum tristate left_out = target_rejects(evaluation, &rejected.items[j], resource);
            selected = left_out == TRISTATE_NO ? selected : left_out == TRISTATE_YES ? TRISTATE_NO : TRISTATE_UNKNOWN;
        }
        if (selected == TRISTATE_YES)
            write_fields(replacement, resource, target);
        resource->uncertain |= selected == TRISTATE_UNKNOWN;
    }
}

static void apply(struct evaluation *evaluation, struct build *build, const struct node *written)
{
    struct replacement replacement = {evaluation, build, .written = written};
    const struct node *source = node_get(written, "source"), *targets = node_get(written, "targets");
    if ((!source && !node_get(written, "sourceValue")) || !targets) {
        report_invalid(evaluation, (struct diagnostic){.position.mark = written->mark, .fix = INDENTATION_FIX},
                       "a replacement needs a source and targets");
        resources_mark_uncertain(&build->resources);
        return;
    }
    if (source)
        read_source(&replacement, source);
    else
        replacement.value = *node_get(written, "sourceValue");
    evaluation_spend(evaluation, (node_length(targets) + 1) * build->resources.count * MATCH_COST, written->mark);
    for (size_t i = 0; i < node_length(targets); i++)
        apply_to_target(&replacement, &targets->items[i]);
}

/* The replacements of one item, inline or from its file, as a list; NULL if the file cannot be read. */
static const struct node *replacements_of(struct evaluation *evaluation, struct file_entry *folder,
                                          const struct node *item, struct node *one)
{
    const struct node *path = node_get(item, "path");
    const struct node *documents = path ? kustomization_documents(evaluation, folder, path) : NULL;
    if (path && !node_length(documents))
        return documents;
    item = path ? documents->items : item;
    *one = (struct node){NODE_SEQUENCE, .count = 1, .items = item};
    return item->type == NODE_SEQUENCE ? item : one;
}

/* In a file of replacements, Kustomize skips a field that it does not know. */
static bool has_unevaluated_fields(struct evaluation *evaluation, struct file_entry *folder, const struct node *list)
{
    struct node fields = node_set(evaluation->arena, NULL, "replacements", *list);
    return report_unevaluated_fields(evaluation, &kustomization_fields, &fields, "this file",
                                     kustomization_pipe_advice(evaluation, folder));
}

void replacements_apply(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                        const struct node *items)
{
    for (size_t i = 0; i < node_length(items) && !evaluation->stopped; i++) {
        struct node one;
        const struct node *list = replacements_of(evaluation, folder, &items->items[i], &one);
        if (!list || (node_get(&items->items[i], "path") && has_unevaluated_fields(evaluation, folder, list)))
            resources_mark_uncertain(&build->resources);
        for (size_t j = 0; j < node_length(list); j++)
            apply(evaluation, build, &list->items[j]);
    }
}

void replacements_want_kinds(struct evaluation *evaluation, struct file_entry *folder, const struct node *items)
{
    for (size_t i = 0; i < node_length(items); i++) {
        struct node one;
        const struct node *list = replacements_of(evaluation, folder, &items->items[i], &one);
        for (size_t j = 0; j < node_length(list); j++) {
            const struct node *source = node_get(&list->items[j], "source");
            if (source)
                *map_slot(&evaluation->cache.wanted,
                          node_get_nonempty(source, "kind") ? node_get_nonempty(source, "kind") : "") = evaluation;
        }
    }
}
