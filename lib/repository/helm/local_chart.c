#include "repository/helm/local_chart.h"

#include "base/text.h"
#include "repository/file_evidence.h"
#include "repository/helm/route_shapes.h"
#include "repository/helm/template_switches.h"
#include "repository/kustomize/strategic_merge.h"
#include "yaml/evidence.h"
#include "yaml/node_edit.h"

#define FILE_SCHEME "file://"

/* A dependency that is nested deeper counts as one that cannot be read. */
enum { DEPENDENCY_DEPTH_MAX = 16 };

static const struct node *chart_file(struct evaluation *evaluation, struct file_entry *folder, const char *name)
{
    struct file_entry *file = entry_file(&evaluation->tree, folder, name);
    const struct parsed_file *contents = file ? evaluation_load(evaluation, file, PARSE_ALL) : NULL;
    for (size_t i = 0; contents && i < contents->documents.count; i++) {
        const struct parsed_object *parsed = &contents->documents.items[i].parsed;
        if (!node_pairs(parsed->node))
            continue;
        struct node root = mapping_remerge(evaluation->arena, *parsed->node, parsed->repeats, parsed->repeat_count);
        return arena_duplicate(evaluation->arena, &root, sizeof root);
    }
    return NULL;
}

static void read_templates(struct evaluation *evaluation, struct local_chart *chart, struct file_entry *folder)
{
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count; i++) {
        struct file_entry *child = folder->children.items[i];
        if (child->type == ENTRY_FOLDER) {
            read_templates(evaluation, chart, child);
            continue;
        }
        if (child->name[0] == '.' || text_equal(child->name, "NOTES.txt"))
            continue;
        struct file_entry *file = entry_file(&evaluation->tree, folder, child->name);
        struct node text;
        bool read = file && parsed_file_text(&evaluation->cache, parsed_file_of(&evaluation->cache, file), &text);
        chart->has_templates |= child->name[0] != '_';
        chart->may_deploy |= !file || (read && text_mentions_gitops(text.text, text.count));
        chart->mentions_routing |= read && (strstr(text.text, "Route") || strstr(text.text, "kind: Gateway"));
        chart->tests_api_versions |= read && strstr(text.text, ".APIVersions");
        if (file && entry_evidence(&evaluation->tree, file))
            ARENA_PUSH(evaluation->arena, &chart->routing_templates, file);
    }
}

static struct local_chart *read_chart(struct evaluation *evaluation, struct file_entry *folder, uint32_t level);

/* NULL also for a chart that depends on itself. */
static struct local_chart *read_subchart(struct evaluation *evaluation, struct file_entry *folder, uint32_t level)
{
    struct local_chart *chart =
        folder && level < DEPENDENCY_DEPTH_MAX ? read_chart(evaluation, folder, level + 1) : NULL;
    return chart && chart->depth && chart->depth < DEPENDENCY_DEPTH_MAX ? chart : NULL;
}

/* Helm names an archive NAME-VERSION.tgz. */
static bool is_copy_of(const struct chart_dependency *vendored, const char *name)
{
    if (vendored->chart)
        return text_equal(vendored->key, name);
    const char *version = text_starts(vendored->key, name) ? vendored->key + strlen(name) : "";
    return *version == '-' && ascii_digit(version[1 + (version[1] == 'v')]);
}

static void add_declared(struct evaluation *evaluation, struct local_chart *chart, const struct node *written,
                         size_t vendored, bool *declared, uint32_t level)
{
    const char *name = node_get_nonempty(written, "name"), *alias = node_get_nonempty(written, "alias"),
               *repository = node_get_nonempty(written, "repository");
    struct chart_dependency dependency = {written, .key = alias ? alias : name};
    if (!name || !evaluation_spend(evaluation, OBJECT_COST + vendored * MATCH_COST, written->mark))
        return;
    for (size_t i = 0; i < vendored; i++) {
        const struct chart_dependency *copy = &chart->dependencies.items[i];
        if (!is_copy_of(copy, name))
            continue;
        declared[i] = dependency.vendored = true;
        dependency.chart = copy->chart ? copy->chart : dependency.chart;
    }
    if (!dependency.chart && repository && text_starts(repository, FILE_SCHEME))
        dependency.chart = read_subchart(
            evaluation, entry_folder(&evaluation->tree, chart->folder, repository + strlen(FILE_SCHEME)), level);
    ARENA_PUSH(evaluation->arena, &chart->dependencies, dependency);
}

/* Helm renders all that is in charts/, whether it is declared or not. */
static void read_dependencies(struct evaluation *evaluation, struct local_chart *chart, const struct node *list,
                              uint32_t level)
{
    struct file_entry *folder = entry_folder(&evaluation->tree, chart->folder, "charts");
    if (folder)
        entry_list(&evaluation->tree, folder);
    for (size_t i = 0; folder && i < folder->children.count; i++) {
        const char *name = folder->children.items[i]->name;
        if (ascii_among(*name, "._"))
            continue;
        struct local_chart *inner = read_subchart(evaluation, entry_folder(&evaluation->tree, folder, name), level);
        if (inner || text_ends(name, ".tgz"))
            ARENA_PUSH(evaluation->arena, &chart->dependencies,
                       (struct chart_dependency){NULL, inner ? inner->name : name, inner, true});
    }
    size_t vendored = chart->dependencies.count, kept = 0;
    bool *declared = ARENA_NEW(evaluation->arena, bool, vendored);
    for (size_t i = 0; i < node_length(list); i++)
        add_declared(evaluation, chart, &list->items[i], vendored, declared, level);
    for (size_t i = 0; i < chart->dependencies.count; i++)
        if (i >= vendored || !declared[i])
            chart->dependencies.items[kept++] = chart->dependencies.items[i];
    chart->dependencies.count = kept;
}

static void read_defaults(struct evaluation *evaluation, struct local_chart *chart)
{
    const struct node *own = chart_file(evaluation, chart->folder, "values.yaml");
    struct mark mark = {chart->file->offset + 1, 1};
    for (size_t i = 0; i < chart->dependencies.count; i++) {
        const struct chart_dependency *dependency = &chart->dependencies.items[i];
        if (dependency->chart && node_pairs(&dependency->chart->defaults) && !dependency_is_app_template(dependency) &&
            evaluation_spend_object(evaluation, &dependency->chart->defaults, mark))
            chart->defaults =
                node_set(evaluation->arena, &chart->defaults, dependency->key, dependency->chart->defaults);
    }
    if (own && evaluation_spend_object(evaluation, own, mark))
        chart->defaults = node_pairs(&chart->defaults) ? merge_values(evaluation->arena, &chart->defaults, own) : *own;
}

static struct local_chart *read_chart(struct evaluation *evaluation, struct file_entry *folder, uint32_t level)
{
    struct file_entry *file = folder->chart ? NULL : entry_file(&evaluation->tree, folder, "Chart.yaml");
    if (!file)
        return folder->chart;
    const struct node *fields = chart_file(evaluation, folder, "Chart.yaml"), *list = node_get(fields, "dependencies");
    const char *name = node_get_nonempty(fields, "name");
    struct file_entry *templates = entry_folder(&evaluation->tree, folder, "templates");
    struct local_chart *chart = folder->chart =
        ARENA_MAKE(evaluation->arena, struct local_chart, folder, parsed_file_of(&evaluation->cache, file),
                   name ? name : folder->name, node_empty(NODE_NULL, (struct mark){0}),
                   .library = text_compare(node_get_text(fields, "type"), "library") == 0,
                   .invalid = !name || !node_get(fields, "version"));
    if (templates)
        read_templates(evaluation, chart, templates);
    read_dependencies(evaluation, chart,
                      list ? list : node_get(chart_file(evaluation, folder, "requirements.yaml"), "dependencies"),
                      level);
    read_defaults(evaluation, chart);
    chart->depth = 1;
    for (size_t i = 0; i < chart->dependencies.count; i++)
        if (chart->dependencies.items[i].chart && chart->dependencies.items[i].chart->depth >= chart->depth)
            chart->depth = chart->dependencies.items[i].chart->depth + 1;
    return chart;
}

struct local_chart *local_chart_of(struct evaluation *evaluation, struct file_entry *folder)
{
    return read_chart(evaluation, folder, 0);
}

void local_chart_mark_released(struct local_chart *chart)
{
    if (!chart || chart->released)
        return;
    chart->released = true;
    for (size_t i = 0; i < chart->dependencies.count; i++)
        local_chart_mark_released(chart->dependencies.items[i].chart);
}

bool dependency_is_app_template(const struct chart_dependency *dependency)
{
    return text_compare(node_get_text(dependency->written, "name"), "app-template") == 0;
}

/* The first path of the condition that has a boolean decides. Else one true tag enables, and one false tag disables. */
bool dependency_is_enabled(const struct chart_dependency *dependency, const struct node *values,
                           const struct node *tags)
{
    enum { PATH_MAX_LENGTH = 255 };
    const char *condition = node_get_text(dependency->written, "condition");
    for (const char *next = condition; next && *next; next += strspn(next, ",")) {
        char path[PATH_MAX_LENGTH + 1] = "";
        size_t length = strcspn(next, ",");
        memcpy(path, next, length <= PATH_MAX_LENGTH ? length : 0);
        if (value_is_boolean(node_at(values, path)))
            return node_true(node_at(values, path));
        next += length;
    }
    const struct node *names = node_get(dependency->written, "tags");
    bool enabled = true;
    for (size_t i = 0; i < node_length(names); i++) {
        const struct node *tag = node_is_scalar(&names->items[i]) ? node_get(tags, names->items[i].text) : NULL;
        if (value_is_boolean(tag) && node_true(tag))
            return true;
        enabled &= !value_is_boolean(tag);
    }
    return enabled;
}

struct output_search {
    struct evaluation *evaluation;
    const struct node *tags;
    struct chart_output output;
};

/*
 * A file of named templates prints nothing by itself. It counts, unless the chart has a template for the same kind of
 * object, whose helpers these most likely are.
 */
static void add_templates(struct output_search *search, const struct local_chart *chart, const struct node *values)
{
    unsigned written = 0, active = 0, named = 0;
    struct buffer text = {0};
    for (size_t i = 0; i < chart->routing_templates.count; i++) {
        struct file_entry *file = chart->routing_templates.items[i];
        const char *whole = file->contents->text; /* NULL if it is too large */
        unsigned evidence = entry_evidence(&search->evaluation->tree, file);
        if (file->name[0] == '_') {
            named |= evidence;
            continue;
        }
        written |= evidence;
        text.length = 0;
        if (whole && !evaluation_spend(search->evaluation, strlen(whole) / 16, (struct mark){0}))
            break;
        if (whole && values)
            template_add_active_text(&text, whole, values);
        else if (whole)
            buffer_add(&text, whole);
        active |= whole ? text_evidence(buffer_text(&text), text.length) : evidence;
        search->output.gateways |= strstr(buffer_text(&text), "listeners:") != NULL;
    }
    buffer_free(&text);
    search->output.evidence |= active | (named & ~written);
    search->output.routes_off = written & ~active & EVIDENCE_GATEWAY_API;
}

/* A dependency sees its own key of the values, and the parent's `global`. */
static struct node dependency_values(struct arena *arena, const struct node *values, const char *key)
{
    const struct node *own = node_get(values, key), *global = node_get(values, "global");
    if (node_pairs(global))
        return node_set(arena, own, "global", merge_values(arena, node_get(own, "global"), global));
    return own ? *own : node_empty(NODE_MAPPING, values->mark);
}

/* The chart's own templates come last, so that `routes_off` is that of the top chart. */
static void add_output(struct output_search *search, const struct local_chart *chart, const struct node *values,
                       const char *skipped)
{
    struct evaluation *evaluation = search->evaluation;
    struct chart_output *output = &search->output;
    for (size_t i = 0; i < chart->dependencies.count && evaluation_spend(evaluation, OBJECT_COST, (struct mark){0});
         i++) {
        const struct chart_dependency *dependency = &chart->dependencies.items[i];
        if (text_compare(dependency->key, skipped) == 0 ||
            (values && !dependency_is_enabled(dependency, values, search->tags)))
            continue;
        output->unread |= !dependency->chart;
        if (!dependency->chart)
            continue;
        if (!entry_relative_path(dependency->chart->folder, chart->folder))
            ARENA_PUSH(evaluation->arena, &output->folders, dependency->chart->file->folder->real);
        struct node own = values ? dependency_values(evaluation->arena, values, dependency->key) : (struct node){0};
        add_output(search, dependency->chart, values ? &own : NULL, NULL);
    }
    /* With import-values, a value that the parent lacks may still be there. */
    for (size_t i = 0; i < chart->dependencies.count; i++)
        values = node_get(chart->dependencies.items[i].written, "import-values") ? NULL : values;
    add_templates(search, chart, values);
    output->templates |= chart->has_templates;
    output->may_deploy |= chart->may_deploy;
    output->tests_api_versions |= chart->tests_api_versions;
}

struct chart_output local_chart_output(struct evaluation *evaluation, const struct local_chart *chart,
                                       const struct node *values, const char *skipped)
{
    struct output_search search = {evaluation, .tags = node_get(values, "tags")};
    ARENA_PUSH(evaluation->arena, &search.output.folders, chart->file->folder->real);
    add_output(&search, chart, values, skipped);
    return search.output;
}

struct node local_chart_used_values(struct arena *arena, const struct local_chart *chart, const struct node *values,
                                    bool uncertain, bool own)
{
    struct node *items = ARENA_NEW(arena, struct node, node_children(values));
    struct node used = {NODE_MAPPING, .mark = values->mark, .items = items};
    struct map by_key = {0};
    for (size_t i = 0; i < chart->dependencies.count; i++)
        *map_slot(&by_key, chart->dependencies.items[i].key) = &chart->dependencies.items[i];
    for (size_t i = 0; i < node_pairs(values); i++) {
        const struct node *key = node_key(values, i);
        if (!node_is_scalar(key))
            continue;
        const struct chart_dependency *dependency = map_get(&by_key, key->text);
        if (dependency ? uncertain || dependency_is_enabled(dependency, values, node_get(values, "tags"))
                       : own || (by_key.count && node_is(key, "global")) ||
                             (chart->has_templates && key_mentions(key, "extra")))
            memcpy(&items[(size_t)2 * used.count++], key, 2 * sizeof *key);
    }
    map_free(&by_key);
    return used;
}
