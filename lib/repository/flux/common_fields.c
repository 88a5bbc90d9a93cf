/* The fields that a Flux Kustomization and a HelmRelease both have. */
#include "repository/flux/flux.h"

#include "base/text.h"
#include "repository/kustomize/build_steps.h"

const char *flux_destination(const struct resource *owner)
{
    const char *name = node_nonempty_at(&owner->root, "spec.kubeConfig.secretRef.name");
    name = name ? name : node_nonempty_at(&owner->root, "spec.kubeConfig.configMapRef.name");
    return name ? name : owner->destination;
}

void flux_add_common_metadata(struct evaluation *evaluation, const struct resource *owner, struct build *build)
{
    const struct node *common = node_at(&owner->root, "spec.commonMetadata");
    transform_metadata(evaluation, build, node_get(common, "labels"), "labels", NULL, NULL);
    transform_metadata(evaluation, build, node_get(common, "annotations"), "annotations", NULL, NULL);
}

static bool may_route(const struct resource *resource)
{
    return resource_is_gateway_api(resource) || resource->kind == KIND_INGRESS || resource->kind == KIND_HELM_RELEASE ||
           kind_has(resource->kind, TRAIT_DEPLOYS);
}

void flux_report_suspended(struct evaluation *evaluation, const struct resource *owner, struct build *build)
{
    const struct node *spec = node_get(&owner->root, "spec"), *suspend = node_get(spec, "suspend");
    bool matters = false;
    for (size_t i = 0; node_true(suspend) && i < build->resources.count; i++)
        matters |= may_route(&build->resources.items[i]);
    if (!matters)
        return;
    resources_mark_uncertain(&build->resources);
    report_unrendered(evaluation,
                      (struct unknown){.cause = UNKNOWN_FIELD,
                                       .namespace = node_get_nonempty(spec, "targetNamespace"),
                                       .inputs = suspend},
                      (struct diagnostic){.position.mark = node_key_mark(spec, "suspend"),
                                          .key = ARENA_JOIN(evaluation->arena, "suspended ", owner->name),
                                          .fix = "to check what runs now, pipe in the output of kubectl get -o yaml"},
                      "%s is suspended\nit is read as if it was resumed, but the cluster keeps what was last applied",
                      resource_id(evaluation->arena, owner));
}

bool flux_is_optional_config_map(const struct node *reference)
{
    return node_true(node_get(reference, "optional")) &&
           text_compare(node_get_text(reference, "kind"), "ConfigMap") == 0;
}

bool flux_metadata_is(const struct resource *resource, const char *key, const char *value)
{
    const char *label = node_get_text(node_at(&resource->root, "metadata.labels"), key),
               *annotation = node_get_text(node_at(&resource->root, "metadata.annotations"), key);
    return (label && text_equal_folded(label, value)) || (annotation && text_equal_folded(annotation, value));
}
