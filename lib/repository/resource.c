#include "repository/resource.h"

#include "base/text.h"
#include "repository/file_without_objects.h"
#include "yaml/node_edit.h"

/* Aliased nodes are shared, but the objects that are decoded from them are not. */
enum { ALIASED_NODE_COST = 64 };

static const char *text_or_empty(const struct node *mapping, const char *key)
{
    const char *text = node_get_text(mapping, key);
    return text ? text : "";
}

void resource_update(struct resource *resource, struct node root)
{
    const struct node *metadata = node_get(&root, "metadata");
    resource->root = root;
    resource->api_version = text_or_empty(&root, "apiVersion");
    resource->name = text_or_empty(metadata, "name");
    resource->namespace = text_or_empty(metadata, "namespace");
    if (resource->kind == KIND_CHART)
        return;
    resource->kind_name = text_or_empty(&root, "kind");
    resource->kind = kind_identify(*resource->kind_name ? resource->kind_name : NULL,
                                   *resource->api_version ? resource->api_version : NULL);
    resource->secret |= text_equal(resource->kind_name, "Secret");
    if (resource->secret) /* as any other kind, its values would be read and printed */
        resource->kind = text_equal(resource->kind_name, "Secret") ? resource->kind : KIND_OTHER;
    else if (resource->kind == KIND_OTHER && resource->document && resource->document->marked_as == KIND_ROUTE_HINT)
        resource->kind = KIND_ROUTE_HINT;
    else if (resource->kind == KIND_OTHER && node_is_policy(&root, resource->api_version))
        resource->kind = KIND_POLICY;
}

enum kind node_kind(const struct node *object)
{
    return kind_identify(node_get_text(object, "kind"), node_get_text(object, "apiVersion"));
}

bool node_is_policy(const struct node *object, const char *api_version)
{
    return group_may_have_policies(api_version) &&
           (node_at(object, "spec.targetRefs") || node_at(object, "spec.targetRef"));
}

void resource_save_id(struct evaluation *evaluation, struct resource *resource)
{
    const struct former_id *last = resource->former_ids;
    if (!last || last->name != resource->name || last->namespace != resource->namespace)
        resource->former_ids =
            ARENA_MAKE(evaluation->arena, struct former_id, resource->name, resource->namespace, last);
}

void resource_rename(struct evaluation *evaluation, struct resource *resource, const char *field, struct node value)
{
    const struct node *metadata = node_get(&resource->root, "metadata");
    if (!node_pairs(metadata))
        return;
    resource_save_id(evaluation, resource);
    resource_update(resource, node_set(evaluation->arena, &resource->root, "metadata",
                                       node_set(evaluation->arena, metadata, field, value)));
}

bool resource_is_auxiliary(const struct resource *resource)
{
    if (!kind_is_always_parsed(resource->kind))
        return resource->kind != KIND_OTHER || resource->only_compared;
    enum kind marked = resource->document ? resource->document->marked_as : KIND_OTHER;
    return !kind_is_primary(resource->kind) && (marked == KIND_ROUTE_HINT || marked == KIND_CONFIG_MAP);
}

bool resource_is_gateway_api(const struct resource *resource)
{
    return kind_has(resource->kind, TRAIT_GATEWAY_API) && !text_starts(resource->api_version, RETIRED_GROUP "/");
}

const char *resource_id(struct arena *arena, const struct resource *resource)
{
    bool namespaced = *resource->namespace && kind_has(kind_find(resource->kind_name), TRAIT_NAMESPACED);
    return arena_format(arena, "%s/%s%s%s", resource->kind_name, namespaced ? resource->namespace : "",
                        namespaced ? "/" : "", resource->name);
}

/* Kustomize knows the scope of Kubernetes' own kinds only, and takes all others to have a namespace. */
const char *namespace_effective(const char *kind, const char *namespace)
{
    return text_equal(kind, "Namespace") ? "_non_namespaceable_" : *namespace ? namespace : "default";
}

struct resource resource_unknown(struct evaluation *evaluation, struct mark mark)
{
    struct resource chart = {.kind = KIND_CHART, .kind_name = kind_name(KIND_CHART), .from_chart = true};
    resource_update(&chart, node_set_at(evaluation->arena, NULL, "metadata.name", node_string("", mark)));
    return chart;
}

void resources_mark_uncertain(resource_vector *resources)
{
    for (size_t i = 0; i < resources->count; i++)
        resources->items[i].uncertain = true;
}

/* `list` is the List that the node is an item of, or NULL. */
static void add_node(struct evaluation *evaluation, resource_vector *resources, const struct parsed_document *document,
                     struct node node, const struct node *list)
{
    const char *list_kind = list ? node_get_text(list, "kind") : NULL;
    if (list_kind && !text_equal(list_kind, "List") && !node_get(&node, "kind")) { /* as the API server writes items */
        const char *kind = arena_text(evaluation->arena, list_kind, strlen(list_kind) - strlen("List"));
        node = node_set(evaluation->arena, &node, "kind", node_string(kind, node.mark));
        node = node_get(&node, "apiVersion") ? node : node_copy_field(evaluation->arena, &node, list, "apiVersion");
    }
    const char *kind = node_get_text(&node, "kind");
    const struct node *items = node.type == NODE_SEQUENCE         ? &node
                               : !kind || text_ends(kind, "List") ? node_get(&node, "items")
                                                                  : NULL;
    for (size_t i = 0; items && i < node_length(items) && !evaluation->stopped; i++)
        add_node(evaluation, resources, document, items->items[i], &node);
    struct resource resource = {.document = document};
    resource_update(&resource, node);
    const struct map *wanted = &evaluation->cache.wanted;
    resource.only_compared = resource.kind == KIND_OTHER && !resource.secret && !items && kind &&
                             evaluation->cache.interests & INTEREST_CONTENTS &&
                             kind_may_be_named(kind, resource.api_version);
    if ((resource.kind != KIND_OTHER || resource.only_compared ||
         (kind && !items && (map_get(wanted, kind) || map_get(wanted, "")))) &&
        evaluation_spend(evaluation, OBJECT_COST, node.mark))
        ARENA_PUSH(evaluation->arena, resources, resource);
}

/* A template that nothing deploys is input for another program, and so no mistake. */
static void report_broken(struct evaluation *evaluation, struct file_entry *file,
                          const struct parsed_document *document, bool referenced)
{
    struct parse_error error = document->error;
    if (!error.message)
        error = syntax_explain_template(document->parsed.unrendered);
    struct diagnostic fields = {.position.mark = error.mark, .fix = error.fix};
    if (error.limit) {
        evaluation_stop(evaluation, error.mark, error.message, error.fix);
    } else if (!referenced && (document->templated || !document->error.message)) {
        fields.fix = "to check it, fill it in and pipe the result to gwhost";
        report_unrendered(evaluation, unknown_file(evaluation, UNKNOWN_TEMPLATE, file), fields,
                          "this file is a template, which is not evaluated");
    } else if (document->gateway_api) {
        fields.level = LEVEL_ERROR;
        report_rule(evaluation, RULE_SYNTAX, fields, "%s", error.message);
    } else {
        fields.severity = referenced ? LEVEL_ERROR : LEVEL_WARNING;
        report_invalid(evaluation, fields, "%s", error.message)->outcome = "this object is left out";
    }
}

/* Files that were joined without "---" parse as one object, with the keys of the first. */
static bool report_joined(struct evaluation *evaluation, const struct parsed_document *document)
{
    const struct repeat *joint = repeats_find_joined_objects(document->parsed.repeats, document->parsed.repeat_count);
    if (!joint || !(document->gateway_api || document->gitops))
        return false;
    report_rule(evaluation, RULE_DUPLICATE_KEY,
                (struct diagnostic){.level = LEVEL_WARNING,
                                    .position.mark = joint->key.mark,
                                    .fix = "put a line with --- before the second object",
                                    .severity = LEVEL_ERROR,
                                    .outcome = "all of them are left out"},
                "the top-level key \"%s\" is repeated\ntwo objects are joined without \"---\"", joint->key.text);
    return true;
}

static void add_document(struct evaluation *evaluation, resource_vector *resources,
                         const struct parsed_document *document, enum yaml_reader reader)
{
    const struct parsed_object *parsed = &document->parsed;
    size_t first = resources->count;
    if (!evaluation_spend(evaluation, parsed->alias_nodes * ALIASED_NODE_COST, parsed->start))
        return;
    struct node root = reader == READ_BY_KUSTOMIZE
                           ? *parsed->node
                           : mapping_remerge(evaluation->arena, *parsed->node, parsed->repeats, parsed->repeat_count);
    add_node(evaluation, resources, document, root, NULL);
    for (size_t i = first; i < resources->count; i++)
        resources->items[i].kustomized = reader == READ_BY_KUSTOMIZE;
}

bool resources_add_file(struct evaluation *evaluation, resource_vector *resources, struct file_entry *file,
                        struct mark named_at, enum yaml_reader reader)
{
    struct parsed_file *contents = evaluation_load(evaluation, file, PARSE_OBJECTS);
    trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = contents});
    if (contents->oversized)
        evaluation_stop_oversized(evaluation, contents, named_at);
    bool listed = reader == READ_BY_KUSTOMIZE && contents->referenced;
    if (!evaluation->stopped && report_file_without_objects(evaluation, file, listed ? named_at : (struct mark){0})) {
        if (named_at.line)
            ARENA_PUSH(evaluation->arena, resources, resource_unknown(evaluation, named_at));
        return false;
    }
    bool whole = true;
    for (size_t i = 0; i < contents->documents.count && !evaluation->stopped; i++) {
        const struct parsed_document *document = &contents->documents.items[i];
        bool template = !named_at.line && document->parsed.unrendered.line;
        if (document->install)
            report_rule(evaluation, RULE_NONE, *document->install, "%s", document->install->message);
        if (document->hidden_object)
            report_rule(evaluation, document->hidden_object->rule, *document->hidden_object, "%s",
                        document->hidden_object->message);
        if ((document->error.message || template) && (document->gateway_api || document->gitops))
            report_broken(evaluation, file, document, named_at.line != 0);
        else if (document->parsed.node && !report_joined(evaluation, document))
            add_document(evaluation, resources, document, reader);
        if (document->error.message && document->kind == KIND_SERVICE)
            ARENA_PUSH(evaluation->arena, resources, resource_unknown(evaluation, document->error.mark));
        whole &=
            (document->marked_as != KIND_OTHER && !kind_is_always_parsed(document->kind)) ||
            (!document->error.message && !repeats_lose_value(document->parsed.repeats, document->parsed.repeat_count));
    }
    return whole;
}
