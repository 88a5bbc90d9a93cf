#include "repository/helm/release_record.h"

#include "base/text.h"
#include "repository/helm/render_command.h"
#include "repository/helm/routing_inputs.h"
#include "repository/helm/stated_routing.h"
#include "yaml/node_edit.h"

/* Fingerprinted: a finding about a chart's templates has this key, and is in Chart.yaml. */
#define TEMPLATES_KEY "templates"
#define TEMPLATES_HEADLINE "the templates of this Helm chart are not rendered"

static struct node inputs_of(struct arena *arena, const struct release *release)
{
    const struct {
        const char *key, *text;
    } fields[] = {{"name", release->name},
                  {"namespace", release->namespace},
                  {"chart", release->folder ? NULL : release->chart},
                  {"version", release->folder ? NULL : release->version},
                  {"repository", release->folder ? NULL : release->repository}};
    struct node inputs = node_set(arena, NULL, "values", release->values);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (fields[i].text)
            inputs = node_set(arena, &inputs, fields[i].key, node_string(fields[i].text, release->mark));
    return release->settings ? node_set(arena, &inputs, "settings", *release->settings) : inputs;
}

/* The last part of a path or a URL, without a tag or a digest. */
static const char *chart_name(struct arena *arena, const struct release *release)
{
    if (release->folder && release->folder->chart)
        return release->folder->chart->name;
    const char *slash = release->chart ? strrchr(release->chart, '/') : NULL,
               *name = slash ? slash + 1 : release->chart;
    return name ? arena_text(arena, name, strcspn(name, ":@")) : NULL;
}

/* What a record has whether or not the chart is released. */
static struct unknown chart_unknown(struct evaluation *evaluation, const struct release *release,
                                    const struct chart_output *output, struct stated_routing *stated)
{
    struct unknown unknown = {.cause = UNKNOWN_CHART, .namespace = release->namespace, .routine = true};
    struct render_command command =
        render_command_of(evaluation, release, !output || output->unread || output->tests_api_versions);
    stated->command = command.text;
    stated->hint = command.hint;
    stated->chart_name = chart_name(evaluation->arena, release);
    if (evaluation->cache.interests & INTEREST_ROUTE_HINTS)
        stated->compared = ARENA_MAKE(evaluation->arena, struct routing_inputs,
                                      output ? chart_sources_of(evaluation, release->folder->chart) : NULL,
                                      output && (output->evidence || output->may_deploy), output && !output->unread);
    if (output) {
        unknown.evidence = output->evidence;
        unknown.routine = !output->may_deploy;
        unknown.files = output->folders;
        unknown.gateway.possible = output->gateways;
    }
    if (release->routes_known || (output && !output->unread)) /* the templates show whether there are Routes */
        stated->mentioned_gateways.count = stated->mentioned_hosts.count = 0;
    unknown_add_stated(evaluation->arena, &unknown, stated);
    if (output && output->evidence) { /* templates may have any hostname */
        unknown.hostnames.count = 0;
        unknown.first_hostname = NULL;
    }
    return unknown;
}

const struct diagnostic *release_record(struct evaluation *evaluation, const struct release *release,
                                        const struct chart_output *output, const struct node *searched,
                                        const struct node *skipped)
{
    struct arena *arena = evaluation->arena;
    if (!evaluation_spend_object(evaluation, &release->values, release->mark))
        return NULL;
    struct stated_routing stated = stated_routing_find(arena, searched, skipped, chart_name(arena, release));
    stated.ingress = release->ingresses_known ? NULL : stated.ingress;
    stated.release = release;
    bool nothing_else = output ? !output->templates && !output->unread && !(release->subchart && release->uncertain)
                               : release->routes_known;
    if (nothing_else && !stated_routing_evidence(&stated))
        return NULL;
    struct unknown unknown = chart_unknown(evaluation, release, output, &stated);
    struct node inputs = inputs_of(arena, release);
    unknown.inputs = arena_duplicate(arena, &inputs, sizeof inputs);
    unknown.release = release->name;
    if (stated.compared) {
        stated.compared->infers = true;
        stated.compared->app_template_read = skipped != NULL;
    }

    const char *name = release->namespace ? ARENA_JOIN(arena, release->namespace, "/", release->name) : release->name,
               *parts = stated_routing_describe(arena, &stated);
    struct diagnostic record = {RULE_NOT_RENDERED, .position.mark = release->mark,
                                .key = ARENA_JOIN(arena, "release ", release->name),
                                .unknown = arena_duplicate(arena, &unknown, sizeof unknown)};
    if (!output || !(output->evidence || output->may_deploy)) {
        record = diagnostic_format(
            arena, record, "Helm release %s is not rendered\n%s%s%s", name, parts ? "its values have " : "",
            parts ? parts : "", stated.route ? "; gwhost checks only the parents and hostnames that they state" : "");
    } else {
        record.related.mark = release->mark;
        record.related_message = "the release";
        record.position.mark = (struct mark){release->folder->chart->file->offset + 1, 1};
        record.key = TEMPLATES_KEY;
        record.once = true;
        record = diagnostic_format(arena, record, TEMPLATES_HEADLINE "\nrelease %s deploys it", name);
    }
    return arena_duplicate(arena, &record, sizeof record);
}

void charts_mark_released(const resource_vector *objects)
{
    for (size_t i = 0; i < objects->count; i++) {
        const struct release *release = objects->items[i].release;
        if (release && release->folder)
            local_chart_mark_released(release->folder->chart);
    }
}

static bool is_subchart(const struct file_entry *folder, struct evaluation *evaluation)
{
    struct file_entry *above =
        folder->parent && text_equal(folder->parent->name, "charts") ? folder->parent->parent : NULL;
    return above && above->walked && entry_file(&evaluation->tree, above, "Chart.yaml");
}

static bool find_empty_hostname(void *found, const struct values_place *place)
{
    *(bool *)found |=
        !value_is_boolean(place->node) && !value_is_true(place->node) && !place->under_ingress &&
        (key_mentions(place->key, "hostname") || key_mentions(place->key, "domain") || key_has_hostnames(place->key)) &&
        !key_mentions(place->key, "clusterdomain");
    return true;
}

/* Rendered with such defaults, a chart has empty hostnames, which would be false errors. */
static bool needs_values(const struct local_chart *chart)
{
    bool found = !node_pairs(&chart->defaults);
    values_walk(&chart->defaults, find_empty_hostname, &found);
    return found;
}

/* Any YAML file beside the templates may be the values that the chart is deployed with. */
static void add_values_files(struct evaluation *evaluation, struct file_entry *folder, struct node *all)
{
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count; i++) {
        struct file_entry *child = folder->children.items[i];
        struct parse_error error = {0};
        struct node text;
        if (!child->walked || list_has("templates, charts, crds, ci, tests, Chart.yaml", child->name))
            continue;
        if (child->type == ENTRY_FOLDER)
            add_values_files(evaluation, child, all);
        if (child->type != ENTRY_FILE || !(text_ends(child->name, ".yaml") || text_ends(child->name, ".yml")) ||
            !parsed_file_text(&evaluation->cache, parsed_file_of(&evaluation->cache, child), &text))
            continue;
        const struct node *documents = evaluation_parse(evaluation, &text, READ_BY_KUBECTL, &error);
        if (node_length(documents) && !node_get(documents->items, "apiVersion") &&
            evaluation_spend_object(evaluation, documents, text.mark))
            *all = node_append(evaluation->arena, all, documents->items[0]);
    }
}

/* Its defaults switch nothing off, since whatever deploys it may have other values. */
void chart_report_templates(struct evaluation *evaluation, struct file_entry *folder)
{
    struct arena *arena = evaluation->arena;
    const struct local_chart *chart = local_chart_of(evaluation, folder);
    if (!chart || chart->released || is_subchart(folder, evaluation))
        return;
    struct release release = {.mark = {chart->file->offset + 1, 1}, .folder = folder};
    if (!evaluation_spend_object(evaluation, &chart->defaults, release.mark))
        return;
    static const struct values_layer unavailable = {.type = LAYER_UNAVAILABLE};
    release.layers = needs_values(chart) ? &unavailable : NULL;
    struct chart_output output = local_chart_output(evaluation, chart, NULL, NULL);
    struct node values = local_chart_used_values(arena, chart, &chart->defaults, true, chart->has_templates);
    struct stated_routing stated = stated_routing_find(arena, &values, NULL, chart->name);
    const char *parts = output.evidence ? NULL : stated_routing_describe(arena, &stated);
    struct unknown unknown = chart_unknown(evaluation, &release, &output, &stated);
    unknown.routine &= !chart->mentions_routing;
    if (stated.compared) {
        release.values = node_append(arena, NULL, values);
        add_values_files(evaluation, folder, &release.values);
        routing_inputs_fill(stated.compared, arena, &release, chart->name);
    }
    unknown.stated->hint = chart->library ? "this is a library, so give a chart that uses it instead"
                           : release.layers
                               ? "VALUES is the file that you deploy it with, since its defaults lack hostnames"
                               : "gwhost finds no release of it, so add the --namespace and values that you use";
    report_unrendered(evaluation, unknown, (struct diagnostic){.position.mark = release.mark, .key = TEMPLATES_KEY},
                      TEMPLATES_HEADLINE "\n%s%s", parts ? "its values have " : "", parts ? parts : "");
}
