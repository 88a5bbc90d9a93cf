#include "repository/argo/fields.h"

/* What only says when to sync, or which edits by others to leave alone, does not change what the repository declares.
 */
static const struct field_row application_rows[] = {
    {"", "apiVersion, kind, metadata, spec, status", NULL, "operation"},
    {"spec", "destination, source, sourceHydrator, sources, syncPolicy",
     "ignoreDifferences, info, project, revisionHistoryLimit"},
    {"spec.destination", "name, namespace, server"},
    {"spec.sourceHydrator", "drySource", "hydrateTo, syncSource"},
    {"spec.syncPolicy", "managedNamespaceMetadata, syncOptions", "automated, retry"},
    {"spec.syncPolicy.managedNamespaceMetadata", "annotations, labels"},
    {0},
};

const struct field_table argo_application_fields = {application_rows};

/* The work tree stands for every revision of this repository. That of any other source is an input of its record. */
static const struct field_row source_rows[] = {
    {"", "chart, directory, helm, kustomize, path, plugin, ref, repoURL, targetRevision", "name, tagPrefix"},
    {"directory", "exclude, include, jsonnet, recurse", "disableExtensionFilter=false"},
    {"directory.jsonnet", "extVars, libs, tlas"},
    {"directory.jsonnet.extVars", "code, name, value"},
    {"directory.jsonnet.tlas", "code, name, value"},
    {"helm",
     "apiVersions, fileParameters, ignoreMissingValueFiles, kubeVersion, namespace, parameters, releaseName, "
     "valueFiles, values, valuesObject",
     "passCredentials, skipCrds, skipSchemaValidation, skipTests, version"},
    {"helm.fileParameters", "name, path"},
    {"helm.parameters", "forceString, name, value"},
    {"kustomize",
     "commonAnnotations, commonAnnotationsEnvsubst, commonLabels, components, ignoreMissingComponents, "
     "labelIncludeTemplates, labelWithoutSelector, namePrefix, nameSuffix, namespace, patches",
     "apiVersions, forceCommonAnnotations, forceCommonLabels, images, kubeVersion, replicas, version"},
    {"kustomize.patches", "options, patch, path, target"},
    {"kustomize.patches.target", "annotationSelector, group, kind, labelSelector, name, namespace, version"},
    {0},
};

const struct field_table argo_source_fields = {source_rows};

static const struct field_row sync_option_rows[] = {
    {"", "CreateNamespace",
     "ApplyOutOfSyncOnly, ClientSideApplyMigration, Delete, FailOnSharedResource, Force, Prune, PruneLast, "
     "PrunePropagationPolicy, Replace, RespectIgnoreDifferences, ServerSideApply, SkipDryRunOnMissingResource, "
     "Validate"},
    {0},
};

const struct field_table argo_sync_options = {sync_option_rows};

/* Argo CD 3 applies nested selectors whatever applyNestedSelectors says. */
static const struct field_row application_set_rows[] = {
    {"", "apiVersion, kind, metadata, spec, status"},
    {"spec", "generators, goTemplate, goTemplateOptions, template, templatePatch",
     "applyNestedSelectors, ignoreApplicationDifferences, preservedFields, strategy, syncPolicy"},
    {"spec.template", "metadata, spec"},
    {0},
};

const struct field_table argo_application_set_fields = {application_set_rows};

static const struct field_row generator_rows[] = {
    {"", "git, list, matrix, merge, selector", NULL,
     "clusterDecisionResource, clusters, plugin, pullRequest, scmProvider"},
    {"git", "directories, files, pathParamPrefix, repoURL, template, values", "requeueAfterSeconds, revision"},
    {"git.directories", "exclude, path"},
    {"git.files", "exclude, path"},
    {"list", "elements, elementsYaml, template"},
    {"matrix", "generators, template"},
    {"merge", "generators, mergeKeys, template"},
    {"selector", "matchExpressions, matchLabels"},
    {"selector.matchExpressions", "key, operator, values"},
    {0},
};

const struct field_table argo_generator_fields = {generator_rows};
