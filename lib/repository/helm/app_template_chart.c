#include "repository/helm/app_template_chart.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/kustomize/strategic_merge.h"
#include "yaml/node_edit.h"

enum { NAME_LENGTH_MAX = 63, IDENTIFIERS_SHOWN = 6 };

item_vector app_template_items(struct app_template *chart, const struct node *mapping)
{
    item_vector items = {0};
    for (size_t i = 0; i < node_pairs(mapping) && evaluation_spend(chart->evaluation, sizeof *mapping, mapping->mark);
         i++) {
        const struct node *key = node_key(mapping, i);
        if (!node_is_scalar(key))
            continue;
        chart->uncertain |=
            variable_find(node_get_text(key + 1, "enabled")) || (node_is_scalar(key + 1) && variable_find(key[1].text));
        if (key[1].type == NODE_MAPPING && values_enabled(key + 1))
            ARENA_PUSH(chart->arena, &items, key);
    }
    return items;
}

const char *app_template_text(const struct app_template *chart, const struct node *mapping, const char *key)
{
    return node_get_nonempty(mapping, key)
               ? release_expand(chart->evaluation, chart->release, node_get(mapping, key)).text
               : NULL;
}

static const char *shortened(struct arena *arena, const char *name)
{
    size_t length = strlen(name) < NAME_LENGTH_MAX || variable_find(name) ? strlen(name) : NAME_LENGTH_MAX;
    return arena_text(arena, name, length - (length && name[length - 1] == '-'));
}

static item_vector section_items(struct app_template *chart, const char *section)
{
    chart->uncertain |= variable_find(node_get_text(chart->values, section)) != NULL;
    return app_template_items(chart, node_get(chart->values, section));
}

void app_template_index(struct app_template *chart)
{
    const struct node *global = node_get(chart->values, "global");
    const char *release = chart->release->name, *part = app_template_text(chart, global, "nameOverride"),
               *full = app_template_text(chart, global, "fullnameOverride");
    chart->name = shortened(chart->arena, part ? part : release);
    full = full ? full : app_template_text(chart, chart->values, "fullnameOverride");
    if (!full)
        full = strstr(release, chart->name) ? release : arena_format(chart->arena, "%s-%s", release, chart->name);
    chart->full_name = shortened(chart->arena, full);
    chart->uncertain |= variable_find(node_get_text(global, "alwaysAppendIdentifierToResourceName")) != NULL;
    if (chart->newest >= CHART_VERSION(4, 0, 0))
        chart->routes = section_items(chart, "route");
    chart->services = section_items(chart, "service");
    chart->ingresses = section_items(chart, "ingress");
    chart->controllers = section_items(chart, "controllers");
}

static const char *with_suffix(struct arena *arena, const char *name, const char *suffix)
{
    const char *tail = suffix ? arena_format(arena, "-%s", suffix) : "";
    return text_ends(name, tail) ? name : arena_format(arena, "%s%s", name, tail);
}

static const char *version_3_name(const struct app_template *chart, const struct node *key, size_t count)
{
    const char *suffix = app_template_text(chart, key + 1, "nameOverride");
    if (!suffix && count > 1 && !node_true(node_get(key + 1, "primary")))
        suffix = key->text;
    return suffix && !text_equal(suffix, chart->full_name)
               ? arena_format(chart->arena, "%s-%s", chart->full_name, suffix)
               : chart->full_name;
}

const char *app_template_name(const struct app_template *chart, const struct node *key, const item_vector *items)
{
    if (chart->newest < CHART_VERSION(4, 0, 0))
        return version_3_name(chart, key, items->count);
    const char *name = chart->full_name, *prefix = app_template_text(chart, key + 1, "prefix"),
               *forced = app_template_text(chart, key + 1, "forceRename");
    if (prefix && !text_equal(prefix, name))
        name = arena_format(chart->arena, "%s-%s", prefix, name);
    bool always = node_true(node_at(chart->values, "global.alwaysAppendIdentifierToResourceName"));
    if (chart->newest < CHART_VERSION(4, 1, 0) ? items->count > 1
                                               : (items->count > 1 || always) && !text_equal(key->text, name))
        name = with_suffix(chart->arena, name, key->text);
    name = forced ? forced : with_suffix(chart->arena, name, app_template_text(chart, key + 1, "suffix"));
    return strpbrk(name, "${") ? name : text_lower(arena_string(chart->arena, name));
}

void app_template_fail(const struct app_template *chart, struct mark mark, const char *fix, const char *format, ...)
{
    if (chart->uncertain || (!chart->routes.count && !(chart->evaluation->cache.interests & INTEREST_INGRESS_ROUTING)))
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *headline = diagnostic_vformat(chart->arena, (struct diagnostic){0}, format, arguments).message;
    va_end(arguments);
    /* Fingerprinted: the key. */
    report_rule(chart->evaluation, RULE_INVALID_FIELD,
                (struct diagnostic){.level = LEVEL_WARNING,
                                    .severity = LEVEL_ERROR,
                                    .position.mark = mark,
                                    .key = arena_format(chart->arena, "app-template %s", chart->release->name),
                                    .fix = fix},
                "%s\nHelm then fails to install or upgrade release %s", headline, chart->release->name);
}

/* What to write for `field` instead of `word`, which may be NULL. */
static const char *identifier_fix(struct arena *arena, const char *field, const char *word, const char *section,
                                  const item_vector *items)
{
    struct spelling spelling = {.word = word};
    struct buffer list = {0};
    for (size_t i = 0; i < items->count; i++) {
        buffer_join_first(&list, i, IDENTIFIERS_SHOWN, items->items[i]->text);
        if (word)
            spelling_consider(&spelling, items->items[i]->text);
    }
    const char *all = buffer_finish(&list, arena);
    return !items->count ? arena_format(arena, "add an item to %s", section)
           : spelling.best || items->count == 1
               ? arena_format(arena, "write %s: %s", field, spelling.best ? spelling.best : all)
               : arena_format(arena, "set %s to one of %s", field, all);
}

const struct node *app_template_find(const struct app_template *chart, const struct node *reference, const char *field,
                                     const char *section, const item_vector *items)
{
    const char *word = app_template_text(chart, reference, field);
    bool has_variable = variable_find(word);
    if (!word && items->count == 1)
        return items->items[0];
    if (!evaluation_spend(chart->evaluation, items->count * MATCH_COST, reference->mark))
        return NULL;
    for (size_t i = 0; word && i < items->count; i++) {
        if (text_equal(items->items[i]->text, word))
            return items->items[i];
        has_variable |= variable_find(items->items[i]->text) != NULL;
    }
    if (has_variable)
        return NULL;
    struct mark mark = node_key_mark(reference, field);
    const char *fix = identifier_fix(chart->arena, field, word, section, items);
    if (!word)
        app_template_fail(chart, mark, fix, "%s is required, as %s has %zu enabled items", field, section,
                          items->count);
    else if (node_get(node_get(node_get(chart->values, section), word), "enabled"))
        app_template_fail(chart, mark, "enable it, or remove what refers to it", "%s.%.100s is disabled", section,
                          word);
    else
        app_template_fail(chart, mark, fix, "%s has no item with the identifier \"%.100s\"", section, word);
    return NULL;
}

/* The label helm.sh/chart is left out, so that a new version of the chart does not change every object. */
static struct node metadata_values(const struct app_template *chart, const struct node *key)
{
    struct arena *arena = chart->arena;
    struct node labels = node_set(arena, NULL, "app.kubernetes.io/name", node_string(chart->name, key->mark));
    labels = node_set(arena, &labels, "app.kubernetes.io/instance", node_string(chart->release->name, key->mark));
    labels = node_set(arena, &labels, "app.kubernetes.io/managed-by", node_string("Helm", key->mark));
    struct node metadata = node_set(arena, NULL, "labels", labels);
    const struct node *layers[] = {node_get(chart->values, "global"), key + 1};
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        struct node layer = node_empty(NODE_MAPPING, key->mark);
        layer = node_copy_field(arena, &layer, layers[i], "labels");
        layer = node_copy_field(arena, &layer, layers[i], "annotations");
        metadata = merge_values(arena, &metadata, &layer);
    }
    return metadata;
}

struct resource *app_template_add(struct app_template *chart, const char *api_version, const char *kind,
                                  const char *name, const struct node *key, struct node spec)
{
    struct node metadata = metadata_values(chart, key);
    struct resource made = release_route(chart->evaluation, chart->release, kind, name, key->mark, &metadata, spec);
    resource_update(&made, node_set(chart->arena, &made.root, "apiVersion", node_string(api_version, key->mark)));
    made.uncertain = chart->uncertain;
    chart->incomplete |= variable_find(name) != NULL;
    app_template_record_templates(chart, &made, key);
    ARENA_PUSH(chart->arena, chart->objects, made);
    return &chart->objects->items[chart->objects->count - 1];
}
