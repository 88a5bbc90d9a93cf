#include "manifest/stated_records.h"

#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/gateway/gateway.h"
#include "manifest/gateway/route.h"
#include "repository/helm/release.h"
#include "repository/helm/routing_inputs.h"
#include "repository/helm/stated_routing.h"
#include "repository/hidden_objects.h"
#include "yaml/canonical.h"
#include "yaml/node_edit.h"

bool stated_record_possible(const struct document *document)
{
    static const char *const words[] = {"parentRef", "gatewayRef", "hostnames", "listeners",
                                        "Route",     "route",      "Gateway"};
    if (!list_has("HelmRelease, Application, ApplicationSet, ResourceSet", document->summary.kind))
        return false;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (document_contains(document, words[i]))
            return true;
    return false;
}

/* A policy only refers to Routes. An object that targets a workload, as Flagger's Canary does, may make them. */
static bool may_be_for_operator(const struct node *root, const char *kind, const char *api_version)
{
    const char *target = node_nonempty_at(root, "spec.targetRef.kind");
    return group_may_have_policies(api_version) && !text_ends(kind, "ResourceDefinition") &&
           !text_starts(api_version, "kustomize.config.k8s.io/") &&
           (!node_is_policy(root, api_version) || (target && list_has("Deployment, DaemonSet, StatefulSet", target)));
}

/* The namespace into which it puts what it makes, or NULL. */
static const char *target_namespace(const struct node *root)
{
    static const char *const paths[] = {"spec.targetNamespace", "spec.destination.namespace", "metadata.namespace"};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (node_nonempty_at(root, paths[i]))
            return node_nonempty_at(root, paths[i]);
    return NULL;
}

static struct stated_routing find_in_object(struct arena *arena, const struct node *root, enum kind kind)
{
    const struct node *spec = node_get(root, "spec");
    if (kind == KIND_HELM_RELEASE)
        return stated_routing_find(arena, node_get(spec, "values"), NULL, node_nonempty_at(spec, "chart.spec.chart"));
    struct node body = node_without(arena, root, "metadata"); /* OpenShift's Template has no spec */
    return stated_routing_find(arena, &body, node_get(&body, "status"), NULL);
}

/* With the variables of the command line filled in. The nodes of a file are not kept, so `inputs` becomes text. */
static void keep_for_comparison(const struct decode_context *context, struct node root, enum kind kind,
                                struct unknown *unknown)
{
    struct arena *arena = context->arena;
    const struct variable_use *uses = decoder_start(context, kind, &root, NULL).object.origin->uses;
    const struct node *spec = node_get(&root, "spec");
    struct node body = node_without(arena, &root, "metadata");
    struct buffer text = {0};
    body = node_without(arena, &body, "status");
    body = node_without(arena, &body, "apiVersion");
    node_add_canonical(&text, &body);
    struct node inputs = node_string(buffer_finish(&text, arena), root.mark);
    unknown->inputs = arena_duplicate(arena, &inputs, sizeof inputs);
    struct release release = {unknown->stated->owner, .namespace = unknown->namespace, .uses = uses,
                              .settings = kind == KIND_HELM_RELEASE ? spec : NULL};
    const struct node *values = kind == KIND_HELM_RELEASE ? node_get(spec, "values") : &body;
    release.values = values ? *values : node_empty(NODE_NULL, root.mark);
    struct routing_inputs *compared = unknown->stated->compared =
        ARENA_MAKE(arena, struct routing_inputs, .mark = root.mark);
    routing_inputs_fill(compared, arena, &release,
                        kind == KIND_HELM_RELEASE ? node_nonempty_at(spec, "chart.spec.chart") : NULL);
    if (unknown->cause == UNKNOWN_GENERATOR) { /* its parameters may be filled in anywhere */
        struct node whole = node_for_routing(arena, &release.values, false);
        node_add_canonical(&text, &whole);
        compared->values[SOURCE_ROUTES] = buffer_finish(&text, arena);
    }
}

/* In a repository, the objects of Flux and Argo CD are evaluated instead. */
void stated_record_add_object(const struct decode_context *context, const struct node *root, const char *kind,
                              const char *api_version)
{
    struct arena *arena = context->arena;
    enum kind known = kind_identify(kind, api_version);
    bool release = known == KIND_HELM_RELEASE || known == KIND_APPLICATION,
         generator = known == KIND_APPLICATION_SET || known == KIND_RESOURCE_SET;
    if (context->options->raw ||
        (release || generator ? context->origin->source_map != NULL
                              : known != KIND_OTHER || !(context->options->for_lint || context->options->compare) ||
                                    !may_be_for_operator(root, kind, api_version)))
        return;
    struct stated_routing stated = find_in_object(arena, root, known);
    bool evidence = stated_routing_evidence(&stated) & EVIDENCE_GATEWAY_API;
    if (!evidence && !context->options->compare)
        return;
    const char *name = node_nonempty_at(root, "metadata.name"),
               *namespace = node_nonempty_at(root, "metadata.namespace");
    struct unknown unknown = {.cause = release     ? UNKNOWN_CHART
                                       : generator ? UNKNOWN_GENERATOR
                                                   : UNKNOWN_OPERATOR,
                              .namespace = arena_string(arena, target_namespace(root)),
                              .routine = true};
    stated.owner = arena_string(arena, name ? name : UNNAMED);
    unknown.release = release ? stated.owner : NULL;
    unknown_add_stated(arena, &unknown, &stated);
    if (context->options->compare)
        keep_for_comparison(context, *root, known, &unknown);
    if (!evidence && !release && !unknown.stated->compared->states_routing)
        return;
    unknown.evidence = evidence ? unknown.evidence : 0; /* gwhost-diff compares more than is reported */
    const char *id = ARENA_JOIN(arena, kind, "/", namespace ? namespace : "", namespace ? "/" : "", stated.owner);
    struct diagnostic record = {
        RULE_NOT_RENDERED,
        .position = {context->origin, node_key_mark(root, "kind")},
        .fix = release || generator ? "name the directory instead of the file, or pipe in the rendered manifests"
                                    : "to check what it makes, add those objects from the cluster to the input",
        .unknown = arena_duplicate(arena, &unknown, sizeof unknown),
        .object_id = id,
        .ignored = arena_string(arena, node_get_text(node_at(root, "metadata.annotations"), IGNORE_ANNOTATION)),
        .key = "routes"};
    diagnostic_add(&context->loaded->diagnostics, arena, record, "%s is not evaluated\nit has %s%s", id,
                   evidence ? stated_routing_describe(arena, &stated) : "values that may make a Route or an Ingress",
                   release || generator ? ", but files and standard input are taken as already rendered" : "");
}

void stated_record_add_release(const struct decode_context *context, const struct release *release,
                               const struct node *root)
{
    if (!release || !release->record)
        return;
    struct diagnostic record = *release->record;
    struct release deployed = release_updated(release, root);
    struct unknown *unknown = record.unknown = arena_duplicate(context->arena, record.unknown, sizeof *unknown);
    if (text_compare(unknown->gateway.namespace, unknown->namespace) == 0)
        unknown->gateway.namespace = deployed.namespace;
    unknown->namespace = deployed.namespace;
    if (context->options->compare) { /* Kustomize and Flux may have changed these since */
        struct node inputs = node_set(context->arena, unknown->inputs, "deployed", *root);
        unknown->inputs = arena_duplicate(context->arena, &inputs, sizeof inputs);
        struct stated_routing *stated = unknown->stated =
            arena_duplicate(context->arena, unknown->stated, sizeof *stated);
        stated->compared = arena_duplicate(context->arena, stated->compared, sizeof *stated->compared);
        stated->compared->mark = root->mark;
        struct node filled = *root;
        const struct variable_use *uses = decoder_start(context, KIND_CHART, &filled, NULL).object.origin->uses;
        deployed = release_updated(release, &filled);
        deployed.uses = uses ? uses : release->uses;
        routing_inputs_fill(stated->compared, context->arena, &deployed, stated->chart_name);
    }
    record.position.origin = context->origin;
    record.related.origin = record.related_message ? context->origin : NULL;
    VECTOR_PUSH(&context->loaded->diagnostics, record);
}

static const char *chart_key(struct arena *arena, uint16_t cluster, const char *chart)
{
    return cluster ? arena_format(arena, "%s/%u", chart, (unsigned)cluster) : chart;
}

void rendered_charts_add(struct map *charts, struct arena *arena, uint16_t cluster, const char *helm_template)
{
    size_t length = strcspn(helm_template, "/");
    if (!helm_template[length])
        return;
    struct arena earlier = *arena;
    const char *key = chart_key(arena, cluster, arena_text(arena, helm_template, length));
    if (map_get(charts, key))
        arena_rewind(arena, &earlier);
    else
        *map_slot(charts, key) = charts;
}

/* What the input has. A key is a sort of fact and its words; its value lists the clusters in which it holds. */
struct facts {
    struct arena arena;
    struct map by_key;
    bool by_owner, by_mention; /* which of them are needed */
};

struct fact_clusters {
    uint16_t cluster;
    struct fact_clusters *next;
};

static void add_fact(struct facts *facts, const struct object *object, const char *sort, const char *first,
                     const char *second)
{
    void **slot = map_slot(&facts->by_key, ARENA_JOIN(&facts->arena, sort, " ", first, " ", second));
    struct fact_clusters *last = *slot;
    if (!last || last->cluster != object->origin->cluster)
        *slot = ARENA_MAKE(&facts->arena, struct fact_clusters, object->origin->cluster, last);
}

static bool has_fact(struct facts *facts, uint16_t cluster, const char *sort, const char *first, const char *second)
{
    for (const struct fact_clusters *each =
             map_get(&facts->by_key, ARENA_JOIN(&facts->arena, sort, " ", first, " ", second));
         each; each = each->next)
        if (!cluster || !each->cluster || each->cluster == cluster)
            return true;
    return false;
}

/* A fact about an object that a release or an operator may have made. It is found with or without its namespace. */
static void add_made(struct facts *facts, const struct object *object, const char *sort, const char *word)
{
    if (!facts->by_owner || object->origin->from_chart)
        return;
    add_fact(facts, object, sort, "", word);
    add_fact(facts, object, sort, object->namespace_assumed ? "*" : object->namespace, word);
}

static bool has_made(struct facts *facts, const struct diagnostic *record, const char *sort, const char *word)
{
    const char *namespace = record->unknown->namespace;
    uint16_t cluster = record->position.origin->cluster;
    return has_fact(facts, cluster, sort, namespace ? namespace : "", word) ||
           has_fact(facts, cluster, sort, "*", word);
}

static void add_object_facts(struct facts *facts, const struct object *object)
{
    bool route = kind_is_route(object->kind);
    if (!route && !kind_has_listeners(object->kind))
        return;
    /* Charts and operators put the owner's name first. */
    for (size_t length = 1; facts->by_owner && object->name[length - 1] && length < NAME_LENGTH_MAX; length++)
        if (!object->name[length] || object->name[length] == '-')
            add_made(facts, object, route ? "route" : "listeners", arena_text(&facts->arena, object->name, length));
    if (facts->by_mention && !route) {
        add_fact(facts, object, "gateway", "", object->name);
        add_fact(facts, object, "gateway", "", object_key(object));
    }
    for (size_t i = 0; !object->fault && route && i < ((const struct route *)object)->hostname_count; i++) {
        const char *name = ((const struct route *)object)->hostnames[i].name.text;
        add_made(facts, object, "hostname", name);
        if (facts->by_mention)
            add_fact(facts, object, "served", "", name);
    }
    for (size_t i = 0; !object->fault && !route && i < ((const struct listener_owner *)object)->listener_count; i++) {
        const char *name = ((const struct listener_owner *)object)->listeners[i].hostname.text;
        if (name)
            add_made(facts, object, "listener hostname", name);
        if (name && facts->by_mention)
            add_fact(facts, object, "covered", "", name);
    }
}

/* Whether the fact holds for the name or for a wildcard above it. An unset hostname says nothing about any name. */
static bool has_hostname_fact(struct facts *facts, uint16_t cluster, const char *sort, const char *name)
{
    bool found = has_fact(facts, cluster, sort, "", name);
    for (const char *dot = name; !found && (dot = strchr(dot, '.')); dot++)
        found = has_fact(facts, cluster, sort, "", ARENA_JOIN(&facts->arena, "*", dot));
    return found;
}

static void add_mention_evidence(struct facts *facts, struct diagnostic *record, struct arena *arena)
{
    struct unknown *unknown = record->unknown;
    const struct stated_routing *stated = unknown->stated;
    uint16_t cluster = record->position.origin->cluster;
    const char *reason = NULL, *old;
    for (size_t i = 0; !reason && i < stated->mentioned_gateways.count; i++)
        if (has_fact(facts, cluster, "gateway", "", stated->mentioned_gateways.items[i]))
            reason = arena_format(arena, "Gateway %s", stated->mentioned_gateways.items[i]);
    for (size_t i = 0; !reason && i < stated->mentioned_hosts.count; i++) {
        const char *name = stated->mentioned_hosts.items[i];
        if (strlen(name) < NAME_LENGTH_MAX && !strpbrk(name, "@/: ") &&
            has_hostname_fact(facts, cluster, "covered", name) && !has_hostname_fact(facts, cluster, "served", name))
            reason = arena_format(arena, "%s, which a listener covers and no Route serves", name);
    }
    if (!reason)
        return;
    unknown = record->unknown = arena_duplicate(arena, unknown, sizeof *unknown);
    unknown->evidence |= EVIDENCE_GATEWAY_API;
    *record =
        diagnostic_format(arena, *record, "%s\nits values name %s", diagnostic_headline(arena, record, &old), reason);
}

/* By all the hostnames that it states, or else by its name. */
static bool has_what_it_makes(struct facts *facts, const struct diagnostic *record)
{
    const struct stated_routing *stated = record->unknown->stated;
    const char *owner = stated->owner ? stated->owner : record->unknown->release;
    if (!owner)
        return false;
    size_t literal = 0, found = 0;
    for (size_t i = 0; i < stated->hostnames.count; i++) {
        const char *name = stated->hostnames.items[i];
        literal += !variable_find(name);
        found += !variable_find(name) && (has_made(facts, record, "hostname", name) ||
                                          (stated->listeners && has_made(facts, record, "listener hostname", name)));
    }
    if (literal)
        return found == literal;
    if (stated->listeners)
        return has_made(facts, record, "listeners", stated->gateway_name ? stated->gateway_name : owner);
    return has_made(facts, record, "route", owner);
}

static bool chart_is_rendered(const struct diagnostic *record, const struct map *rendered_charts, struct arena *arena)
{
    const char *chart = record->unknown->stated->chart_name;
    return chart && rendered_charts->count &&
           (map_get(rendered_charts, chart) ||
            map_get(rendered_charts, chart_key(arena, record->position.origin->cluster, chart)));
}

/* For each chart, its only release or, without one, its file; or an empty text if it has several. */
static void find_only_releases(const diagnostic_vector *diagnostics, struct map *by_chart, struct arena *arena)
{
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct unknown *unknown = diagnostics->items[i].unknown;
        if (!unknown || !unknown->stated || !unknown->stated->chart_name)
            continue;
        char *id = unknown->release
                       ? arena_format(arena, "%s/%s", unknown->namespace ? unknown->namespace : "", unknown->release)
                       : arena_string(arena, position_resolve(diagnostics->items[i].position).origin->file);
        void **slot = map_slot(by_chart, unknown->stated->chart_name);
        *slot = !*slot || text_equal(*slot, id) ? id : arena_string(arena, "");
    }
}

/* The rendered objects belong to one cluster, and would give false errors against the Gateways of the others. */
static const char *remedy(const struct diagnostic *record, const struct clusters *clusters, struct arena *arena)
{
    const struct stated_routing *stated = record->unknown->stated;
    uint16_t cluster = clusters->separate ? record->position.origin->cluster : 0;
    return arena_format(arena, "to check it%s%s%s, run: %s%s%s", stated->hint ? " (" : "",
                        stated->hint ? stated->hint : "", stated->hint ? ")" : "", stated->command,
                        cluster ? " --cluster " : "",
                        cluster ? shell_quote(arena, clusters->names.items[cluster - 1]) : "");
}

static const char *release_key(struct arena *arena, const struct release *release, const struct origin *origin)
{
    return arena_format(arena, "%p %u", (const void *)release, (unsigned)origin->cluster);
}

static void drop_inferred(object_vector *objects, const struct map *replaced, struct arena *arena)
{
    size_t kept = 0;
    for (size_t i = 0; i < objects->count; i++) {
        const struct origin *origin = objects->items[i]->origin;
        if (!origin->inferred || !map_get(replaced, release_key(arena, origin->release, origin)))
            objects->items[kept++] = objects->items[i];
    }
    objects->count = kept;
}

static const char *line_key(struct arena *arena, const struct origin *origin, struct mark mark)
{
    return arena_format(arena, "%s:%lu:%lu", origin->file, (unsigned long)mark.line, (unsigned long)mark.column);
}

/* The record of an operator's object says all that the note about a Route inside it would. */
static void drop_notes_of_held_objects(diagnostic_vector *diagnostics, struct arena *arena)
{
    struct map recorded = {0};
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct diagnostic *record = &diagnostics->items[i];
        if (record->unknown && record->unknown->cause == UNKNOWN_OPERATOR)
            *map_slot(&recorded, line_key(arena, record->position.origin, record->position.mark)) = &recorded;
    }
    VECTOR_KEEP(diagnostics, i,
                !hidden_object_is_held(&diagnostics->items[i]) ||
                    !map_get(&recorded, line_key(arena, diagnostics->items[i].position.origin,
                                                 diagnostics->items[i].related.mark)));
    map_free(&recorded);
}

void stated_records_resolve(struct load_result *loaded, const struct map *rendered_charts,
                            const struct clusters *clusters, struct arena *arena)
{
    diagnostic_vector *diagnostics = &loaded->diagnostics;
    struct facts facts = {.by_owner = false};
    struct map only_releases = {0}, replaced = {0};
    drop_notes_of_held_objects(diagnostics, &facts.arena);
    for (size_t i = 0; i < diagnostics->count; i++) {
        const struct stated_routing *stated =
            diagnostics->items[i].unknown ? diagnostics->items[i].unknown->stated : NULL;
        facts.by_owner |= stated && (stated->owner || rendered_charts->count);
        facts.by_mention |=
            stated && !stated->owner && (stated->mentioned_gateways.count || stated->mentioned_hosts.count);
    }
    for (size_t i = 0; (facts.by_owner || facts.by_mention) && i < loaded->objects.count; i++)
        add_object_facts(&facts, loaded->objects.items[i]);
    if (rendered_charts->count)
        find_only_releases(diagnostics, &only_releases, &facts.arena);
    size_t kept = 0;
    for (size_t i = 0; i < diagnostics->count; i++) {
        struct diagnostic record = diagnostics->items[i];
        const struct stated_routing *stated = record.unknown ? record.unknown->stated : NULL;
        if (stated && stated->owner && has_what_it_makes(&facts, &record)) {
            record.unknown->evidence = 0; /* for gwhost-diff, an edit to it may still change what it makes */
            if (stated->compared)
                diagnostics->items[kept++] = record;
            continue;
        }
        if (stated && chart_is_rendered(&record, rendered_charts, &facts.arena) &&
            (*(const char *)map_get(&only_releases, stated->chart_name) || has_what_it_makes(&facts, &record))) {
            *map_slot(&replaced, release_key(&facts.arena, stated->release, record.position.origin)) = &replaced;
            continue;
        }
        if (stated && stated->release)
            record.ignored = node_get_text(stated->release->annotations, IGNORE_ANNOTATION);
        if (stated && stated->command)
            record.fix = remedy(&record, clusters, arena);
        if (stated && !(record.unknown->evidence & EVIDENCE_GATEWAY_API))
            add_mention_evidence(&facts, &record, arena);
        diagnostics->items[kept++] = record;
    }
    diagnostics->count = kept;
    if (replaced.count)
        drop_inferred(&loaded->objects, &replaced, &facts.arena);
    map_free(&only_releases);
    map_free(&replaced);
    map_free(&facts.by_key);
    arena_free(&facts.arena);
}
