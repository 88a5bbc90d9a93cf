#include "repository/kustomize/kustomization_fields.h"

#include "base/did_you_mean.h"
#include "base/text.h"
#include "repository/kustomize/kustomization_file.h"
#include "yaml/node_edit.h"

#define OBJECT_ID "group, version, kind, name, namespace"
#define SELECTOR OBJECT_ID ", labelSelector, annotationSelector"
#define FIELD_SPEC "group, version, kind, path, create"
#define GENERATOR "name, namespace, behavior, literals, files, envs, env, options"

/* The formatter would join the rows of these. */
/* clang-format off */
#define PATCH_ROWS(path) \
    {path, "path, patch, target, options"}, \
    {path ".target", SELECTOR}, \
    {path ".options", "allowNameChange, allowKindChange"}

#define GENERATOR_OPTIONS_ROW(path) {path, "labels, annotations, disableNameSuffixHash", "immutable"}

/* Kustomize declares `encoding`, and never reads it. */
#define REPLACEMENT_ROWS(path) \
    {path, "path, source, sourceValue, targets"}, \
    {path ".source", OBJECT_ID ", fieldPath, options"}, \
    {path ".source.options", "delimiter, index", "create, encoding"}, \
    {path ".targets", "select, reject, fieldPaths, options"}, \
    {path ".targets.select", SELECTOR}, \
    {path ".targets.reject", SELECTOR}, \
    {path ".targets.options", "delimiter, index, create", "encoding"}

#define FIELD_SPEC_ROWS(kind, evaluated, harmless) \
    {kind, evaluated ", fieldSpecs", harmless}, \
    {kind ".fieldSpecs", FIELD_SPEC}
/* clang-format on */

static const struct field_row kustomization_rows[] = {
    {"",
     "kind, resources, bases, components, namespace, namePrefix, nameSuffix, labels, commonLabels, commonAnnotations, "
     "patches, patchesJson6902, patchesStrategicMerge, replacements, configMapGenerator, secretGenerator, "
     "generatorOptions, helmCharts, helmGlobals, generators, transformers, configurations, vars",
     "apiVersion, metadata, buildMetadata, images, imageTags, replicas, sortOptions, validators",
     "openapi, crds, helmChartInflationGenerator"},
    {"labels", "pairs, fields, includeSelectors", "includeTemplates, includeVolumeClaimTemplates"},
    {"labels.fields", FIELD_SPEC},
    PATCH_ROWS("patches"),
    PATCH_ROWS("patchesJson6902"),
    REPLACEMENT_ROWS("replacements"),
    {"configMapGenerator", GENERATOR},
    GENERATOR_OPTIONS_ROW("configMapGenerator.options"),
    {"secretGenerator", GENERATOR ", type"},
    GENERATOR_OPTIONS_ROW("secretGenerator.options"),
    GENERATOR_OPTIONS_ROW("generatorOptions"),
    {"helmCharts",
     "name, version, repo, releaseName, namespace, valuesFile, additionalValuesFiles, valuesInline, valuesMerge",
     "includeCRDs, skipHooks, skipTests, apiVersions, kubeVersion, debug, devel", "nameTemplate"},
    {"helmGlobals", "chartHome", "configHome"},
    {"vars", "name", "objref, fieldref"},
    {0},
};

const struct field_table kustomization_fields = {kustomization_rows};

static const struct field_row builtin_plugin_rows[] = {
    {"",
     "NamespaceTransformer, PrefixTransformer, SuffixTransformer, PrefixSuffixTransformer, LabelTransformer, "
     "AnnotationsTransformer, PatchTransformer, ReplacementTransformer",
     "ImageTagTransformer, ReplicaCountTransformer, HashTransformer, SortOrderTransformer",
     "PatchJson6902Transformer, PatchStrategicMergeTransformer, ValueAddTransformer, ConfigMapGenerator, "
     "SecretGenerator, HelmChartInflationGenerator, IAMPolicyGenerator"},
    FIELD_SPEC_ROWS("NamespaceTransformer", "unsetOnly", "setRoleBindingSubjects"),
    FIELD_SPEC_ROWS("PrefixTransformer", "prefix", NULL),
    FIELD_SPEC_ROWS("SuffixTransformer", "suffix", NULL),
    FIELD_SPEC_ROWS("PrefixSuffixTransformer", "prefix, suffix", NULL),
    FIELD_SPEC_ROWS("LabelTransformer", "labels", NULL),
    FIELD_SPEC_ROWS("AnnotationsTransformer", "annotations", NULL),
    PATCH_ROWS("PatchTransformer"),
    {"ReplacementTransformer", "replacements"},
    REPLACEMENT_ROWS("ReplacementTransformer.replacements"),
    {0},
};

const struct field_table builtin_plugin_fields = {builtin_plugin_rows};

static const struct field_row configuration_rows[] = {
    {"", "namespace, namePrefix, nameSuffix, labels, commonLabels, commonAnnotations, nameReference",
     "templateLabels, volumeClaimTemplateLabels, varReference, images, replicas"},
    {"namespace", FIELD_SPEC},
    {"namePrefix", FIELD_SPEC},
    {"nameSuffix", FIELD_SPEC},
    {"labels", FIELD_SPEC},
    {"commonLabels", FIELD_SPEC},
    {"commonAnnotations", FIELD_SPEC},
    FIELD_SPEC_ROWS("nameReference", "group, version, kind", NULL),
    {0},
};

const struct field_table kustomize_configuration_fields = {configuration_rows};

static enum node_type top_level_type(const char *name)
{
    if (list_has("apiVersion, kind, namespace, namePrefix, nameSuffix", name))
        return NODE_STRING;
    return list_has("metadata, commonLabels, commonAnnotations, generatorOptions, helmGlobals, openapi, sortOptions",
                    name)
               ? NODE_MAPPING
               : NODE_SEQUENCE;
}

/* NODE_NULL for a field whose type is checked where it is used. */
static enum node_type nested_type(const char *name)
{
    if (list_has("literals, files, envs, fields, targets, reject, fieldPaths, additionalValuesFiles, apiVersions",
                 name))
        return NODE_SEQUENCE;
    return list_has("pairs, options, labels, annotations, valuesInline, objref, fieldref", name) ? NODE_MAPPING
                                                                                                 : NODE_NULL;
}

/* False, with a report, if the value is of another type. */
static bool check_type(struct evaluation *evaluation, const char *name, const char *key, const struct node *value,
                       enum node_type type)
{
    if (type == (node_is_scalar(value) ? NODE_STRING : value->type))
        return true;
    report_invalid(evaluation, (struct diagnostic){.position.mark = value->mark, .key = key, .fix = INDENTATION_FIX},
                   "%s must be %s, not %s", name, node_type_name(type), node_type_name(value->type));
    return false;
}

/* Passes each name of the row to `spelling`. Returns the one that differs from its word only in case, or NULL. */
static const char *find_name(struct arena *arena, const struct field_row *row, struct spelling *spelling)
{
    const char *lists[] = {row->evaluated, row->harmless, row->unevaluated}, *item = NULL;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (list_has(lists[i], spelling->word))
            return spelling->word;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (size_t length = 0; lists[i] && list_next(&lists[i], &item, &length);) {
            const char *name = arena_text(arena, item, length);
            if (text_equal_folded(name, spelling->word))
                return name;
            spelling_consider(spelling, name);
        }
    }
    return NULL;
}

/* Kustomize reads the file as Go reads JSON, so keys ignore case. NULL, with a report, if there is no such field. */
static const char *field_name(struct evaluation *evaluation, const struct field_row *row, const struct node *key)
{
    struct arena *arena = evaluation->arena;
    struct spelling spelling = {.word = key->text};
    const char *name = find_name(arena, row, &spelling);
    if (name != key->text)
        evaluation_spend(evaluation, OBJECT_COST, key->mark);
    if (name)
        return name;
    report_invalid(evaluation,
                   (struct diagnostic){.position.mark = key->mark,
                                       .key = *row->path ? ARENA_JOIN(arena, row->path, ".", key->text) : key->text,
                                       .fix = spelling.best
                                                  ? arena_format(arena, "did you mean %s?", spelling.best)
                                                  : "check its indentation and spelling; Kustomize 5 rejects it",
                                       .severity = spelling.best ? LEVEL_ERROR : LEVEL_WARNING},
                   "%s has no field \"%s\"", *row->path ? row->path : "a kustomization", key->text);
    return NULL;
}

static const struct field_row *inner_row(const struct field_row *outer, const char *name)
{
    size_t length = strlen(outer->path);
    for (const struct field_row *row = outer + 1; row->path; row++)
        if (text_starts(row->path, outer->path) && (!length || row->path[length] == '.') &&
            text_equal(row->path + length + (length > 0), name))
            return row;
    return NULL;
}

/* `row` is that of the value, or NULL if the table does not look inside it. */
static struct node read_value(struct evaluation *evaluation, const struct field_row *row, const struct node *value)
{
    if (!row || node_is_scalar(value) ||
        !evaluation_spend(evaluation, node_children(value) * sizeof *value, value->mark))
        return *value;
    struct node copy = *value, *items = ARENA_NEW(evaluation->arena, struct node, node_children(value));
    copy.items = items;
    copy.count = 0;
    for (size_t i = 0; i < node_length(value); i++)
        items[copy.count++] = read_value(evaluation, row, &value->items[i]);
    for (size_t i = 0; i < node_pairs(value) && !evaluation->stopped; i++) {
        const struct node *key = node_key(value, i);
        const char *name = node_is_scalar(key) && key[1].type != NODE_NULL ? field_name(evaluation, row, key) : NULL;
        if (!name)
            continue;
        if (nested_type(name) != NODE_NULL)
            check_type(evaluation, name, ARENA_JOIN(evaluation->arena, row->path, ".", name), key + 1,
                       nested_type(name));
        *items++ = node_string(name, key->mark);
        *items++ = read_value(evaluation, inner_row(row, name), key + 1);
        copy.count++;
    }
    return copy;
}

void kustomization_read_field(struct evaluation *evaluation, struct node *fields, const struct node *key,
                              const struct node *value)
{
    const char *name =
        node_is_scalar(key) && value->type != NODE_NULL ? field_name(evaluation, kustomization_rows, key) : NULL;
    if (name && check_type(evaluation, name, key->text, value, top_level_type(name)))
        *fields = node_put(evaluation->arena, fields, node_string(name, key->mark),
                           read_value(evaluation, inner_row(kustomization_rows, name), value));
}
