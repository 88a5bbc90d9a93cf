/* What a kustomization generates: ConfigMaps, Secrets, and the Routes of its Helm charts. */
#include "repository/kustomize/build_steps.h"

#include "base/base64.h"
#include "base/text.h"
#include "repository/helm/chart_values.h"
#include "repository/kustomize/patch_target.h"
#include "repository/kustomize/strategic_merge.h"
#include "yaml/node_edit.h"

struct generation {
    struct evaluation *evaluation;
    struct file_entry *folder;
    bool secret, uncertain;
    VECTOR(struct node) data; /* keys and values */
};

/* Only the certificate of a Secret is kept; its other keys get empty values. */
static void add_pair(struct generation *generation, const char *key, struct node value)
{
    struct arena *arena = generation->evaluation->arena;
    if (generation->secret)
        value =
            node_string(text_equal(key, "tls.crt") ? base64_encode(arena, value.text, value.count) : "", value.mark);
    ARENA_PUSH(arena, &generation->data, node_string(key, value.mark));
    ARENA_PUSH(arena, &generation->data, value);
}

static void add_literal(struct generation *generation, const struct node *literal)
{
    struct arena *arena = generation->evaluation->arena;
    const char *value = node_is_scalar(literal) ? strchr(literal->text, '=') : NULL;
    if (!value) {
        report_invalid(generation->evaluation,
                       (struct diagnostic){.position.mark = literal->mark, .fix = "write KEY=VALUE"},
                       "this literal has no \"=\"");
        return;
    }
    const char *key = arena_text(arena, literal->text, (size_t)(value++ - literal->text));
    size_t length = strlen(value), quoted = length > 1 && ascii_among(*value, "\"'") && value[length - 1] == *value;
    add_pair(generation, key, node_string(arena_text(arena, value + quoted, length - 2 * quoted), literal->mark));
}

/* As "db.env" does, and "password=x" does not. */
static bool looks_like_file(const struct node *item)
{
    const char *next = node_is_scalar(item) ? item->text : "";
    bool has_dot = strchr(next, '.');
    while (ascii_alphanumeric(*next) || ascii_among(*next, "._/-"))
        next++;
    return has_dot && !*next;
}

/* `path` is `item`, or the part of it after "=". */
static bool read_input(struct generation *generation, const struct node *item, const struct node *path, bool wanted,
                       struct node *text)
{
    struct evaluation *evaluation = generation->evaluation;
    enum path_use use = generation->secret && !looks_like_file(item) ? USE_SECRET_INPUT : USE_GENERATOR_INPUT;
    struct file_entry *file = kustomization_follow(evaluation, generation->folder, path, use);
    struct parsed_file *contents = file ? parsed_file_of(&evaluation->cache, file) : NULL;
    if (contents) {
        trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = contents});
        contents->in_config_map |= !generation->secret;
        contents->in_secret |= generation->secret;
    }
    bool known = contents && wanted && parsed_file_text(&evaluation->cache, contents, text);
    generation->uncertain |= wanted && !known;
    return known;
}

static void add_file(struct generation *generation, const struct node *item)
{
    const char *written = node_is_scalar(item) ? item->text : "", *equals = strchr(written, '='),
               *slash = strrchr(written, '/');
    const char *key = equals  ? arena_text(generation->evaluation->arena, written, (size_t)(equals - written))
                      : slash ? slash + 1
                              : written;
    struct node path = equals ? node_string(equals + 1, item->mark) : *item, text;
    if (read_input(generation, item, &path, !generation->secret || text_equal(key, "tls.crt"), &text))
        add_pair(generation, key, text);
    else if (generation->secret)
        add_pair(generation, key, node_string("", item->mark));
}

/* Kustomize keeps the quotes in such a file. */
static void add_env_file(struct generation *generation, const struct node *path)
{
    struct arena *arena = generation->evaluation->arena;
    struct node text;
    if (!read_input(generation, path, path, true, &text) ||
        !evaluation_spend(generation->evaluation, 8 * (size_t)text.count, path->mark))
        return;
    const char *line = text.text + (text_starts(text.text, UTF8_BOM) ? strlen(UTF8_BOM) : 0);
    for (size_t length = 0; *line; line += length + (line[length] == '\n'), text.mark.line++) {
        line += strspn(line, " \t");
        length = strcspn(line, "\n");
        size_t key = strcspn(line, "=\n"), skipped = key + (line[key] == '=');
        if (key && *line != '#')
            add_pair(generation, arena_text(arena, line, key),
                     node_string(arena_text(arena, line + skipped, length - skipped), text.mark));
    }
}

static void add_each(struct generation *generation, const struct node *list,
                     void (*add)(struct generation *, const struct node *))
{
    for (size_t i = 0; i < node_length(list); i++)
        add(generation, &list->items[i]);
}

static struct node make_object(const struct generation *generation, const struct node *item, const struct node *options)
{
    struct arena *arena = generation->evaluation->arena;
    struct node root = node_set(arena, NULL, "apiVersion", node_string("v1", item->mark));
    struct node metadata = node_empty(NODE_MAPPING, item->mark), data = metadata;
    root = node_set(arena, &root, "kind", node_string(generation->secret ? "Secret" : "ConfigMap", item->mark));
    metadata = node_copy_field(arena, &metadata, item, "name");
    metadata = node_copy_field(arena, &metadata, item, "namespace");
    metadata = node_copy_field(arena, &metadata, options, "labels");
    metadata = node_copy_field(arena, &metadata, options, "annotations");
    root = node_set(arena, &root, "metadata", metadata);
    if (generation->secret)
        root = node_set(arena, &root, "type",
                        node_get(item, "type") ? *node_get(item, "type") : node_string("Opaque", item->mark));
    data.items = generation->data.items;
    data.count = (uint32_t)(generation->data.count / 2);
    return node_set(arena, &root, "data", data);
}

/* With `behavior`, it is merged into an earlier object or replaces its data. That object keeps its name. */
static bool merge_into_existing(struct evaluation *evaluation, struct build *build, const struct resource *generated,
                                const struct node *item)
{
    const char *behavior = node_get_nonempty(item, "behavior");
    if (!behavior || (!text_equal(behavior, "merge") && !text_equal(behavior, "replace")))
        return false;
    for (size_t i = 0; i < build->resources.count; i++) {
        struct resource *old = &build->resources.items[i];
        if (!text_equal(old->kind_name, generated->kind_name) ||
            !resource_was_named(old, generated->name, generated->namespace))
            continue;
        struct node metadata = node_without(evaluation->arena, node_get(&generated->root, "metadata"), "name");
        struct node changes = node_set(evaluation->arena, &generated->root, "metadata",
                                       node_without(evaluation->arena, &metadata, "namespace"));
        struct node kept = *behavior == 'm' ? old->root : node_without(evaluation->arena, &old->root, "data");
        resource_update(old, merge_values(evaluation->arena, &kept, &changes));
        old->uncertain |= generated->uncertain;
        old->hashed &= generated->hashed;
        return true;
    }
    if (!build->incomplete)
        report_invalid(
            evaluation,
            (struct diagnostic){.position.mark = node_key_mark(item, "behavior"),
                                .key = generated->name,
                                .fix = "give the name and namespace that it has in the base, or remove behavior"},
            "there is no %s to %s", resource_id(evaluation->arena, generated), behavior);
    return false;
}

static void generate(struct generation generation, struct build *build, const struct node *item,
                     const struct node *shared)
{
    struct evaluation *evaluation = generation.evaluation;
    if (!node_get_nonempty(item, "name")) {
        report_invalid(evaluation, (struct diagnostic){.position.mark = item->mark, .fix = "add a name"},
                       "this generator has no name");
        return;
    }
    const struct node *own = node_get(item, "options");
    struct node options = own      ? merge_values(evaluation->arena, shared, own)
                          : shared ? *shared
                                   : node_empty(NODE_MAPPING, item->mark);
    if (node_get(item, "env"))
        add_env_file(&generation, node_get(item, "env"));
    add_each(&generation, node_get(item, "envs"), add_env_file);
    add_each(&generation, node_get(item, "literals"), add_literal);
    add_each(&generation, node_get(item, "files"), add_file);
    struct resource resource = {.uncertain = generation.uncertain,
                                .hashed = !node_true(node_get(shared, "disableNameSuffixHash")) &&
                                          !node_true(node_get(own, "disableNameSuffixHash"))};
    resource_update(&resource, make_object(&generation, item, &options));
    if (evaluation_spend(evaluation, OBJECT_COST + build->resources.count, item->mark) &&
        !merge_into_existing(evaluation, build, &resource, item))
        ARENA_PUSH(evaluation->arena, &build->resources, resource);
}

static void add_values_file(struct evaluation *evaluation, struct file_entry *folder, struct release *release,
                            const struct node *path)
{
    release_add_file(evaluation, release, kustomization_follow(evaluation, folder, path, USE_FILE), path->mark);
}

/* The options that change what the templates render; NULL if there is none. */
static const struct node *chart_settings(struct arena *arena, const struct node *chart, const struct node *fields)
{
    static const char *const keys[] = {"apiVersions", "kubeVersion", "nameTemplate", "skipHooks", "skipTests"};
    struct node settings = node_empty(NODE_MAPPING, chart->mark);
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        settings = node_copy_field(arena, &settings, chart, keys[i]);
    settings = node_copy_field(arena, &settings, fields, "namespace"); /* for templates that state none */
    return settings.count ? arena_duplicate(arena, &settings, sizeof settings) : NULL;
}

static void add_chart_routes(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                             const struct node *chart, const struct node *fields)
{
    const struct node *inline_values = node_get(chart, "valuesInline"),
                      *more = node_get(chart, "additionalValuesFiles");
    const char *mode = node_get_nonempty(chart, "valuesMerge"),
               *chart_home = node_nonempty_at(fields, "helmGlobals.chartHome");
    struct release release = {
        .name = node_get_nonempty(chart, "releaseName") ? node_get_nonempty(chart, "releaseName") : "release-name",
        .mark = chart->mark,
        .namespace = node_get_nonempty(node_get_nonempty(chart, "namespace") ? chart : fields, "namespace"),
        .chart = node_get_nonempty(chart, "name"),
        .version = node_get_nonempty(chart, "version"),
        .repository = node_get_nonempty(chart, "repo"),
        .settings = chart_settings(evaluation->arena, chart, fields),
    };
    struct file_entry *local =
        release.chart && !node_get(chart, "repo")
            ? entry_folder(&evaluation->tree, folder,
                           arena_format(evaluation->arena, "%s/%s", chart_home ? chart_home : "charts", release.chart))
            : NULL;
    if (local)
        release_use_local_chart(evaluation, &release, local);
    if (text_compare(mode, "merge") == 0)
        release_add_values(evaluation, &release, inline_values);
    if (node_get(chart, "valuesFile") && (!inline_values || text_compare(mode, "replace") != 0))
        add_values_file(evaluation, folder, &release, node_get(chart, "valuesFile"));
    if (text_compare(mode, "merge") != 0)
        release_add_values(evaluation, &release, inline_values);
    for (size_t i = 0; i < node_length(more); i++)
        add_values_file(evaluation, folder, &release, &more->items[i]);
    release_routes(evaluation, &release, &build->resources);
    build->incomplete = true;
}

void generators_run(struct evaluation *evaluation, struct file_entry *folder, struct build *build,
                    const struct node *fields)
{
    for (int secret = 0; secret < 2; secret++) {
        const struct node *items = node_get(fields, secret ? "secretGenerator" : "configMapGenerator");
        for (size_t i = 0; i < node_length(items) && !evaluation->stopped; i++)
            generate((struct generation){evaluation, folder, .secret = secret}, build, &items->items[i],
                     node_get(fields, "generatorOptions"));
    }
    const struct node *charts = node_get(fields, "helmCharts");
    for (size_t i = 0; i < node_length(charts) && !evaluation->stopped; i++)
        add_chart_routes(evaluation, folder, build, &charts->items[i], fields);
}
