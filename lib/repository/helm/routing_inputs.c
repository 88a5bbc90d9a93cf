#include "repository/helm/routing_inputs.h"

#include "base/text.h"
#include "repository/helm/local_chart.h"
#include "repository/helm/stated_routing.h"
#include "yaml/canonical.h"
#include "yaml/node_edit.h"

struct selection {
    struct arena *arena; /* for all but the results */
    struct routing_inputs *inputs;
    const struct node *values;
    string_vector parts[SOURCE_TOPICS];
};

static const char *path_of(struct arena *arena, const struct values_place *place)
{
    return place->key ? ARENA_JOIN(arena, path_of(arena, place->outer), ".", place->key->text) : "";
}

/* Returns its text, or NULL if nothing is left. */
static const char *add_part(struct selection *selection, enum source_topic topic, const char *path,
                            const struct node *node)
{
    struct node kept = node ? node_for_routing(selection->arena, node, selection->inputs->infers) : (struct node){0};
    struct buffer text = {0};
    if (kept.type == NODE_NULL)
        return NULL;
    buffer_format(&text, "%s=", path);
    node_add_canonical(&text, &kept);
    const char *part = buffer_finish(&text, selection->arena);
    ARENA_PUSH(selection->arena, &selection->parts[topic], part);
    return part;
}

static bool add_hostname(void *context, const struct values_place *place)
{
    struct selection *selection = context;
    if (place->node->type == NODE_STRING && place->node->count && key_has_hostnames(place->key))
        ARENA_PUSH(selection->arena, &selection->inputs->hostnames, place->node->text);
    return !key_mentions(place->key, "filters") && !(selection->inputs->infers && values_name_parent(place->node));
}

static void add_stated(void *context, const struct values_place *place, bool routing)
{
    struct selection *selection = context;
    if (selection->inputs->infers && values_name_parent(node_get(place->node, "spec")))
        return;
    if (!add_part(selection, SOURCE_ROUTES, path_of(selection->arena, place), place->node) || !routing)
        return;
    selection->inputs->states_routing = true;
    if (node_is_scalar(place->node))
        add_hostname(selection, place);
    else
        values_walk(place->node, add_hostname, selection);
}

/* The keys under which nearly all charts have the names and ports of their Services, and their domain. */
static bool add_usual(void *context, const struct values_place *place)
{
    struct selection *selection = context;
    const struct node *key = place->key, *above = key ? place->outer->key : NULL;
    bool of_service = above && node_is(above, "service") &&
                      (key_mentions(key, "port") || key_mentions(key, "name") || key_mentions(key, "selector"));
    bool whole =
        text_compare(node_get_text(place->node, "kind"), "Service") == 0 && node_get(place->node, "apiVersion");
    if (of_service || whole || (key && list_has("nameOverride, fullnameOverride, namespaceOverride", key->text)))
        add_part(selection, SOURCE_SERVICES, path_of(selection->arena, place), place->node);
    else if (key && ((!above && node_is(key, "ports")) || (node_is_scalar(place->node) && key_mentions(key, "domain"))))
        add_part(selection, SOURCE_ROUTES, path_of(selection->arena, place), place->node);
    else
        return true;
    return false;
}

/* A value may be a template itself, and so read others. */
static void add_reads(struct selection *selection, enum source_topic topic, size_t first_part, const char *label)
{
    const struct routing_inputs *inputs = selection->inputs;
    bool printed = inputs->sources && (topic != SOURCE_ROUTES || inputs->templates_route);
    string_vector reads = {0};
    struct map seen = {0};
    for (size_t i = 0; printed && i < inputs->sources[topic].reads.count; i++)
        ARENA_PUSH(selection->arena, &reads, inputs->sources[topic].reads.items[i]);
    while (reads.count || first_part < selection->parts[topic].count) {
        if (!reads.count) {
            template_add_reads(selection->arena, &reads, selection->parts[topic].items[first_part++], "");
            continue;
        }
        const char *path = reads.items[--reads.count];
        void **slot = map_slot(&seen, path);
        bool first = !*slot;
        *slot = &seen;
        if (first)
            add_part(selection, topic, ARENA_JOIN(selection->arena, label, path),
                     *path ? node_at(selection->values, path) : selection->values);
    }
    map_free(&seen);
}

static void add_patches(struct selection *selection, const struct node *renderers)
{
    for (size_t i = 0; i < node_length(renderers); i++) {
        const struct node *patches = node_at(&renderers->items[i], "kustomize.patches");
        for (size_t j = 0; j < node_length(patches); j++) {
            const struct node *patch = &patches->items[j];
            const char *kind = node_nonempty_at(patch, "target.kind"),
                       *text = kind ? kind : node_get_text(patch, "patch");
            bool routing = text && (strstr(text, "Route") || strstr(text, "Gateway") || strstr(text, "Ingress"));
            selection->inputs->states_routing |= routing;
            if (routing || (text && strstr(text, "Service") && !strstr(text, "ServiceMonitor")))
                add_part(selection, routing ? SOURCE_ROUTES : SOURCE_SERVICES, "patch", patch);
        }
    }
}

static void add_values(struct selection *selection, const struct node *values, const char *chart_name)
{
    size_t before[SOURCE_TOPICS];
    for (size_t topic = 0; topic < SOURCE_TOPICS; topic++)
        before[topic] = selection->parts[topic].count;
    selection->values = values;
    stated_routing_visit(selection->arena, values, chart_name, add_stated, selection);
    if (!selection->inputs->templates_known)
        values_walk(values, add_usual, selection);
    for (enum source_topic topic = SOURCE_ROUTES; topic < SOURCE_TOPICS; topic++)
        add_reads(selection, topic, before[topic], "");
}

/* With what fills the variables that are left in it. */
static const char *joined(struct selection *selection, string_vector *parts, const struct variable_use *uses,
                          struct arena *arena)
{
    struct buffer text = {0};
    string_vector fillers = {0};
    VECTOR_SORT(parts, string_order);
    for (size_t i = 0; i < parts->count; i++)
        buffer_add(&text, parts->items[i]);
    for (; uses; uses = uses->next)
        if (uses->filler && strstr(buffer_text(&text), ARENA_JOIN(selection->arena, "${", uses->name)))
            ARENA_PUSH(selection->arena, &fillers, ARENA_JOIN(selection->arena, uses->name, "=", uses->filler));
    VECTOR_SORT_UNIQUE(&fillers, string_order);
    for (size_t i = 0; i < fillers.count; i++)
        buffer_add(&text, fillers.items[i]);
    return buffer_finish(&text, arena);
}

void routing_inputs_fill(struct routing_inputs *inputs, struct arena *arena, const struct release *release,
                         const char *chart_name)
{
    struct arena scratch = {0};
    struct selection selection = {&scratch, inputs};
    struct node values = !inputs->app_template_read ? release->values
                         : release->subchart        ? node_without(&scratch, &release->values, release->subchart)
                                                    : node_empty(NODE_NULL, release->mark);
    for (size_t i = 0; i < (node_length(&values) ? values.count : 1); i++)
        add_values(&selection, node_length(&values) ? &values.items[i] : &values, chart_name);
    /* A default counts even where this release overrides it, since the chart may be installed by hand too. */
    selection.values = release->folder && inputs->infers ? &release->folder->chart->defaults : NULL;
    for (enum source_topic topic = SOURCE_ROUTES; selection.values && topic < SOURCE_TOPICS; topic++)
        add_reads(&selection, topic, selection.parts[topic].count, "default ");
    if (!inputs->app_template_read || release->subchart)
        add_patches(&selection, node_get(release->settings, "postRenderers"));
    add_part(&selection, SOURCE_ROUTES, "valuesFiles",
             inputs->sources ? NULL : node_get(release->settings, "valuesFiles"));
    add_part(&selection, SOURCE_ROUTES, "namespace",
             inputs->templates_route ? node_get(release->settings, "namespace") : NULL);
    ARENA_PUSH(&scratch, &selection.parts[SOURCE_SERVICES],
               arena_format(&scratch, "release %s/%s of %s", release->namespace ? release->namespace : "",
                            release->name ? release->name : "", chart_name ? chart_name : ""));
    for (size_t topic = 0; topic < SOURCE_TOPICS; topic++)
        inputs->values[topic] = joined(&selection, &selection.parts[topic], release->uses, arena);
    string_vector found = inputs->hostnames;
    VECTOR_SORT_UNIQUE(&found, string_order);
    inputs->hostnames = (string_vector){0};
    for (size_t i = 0; i < found.count; i++)
        ARENA_PUSH(arena, &inputs->hostnames, arena_string(arena, found.items[i]));
    arena_free(&scratch);
}
