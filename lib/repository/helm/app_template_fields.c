/* What gwhost does with each field of app-template's values, and records for all that it does not evaluate. */
#include "repository/helm/app_template.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/helm/app_template_chart.h"
#include "repository/helm/local_chart.h"
#include "repository/helm/render_command.h"
#include "repository/helm/stated_routing.h"
#include "yaml/evidence.h"
#include "yaml/node_edit.h"

#define ITEM_FIELDS "enabled, forceRename, prefix, suffix, labels, annotations"

/* The top's nameOverride has no effect, as the chart sets the global one. The decoders check a rule's matches. */
static const struct field_row rows[] = {
    {"", "global, fullnameOverride, controllers, service, route, ingress, rawResources",
     "nameOverride, defaultPodOptionsStrategy, defaultPodOptions, serviceAccount, configMaps, configMapsFromFolder, "
     "secrets, secretsFromFolder, externalSecrets, defaultExternalSecretStoreRef, serviceMonitor, podMonitor, "
     "networkpolicies, persistence, rbac",
     "listenerSets, common"},
    {"global", "nameOverride, fullnameOverride, alwaysAppendIdentifierToResourceName, labels, annotations",
     "propagateGlobalMetadataToPods, createDefaultServiceAccount, templateEvaluation"},
    {"service", "*"},
    {"service.*",
     ITEM_FIELDS ", type=ClusterIP|NodePort|LoadBalancer|ExternalName, clusterIP, externalName, controller, "
                 "extraSelectorLabels, ports",
     "primary, loadBalancerIP, loadBalancerSourceRanges, loadBalancerClass, internalTrafficPolicy, "
     "externalTrafficPolicy, allocateLoadBalancerNodePorts, sessionAffinity, sessionAffinityConfig, externalIPs, "
     "publishNotReadyAddresses, ipFamilyPolicy, ipFamilies, trafficDistribution"},
    {"service.*.ports", "*"},
    {"service.*.ports.*", "enabled, primary, port, portRange, protocol=HTTP|HTTPS|TCP|UDP, targetPort, appProtocol",
     "nodePort"},
    {"service.*.ports.*.portRange", "start, end"},
    {"route", "*"},
    {"route.*", ITEM_FIELDS ", kind, namespaceOverride, referenceGrant, hostnames, parentRefs, rules"},
    {"route.*.referenceGrant", "enabled"},
    {"route.*.parentRefs", "group, kind, namespace, name, sectionName, port", .unevaluated = "identifier"},
    {"route.*.rules", "name, backendRefs, matches, filters, sessionPersistence, timeouts"},
    {"route.*.rules.backendRefs", "group, kind, namespace, name, identifier, port, weight"},
    {"ingress", "*"},
    {"ingress.*", ITEM_FIELDS ", className, defaultBackend, hosts, tls"},
    {"ingress.*.tls", "hosts, secretName"},
    {"ingress.*.hosts", "host, paths"},
    {"ingress.*.hosts.paths", "path, pathType, service"},
    {"ingress.*.hosts.paths.service", "name, identifier, port"},
    {0},
};

const struct field_table app_template_fields = {rows};

static void add_hostnames(const struct app_template *chart, const struct node *route, struct unknown *unknown)
{
    const struct node *hostnames = node_get(route, "hostnames");
    for (size_t i = 0; i < node_length(hostnames); i++)
        if (node_is_scalar(&hostnames->items[i]))
            ARENA_PUSH(chart->arena, &unknown->hostnames,
                       release_expand(chart->evaluation, chart->release, &hostnames->items[i]).text);
}

/* `what` is part of stored fingerprints. `route` is the item of `route` that is all it can affect, or NULL. */
static void record(struct app_template *chart, struct unknown unknown, const struct node *route, struct mark mark,
                   const char *what, const char *headline, const char *reason)
{
    const struct release *release = chart->release;
    if (!chart->stated) {
        struct render_command command = render_command_of(chart->evaluation, release, true);
        const char *name = release->folder && release->folder->chart ? release->folder->chart->name : "app-template";
        chart->stated = ARENA_MAKE(chart->arena, struct stated_routing, .release = release, .chart_name = name,
                                   .command = command.text, .hint = command.hint);
    }
    unknown.stated = chart->stated;
    unknown.release = release->name;
    unknown.namespace = release->namespace;
    add_hostnames(chart, route, &unknown);
    report_unrendered(chart->evaluation, unknown,
                      (struct diagnostic){.position.mark = mark,
                                          .key = arena_format(chart->arena, "app-template %s %s", release->name, what)},
                      "%s\n%s release %s", headline, reason, release->name);
}

struct field_report {
    struct app_template *chart;
    const struct node *route; /* the item that is being examined, or NULL */
    unsigned evidence;
};

static void record_field(void *context, const char *path, const struct node *key)
{
    const struct field_report *report = context;
    struct app_template *chart = report->chart;
    if (node_is_scalar(key + 1) && variable_find(key[1].text) &&
        field_classify(&app_template_fields, path, NULL) == FIELD_EVALUATED)
        return;
    chart->uncertain = true;
    unsigned evidence = report->evidence | (text_equal(path, "listenerSets") ? EVIDENCE_GATEWAY_API : 0U);
    record(chart, (struct unknown){.cause = UNKNOWN_FIELD, .evidence = evidence, .inputs = key + 1}, report->route,
           key->mark, arena_format(chart->arena, "field %s", path),
           arena_format(chart->arena, "%.100s of app-template is not evaluated", path), "it may change the objects of");
}

/* Items that are disabled make nothing, whatever fields they have. */
static void record_items(struct app_template *chart, const char *section, const item_vector *items, unsigned evidence)
{
    for (size_t i = 0; i < items->count; i++) {
        const struct node *key = items->items[i];
        struct node values = node_set(chart->arena, NULL, section, node_put(chart->arena, NULL, *key, key[1]));
        struct field_report report = {chart, items == &chart->routes ? key + 1 : NULL, evidence};
        fields_visit_unevaluated(&app_template_fields, &values, record_field, &report);
    }
}

/* Since version 5, the object is under `manifest`. One that cannot affect routing needs no record. */
static void record_raw_resource(struct app_template *chart, const struct node *key)
{
    const struct node *object = node_get(key + 1, "manifest") ? node_get(key + 1, "manifest") : key + 1;
    const struct node *body = object == key + 1 ? node_get(object, "spec") : object;
    const char *name = node_get_nonempty(object, "kind"), *api_version = node_get_nonempty(object, "apiVersion");
    enum kind kind = node_kind(object);
    bool secret = kind == KIND_SECRET || kind == KIND_EXTERNAL_SECRET || kind == KIND_SEALED_SECRET;
    if (name && api_version && !variable_find(name) && !variable_find(api_version) &&
        (kind == KIND_OTHER || kind == KIND_CONFIG_MAP || secret) && !node_is_policy(body, api_version) &&
        !node_evidence(key + 1))
        return;
    chart->incomplete = true;
    unsigned evidence = kind_has(kind, TRAIT_GATEWAY_API) ? EVIDENCE_GATEWAY_API
                        : kind == KIND_INGRESS            ? EVIDENCE_INGRESS
                                                          : 0U;
    struct unknown unknown = {.cause = UNKNOWN_FIELD, .evidence = evidence, .inputs = key + 1};
    const char *namespace = app_template_text(chart, node_get(object, "metadata"), "namespace");
    unknown.gateway.possible = kind_has_listeners(kind);
    unknown.gateway.namespace = namespace ? namespace : chart->release->namespace;
    record(chart, unknown, node_get(body, "spec"), key->mark, arena_format(chart->arena, "rawResources.%s", key->text),
           arena_format(chart->arena, "the %.40s in rawResources.%.100s is not rendered", name ? name : "object",
                        key->text),
           "it is part of");
}

/* Any of the values may mean something else there, but those of the pods hardly concern routing. */
static void record_version(struct app_template *chart)
{
    static const char *const sections[] = {"global", "fullnameOverride", "service", "route", "ingress"};
    const struct release *release = chart->release;
    struct node inputs = node_set(chart->arena, NULL, "version", node_string(release->version, release->mark));
    for (size_t i = 0; i < COUNT_OF(sections); i++)
        inputs = node_copy_field(chart->arena, &inputs, chart->values, sections[i]);
    unsigned evidence =
        (chart->routes.count ? EVIDENCE_GATEWAY_API : 0U) | (chart->ingresses.count ? EVIDENCE_INGRESS : 0U);
    chart->uncertain = true;
    record(chart, (struct unknown){.cause = UNKNOWN_CHART, .evidence = evidence, .incidental = true, .inputs = &inputs},
           NULL, release->mark, "version",
           arena_format(chart->arena, "app-template %.40s is newer than gwhost knows", release->version),
           arena_format(chart->arena, "version %d is assumed for", NEWEST_MAJOR_COMPARED));
}

void app_template_record_values(struct app_template *chart)
{
    struct node top = node_without(chart->arena, chart->values, "service");
    top = node_without(chart->arena, &top, "route");
    top = node_without(chart->arena, &top, "ingress");
    fields_visit_unevaluated(&app_template_fields, &top, record_field, &(struct field_report){chart});
    record_items(chart, "service", &chart->services, 0);
    record_items(chart, "route", &chart->routes, EVIDENCE_GATEWAY_API);
    record_items(chart, "ingress", &chart->ingresses, EVIDENCE_INGRESS);
    item_vector raw = app_template_items(chart, node_get(chart->values, "rawResources"));
    for (size_t i = 0; i < raw.count; i++)
        record_raw_resource(chart, raw.items[i]);
    if (chart->oldest >= CHART_VERSION(NEWEST_MAJOR_COMPARED + 1, 0, 0))
        record_version(chart);
}

struct template_search {
    const struct app_template *chart;
    struct mark first;
    struct node read; /* the values that the text reads, by its actions */
    bool reads_any;
};

static bool find_templates(void *context, struct node *scalar)
{
    struct template_search *search = context;
    const struct app_template *chart = search->chart;
    char action[VARIABLE_MAX];
    for (const char *next = scalar->text; (next = strstr(next, "{{")); next += 2) {
        search->first = search->first.line ? search->first : scalar->mark;
        const char *path = template_action(next, action) ? action + strspn(action, "$ ") : "";
        const struct node *value =
            text_starts(path, ".Values.") ? node_at(chart->values, path + strlen(".Values.")) : NULL;
        search->reads_any |= !value;
        if (search->reads_any || !evaluation_spend(chart->evaluation, search->read.count * sizeof *value, scalar->mark))
            break;
        search->read = node_append(chart->arena, &search->read, *value);
    }
    return false;
}

/* Template text in labels and annotations is common, and is mostly for other programs. It stays a variable. */
void app_template_record_templates(struct app_template *chart, struct resource *object, const struct node *key)
{
    struct arena *arena = chart->arena;
    struct template_search search = {chart, .read = node_empty(NODE_SEQUENCE, key->mark)};
    struct node inputs = node_set(arena, NULL, "name", node_string(object->name, key->mark));
    inputs = node_copy_field(arena, &inputs, &object->root, "spec");
    inputs = node_copy_field(arena, &inputs, key + 1, "namespaceOverride");
    inputs = release_expand(chart->evaluation, chart->release, &inputs);
    node_rewrite(arena, &inputs, find_templates, &search);
    if (!search.first.line)
        return;
    object->uncertain = true;
    inputs = node_set(arena, &inputs, "values", search.reads_any ? *chart->values : search.read);
    unsigned evidence = object->kind == KIND_SERVICE   ? 0U
                        : object->kind == KIND_INGRESS ? EVIDENCE_INGRESS
                                                       : EVIDENCE_GATEWAY_API;
    record(chart, (struct unknown){.cause = UNKNOWN_CHART, .evidence = evidence, .inputs = &inputs},
           kind_is_route(object->kind) ? key + 1 : NULL, search.first,
           arena_format(arena, "template %s %s", object->kind_name, key->text), "this template text is not rendered",
           arena_format(arena, "it is in the %s %.100s of", object->kind_name, key->text));
}
