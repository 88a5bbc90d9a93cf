#include "repository/flux/flux_fields.h"

#include "repository/unevaluated_fields.h"
#include "yaml/node_edit.h"

#define TARGET "group, version, kind, name, namespace, labelSelector, annotationSelector"
#define RECONCILING "interval, timeout, serviceAccountName"
#define FETCHING RECONCILING ", provider, secretRef, proxySecretRef, suspend=false"

static const struct field_row kustomization_rows[] = {
    {"",
     "sourceRef, path, targetNamespace, namePrefix, nameSuffix, commonMetadata, components, ignoreMissingComponents, "
     "patches, postBuild, kubeConfig, suspend",
     RECONCILING ", retryInterval, dependsOn, wait, healthChecks, healthCheckExprs, prune, deletionPolicy, force, "
                 "ignore, decryption, images, buildMetadata"},
    {"sourceRef", "kind, name, namespace", "apiVersion"},
    {"commonMetadata", "labels, annotations"},
    {"patches", "patch, target"},
    {"patches.target", TARGET},
    {"postBuild", "substitute, substituteFrom, substituteStrategy=WithVariables|Always"},
    {"postBuild.substituteFrom", "kind, name, optional"},
    {"kubeConfig", "secretRef, configMapRef"},
    {0},
};

static const struct field_row helm_release_rows[] = {
    {"",
     "chart, chartRef, releaseName, targetNamespace, values, valuesFrom, postRenderers, commonMetadata, kubeConfig, "
     "upgrade, suspend",
     RECONCILING ", dependsOn, install, rollback, uninstall, test, driftDetection, healthCheckExprs, waitStrategy, "
                 "maxHistory, storageNamespace, persistentClient, postRenderStrategy"},
    {"chart", "spec", "metadata"},
    {"chart.spec", "chart, version, sourceRef, valuesFiles, ignoreMissingValuesFiles",
     "interval, reconcileStrategy, verify"},
    {"chartRef", "kind, name, namespace", "apiVersion"},
    {"valuesFrom", "kind, name, valuesKey, targetPath, optional, literal"},
    {"postRenderers", "kustomize"},
    {"postRenderers.kustomize", "patches", "images"},
    {"postRenderers.kustomize.patches", "patch, target"},
    {"postRenderers.kustomize.patches.target", TARGET},
    {"commonMetadata", "labels, annotations"},
    {"kubeConfig", "secretRef, configMapRef"},
    {"upgrade", NULL,
     "preserveValues=false, chartNameChangeStrategy, cleanupOnFail, crds, disableHooks, disableOpenAPIValidation, "
     "disableSchemaValidation, disableTakeOwnership, disableWait, disableWaitForJobs, force, remediation, "
     "serverSideApply, strategy, timeout"},
    {0},
};

/* The work tree stands for a branch, and for the next of a series of releases, but not for one fixed revision. */
static const struct field_row git_repository_rows[] = {
    {"", "url, ref, ignore, sparseCheckout, recurseSubmodules", FETCHING ", verify", "include"},
    {"ref", NULL, "branch, semver, name=refs/heads/main|refs/heads/master", "tag, commit"},
    {0},
};

/* A tag of an artifact is usually moved by each push, as a branch is. */
static const struct field_row oci_repository_rows[] = {
    {"", "url, ref, ignore, layerSelector", FETCHING ", certSecretRef, insecure, verify"},
    {"ref", "tag, semver, digest", "semverFilter"},
    {0},
};

static const struct field_row bucket_rows[] = {
    {"", "endpoint, bucketName, ignore", FETCHING ", certSecretRef, insecure, region, sts", "prefix"},
    {0},
};

static const struct field_row helm_chart_rows[] = {
    {"", "chart, version, sourceRef, valuesFiles, ignoreMissingValuesFiles",
     "interval, reconcileStrategy, verify, suspend=false"},
    {0},
};

static const struct field_row artifact_generator_rows[] = {
    {"", "sources, artifacts", "commonMetadata", "pathPattern"},
    {"sources", "alias, kind, name, namespace"},
    {"artifacts", "name, copy", "revision, originRevision"},
    {"artifacts.copy", "from, to, exclude, strategy=Overwrite"},
    {0},
};

const struct field_table flux_kustomization_fields = {kustomization_rows}, helm_release_fields = {helm_release_rows},
                         git_repository_fields = {git_repository_rows}, oci_repository_fields = {oci_repository_rows},
                         bucket_fields = {bucket_rows}, helm_chart_fields = {helm_chart_rows},
                         artifact_generator_fields = {artifact_generator_rows};

static const struct field_table *const tables[KIND_COUNT] = {
    [KIND_FLUX_KUSTOMIZATION] = &flux_kustomization_fields,
    [KIND_HELM_RELEASE] = &helm_release_fields,
    [KIND_GIT_REPOSITORY] = &git_repository_fields,
    [KIND_OCI_REPOSITORY] = &oci_repository_fields,
    [KIND_BUCKET] = &bucket_fields,
    [KIND_HELM_CHART] = &helm_chart_fields,
    [KIND_ARTIFACT_GENERATOR] = &artifact_generator_fields,
};

bool flux_report_fields(struct evaluation *evaluation, const struct resource *object, const char *fix)
{
    return object && tables[object->kind] &&
           report_unevaluated_fields(evaluation, tables[object->kind], node_get(&object->root, "spec"),
                                     resource_id(evaluation->arena, object), fix);
}

struct node flux_relevant_spec(struct arena *arena, const struct resource *object)
{
    const struct node *spec = object ? node_get(&object->root, "spec") : NULL;
    struct node *items = ARENA_NEW(arena, struct node, 2 * node_pairs(spec)), relevant = {NODE_MAPPING, .items = items};
    for (size_t i = 0; i < node_pairs(spec); i++) {
        const struct node *key = node_key(spec, i), *value = key + 1;
        if (node_is_scalar(key) && tables[object->kind] &&
            field_classify(tables[object->kind], key->text, node_is_scalar(value) ? value->text : "") == FIELD_HARMLESS)
            continue;
        *items++ = *key;
        *items++ = *value;
        relevant.count++;
    }
    return relevant;
}
