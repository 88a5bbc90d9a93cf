/* The ResourceSet of the Flux Operator, whose templates are not evaluated. */
#include "repository/flux/flux.h"

#include "base/variable_syntax.h"
#include "yaml/evidence.h"
#include "yaml/node_edit.h"

/* A workload, or an object of a kind that gwhost would skip as a plain manifest. */
static bool is_unrelated(const struct node *object)
{
    const char *name = node_get_nonempty(object, "kind"), *api_version = node_get_nonempty(object, "apiVersion");
    enum kind kind = node_kind(object);
    return name && api_version && !strstr(name, "<<") && !variable_find(name) && !group_is_gateway_api(api_version) &&
           !node_is_policy(object, api_version) && !node_evidence(object) &&
           (kind == KIND_OTHER || kind == KIND_DEPLOYMENT || kind == KIND_STATEFUL_SET || kind == KIND_DAEMON_SET);
}

void flux_report_resource_set(struct evaluation *evaluation, const struct resource *set)
{
    static const char *const harmless[] = {"dependsOn", "wait", "serviceAccountName"};
    const struct node *spec = node_get(&set->root, "spec"), *resources = node_get(spec, "resources");
    struct node inputs = spec ? *spec : node_empty(NODE_MAPPING, set->root.mark);
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        inputs = node_without(evaluation->arena, &inputs, harmless[i]);
    struct unknown unknown = {.cause = UNKNOWN_GENERATOR,
                              .incidental = node_length(resources) && !node_get(spec, "resourcesTemplate"),
                              .inputs = &inputs};
    for (size_t i = 0; i < node_length(resources); i++) {
        const char *api_version = node_get_text(&resources->items[i], "apiVersion");
        unknown.evidence |= api_version && group_is_gateway_api(api_version) ? EVIDENCE_GATEWAY_API : 0U;
        unknown.incidental &= is_unrelated(&resources->items[i]);
    }
    report_unrendered(evaluation, unknown,
                      (struct diagnostic){.position.mark = node_key_mark(&set->root, "kind"),
                                          .key = set->name,
                                          .fix = flux_resource_set_remedy(evaluation->arena, set)},
                      "ResourceSet %s is not evaluated", set->name);
    evaluation->deployments_incomplete = true;
}
