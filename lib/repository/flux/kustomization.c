/* Flux's Kustomization, as github.com/fluxcd/pkg/kustomize builds it. */
#include "repository/flux/flux.h"

#include "base/text.h"
#include "repository/flux/flux_fields.h"
#include "repository/kustomize/build.h"
#include "repository/kustomize/unrendered_parts.h"
#include "yaml/node_edit.h"

#define RECONCILE_POLICY FLUX_KUSTOMIZE_GROUP "/reconcile"

/* The fields that Flux adds to the kustomization of the path, but for the components. */
static struct node additions_of(struct arena *arena, const struct node *spec, struct mark mark)
{
    const struct node *namespace = node_get(spec, "targetNamespace");
    struct node additions = node_empty(NODE_MAPPING, mark);
    if (namespace)
        additions = node_set(arena, &additions, "namespace", *namespace);
    additions = node_copy_field(arena, &additions, spec, "namePrefix");
    additions = node_copy_field(arena, &additions, spec, "nameSuffix");
    return node_copy_field(arena, &additions, spec, "patches");
}

/* Completes the record of a path that cannot be read. Its patches count parsed, and its variables follow later. */
static void describe_unread(struct evaluation *evaluation, const struct object_lookup *lookup,
                            const struct resource *kustomization, struct diagnostic *record, struct build *build)
{
    struct arena *arena = evaluation->arena;
    const struct node *spec = node_get(&kustomization->root, "spec");
    const struct resource *source = flux_source_find(evaluation, lookup, kustomization, node_get(spec, "sourceRef"));
    struct node inputs = flux_relevant_spec(arena, kustomization), additions = additions_of(arena, spec, spec->mark);
    inputs = node_without(arena, &inputs, "patches");
    if (source)
        inputs = node_set(arena, &inputs, "sourceRef",
                          flux_source_inputs(evaluation, lookup, source, node_nonempty_at(spec, "sourceRef.name")));
    record->unknown->inputs = arena_duplicate(arena, &inputs, sizeof inputs);
    if (record->unknown->cause == UNKNOWN_REMOTE)
        record->fix = flux_remote_remedy(arena, kustomization, source);
    unrendered_add(evaluation, build, record);
    unrendered_transform(evaluation, NULL, build, &additions);
    unrendered_finish(build);
}

struct excluded_search {
    struct evaluation *evaluation;
    const struct source_filter *filter;
    const struct parsed_file *found;
};

static void find_excluded(void *context, const struct trace_event *event)
{
    struct excluded_search *search = context;
    if (event->type == TRACE_FILE && !search->found &&
        source_excludes(search->evaluation, search->filter, event->file->folder, strrchr(event->file->real, '/') + 1))
        search->found = event->file;
}

/* A kustomization is built once for all its users, so the files that it names are checked afterwards. */
static bool report_excluded(struct evaluation *evaluation, const struct resource *kustomization, struct mark mark,
                            const struct build *build)
{
    struct excluded_search search = {evaluation, &build->filter};
    if (source_has_patterns(&build->filter))
        trace_walk(evaluation, evaluation->trace, find_excluded, &search);
    if (search.found)
        report_invalid(
            evaluation,
            (struct diagnostic){.position.mark = mark,
                                .key = ARENA_JOIN(evaluation->arena, "excluded ", kustomization->name),
                                .fix = "change ignore or sparseCheckout in the source so that it has the file",
                                .severity = LEVEL_WARNING},
            "%s needs a file that its source leaves out\n%s", resource_id(evaluation->arena, kustomization),
            search.found->origin.file);
    return search.found != NULL;
}

struct file_entry *flux_build(struct evaluation *evaluation, const struct object_lookup *lookup,
                              const struct resource *kustomization, struct build *build)
{
    const struct node *spec = node_get(&kustomization->root, "spec"), *reference = node_get(spec, "sourceRef");
    if (!reference)
        return NULL;
    const char *path = node_get_nonempty(spec, "path");
    struct mark mark = node_key_mark(spec, path ? "path" : "sourceRef");
    const struct trace_event *before = evaluation->trace->events;
    struct file_entry *folder =
        flux_source_folder(evaluation, lookup, kustomization, reference, path ? path : "./", mark, &build->filter);
    if (!folder) {
        struct diagnostic *record = unrendered_since(evaluation, before);
        if (record)
            describe_unread(evaluation, lookup, kustomization, record, build);
        return NULL;
    }
    struct node additions = additions_of(evaluation->arena, spec, mark);
    additions = kustomize_add_components(evaluation, folder, &additions, spec);
    kustomize_folder(evaluation, folder, &additions, mark, build);
    const char *fix = flux_local_remedy(evaluation->arena, kustomization, folder);
    bool uncertain = report_excluded(evaluation, kustomization, mark, build);
    uncertain |= flux_report_fields(evaluation, kustomization, fix);
    uncertain |= flux_report_source_fields(evaluation, lookup, kustomization, reference);
    if (uncertain)
        resources_mark_uncertain(&build->resources);
    flux_report_suspended(evaluation, kustomization, build);
    for (size_t i = 0; i < build->resources.count; i++)
        build->resources.items[i].destination = flux_destination(kustomization);
    return folder;
}

/*
 * Whether an object is left out because Flux does not apply it. One that others only refer to is probably made by other
 * means, so it stays, and is uncertain.
 */
static bool is_left_out(struct evaluation *evaluation, struct resource *resource)
{
    const char *policy = flux_metadata_is(resource, FLUX_APPLY_POLICY, "Ignore")    ? FLUX_APPLY_POLICY
                         : flux_metadata_is(resource, RECONCILE_POLICY, "disabled") ? RECONCILE_POLICY
                                                                                    : NULL;
    resource->uncertain |= policy != NULL;
    if (!policy || !(kind_has(resource->kind, TRAIT_ROUTE | TRAIT_LISTENERS) || resource->kind == KIND_INGRESS ||
                     resource->kind == KIND_HELM_RELEASE))
        return false;
    const char *id = resource_id(evaluation->arena, resource);
    report_rule(evaluation, RULE_FILE_NOT_DEPLOYED,
                (struct diagnostic){.level = LEVEL_NOTE,
                                    .position.mark = resource->root.mark,
                                    .key = ARENA_JOIN(evaluation->arena, "not applied ", id),
                                    .outcome = "it is left out"},
                "Flux does not apply %s\nit has %s, so the cluster may lack it or have another version", id, policy);
    return true;
}

void flux_finish(struct evaluation *evaluation, const struct object_lookup *lookup,
                 const struct resource *kustomization, struct build *build)
{
    flux_substitute(evaluation, lookup, kustomization, build);
    flux_add_common_metadata(evaluation, kustomization, build);
    VECTOR_KEEP(&build->resources, i, !is_left_out(evaluation, &build->resources.items[i]));
}
