#include "repository/helm/app_template.h"

#include "base/text.h"
#include "repository/helm/app_template_chart.h"
#include "repository/kustomize/strategic_merge.h"
#include "yaml/node_edit.h"

/* For a version such as 4.1.0, ~4.1.0, ^4.1.0 or 4.x. Any other range may be any version that was compared. */
static void read_version(struct app_template *chart, const char *text)
{
    chart->oldest = CHART_VERSION(4, 0, 0);
    chart->newest = CHART_VERSION(NEWEST_MAJOR_COMPARED, VERSION_PART_MAX, VERSION_PART_MAX);
    text += strspn(text, " ");
    size_t fixed = *text == '^' ? 1 : *text == '~' ? 2 : 3, stated = 0;
    uint32_t parts[3] = {0};
    text += strspn(text, "v^~= ");
    for (size_t length = 0; stated < COUNT_OF(parts); stated++, text += length + (text[length] == '.')) {
        length = strspn(text, "0123456789");
        if (!length || !bytes_number(text, length, VERSION_PART_MAX, &parts[stated]))
            break;
    }
    if (!stated || strstr(text, "||") || strstr(text, " - "))
        return;
    chart->oldest = CHART_VERSION(parts[0], parts[1], parts[2]);
    for (size_t i = stated < fixed ? stated : fixed; i < COUNT_OF(parts); i++)
        parts[i] = VERSION_PART_MAX;
    chart->newest = CHART_VERSION(parts[0], parts[1], parts[2]);
}

/* A dependency gets the `global` of its parent, whose other fields are for other charts. `enabled` is its condition. */
static struct node own_values(struct arena *arena, const struct release *release)
{
    static const char *const shared[] = {"nameOverride", "fullnameOverride", "alwaysAppendIdentifierToResourceName",
                                         "labels", "annotations"};
    if (!release->subchart)
        return release->values;
    struct node values = node_without(arena, node_get(&release->values, release->subchart), "enabled");
    struct node global = node_empty(NODE_MAPPING, release->mark);
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        global = node_copy_field(arena, &global, node_get(&release->values, "global"), shared[i]);
    return node_set(arena, &values, "global", merge_values(arena, node_get(&values, "global"), &global));
}

const struct node *app_template_evaluate(struct evaluation *evaluation, struct release *release,
                                         resource_vector *objects)
{
    const char *slash = release->chart ? strrchr(release->chart, '/') : NULL;
    if (text_compare(slash ? slash + 1 : release->chart, "app-template") != 0)
        return NULL;
    struct node values = own_values(evaluation->arena, release);
    struct app_template chart = {evaluation, evaluation->arena,  release,
                                 &values,    .objects = objects, .uncertain = release->uncertain};
    read_version(&chart, release->version ? release->version : "");

    /* `ingress` has had its form since version 3, and `route` since 4. */
    bool current = chart.newest >= CHART_VERSION(4, 0, 0);
    release->ingresses_known = chart.newest >= CHART_VERSION(3, 0, 0);
    if (!release->ingresses_known)
        return NULL;
    app_template_index(&chart);
    if (current)
        app_template_record_values(&chart);
    if (chart.routes.count || chart.ingresses.count)
        app_template_check_services(&chart);
    app_template_add_routes(&chart);
    if (kind_is_wanted(KIND_INGRESS, evaluation->cache.interests))
        app_template_add_ingresses(&chart);
    if (current && kind_is_wanted(KIND_SERVICE, evaluation->cache.interests))
        app_template_add_services(&chart);
    release->routes_known = current && !chart.uncertain && !chart.incomplete && !release->subchart;
    const struct node *written = release->subchart ? node_get(&release->values, release->subchart) : &release->values;
    return current ? node_get(written, "route") : NULL;
}
