#include "manifest/contents.h"

#include "base/text.h"
#include "manifest/decode_selector.h"
#include "manifest/ingress/nginx_annotations.h"
#include "manifest/other/service.h"
#include "manifest/unmodelled_fields.h"

#include <stdlib.h>

#define TARGET_KEYS "targetRef, targetRefs, targetSelectors"

struct reader {
    struct decoder decoder;
    struct object_contents *contents;
    const char *list; /* with `section`, where the fields that are visited are */
    uint32_t section;
};

static uint64_t hash_node(const struct node *node);

/* A sum, so that the order of the keys does not count. */
static uint64_t hash_pairs(const struct node *mapping, const char *skipped)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < node_pairs(mapping); i++) {
        const struct node *key = node_key(mapping, i), *value = key + 1;
        if (value->type != NODE_NULL && node_is_scalar(key) && !(skipped && list_has(skipped, key->text)))
            sum += hash_bytes(hash_node(value), key->text, key->count);
    }
    return sum;
}

static uint64_t hash_node(const struct node *node)
{
    if (!node || node_is_scalar(node))
        return node ? hash_bytes(0, node->text, node->count) : 0;
    uint64_t hash = node->type + hash_pairs(node, NULL);
    for (size_t i = 0; i < node_length(node); i++)
        hash = hash_bytes(hash, &(uint64_t){hash_node(&node->items[i])}, sizeof hash);
    return hash;
}

/* The name is not needed, since objects are paired by it. */
static void hash_object(const struct node *root, struct object_contents *contents)
{
    const struct node *metadata = node_get(root, "metadata");
    bool is_secret = contents->kind == KIND_SECRET || contents->kind == KIND_SEALED_SECRET;
    if (is_secret)
        contents->spec_hash = hash_node(node_get(root, "type")) +
                              hash_node(node_get(node_get(root, "data"), "tls.crt")) +
                              hash_node(node_get(node_get(root, "stringData"), "tls.crt"));
    else
        contents->spec_hash = hash_pairs(root, "apiVersion, kind, metadata, status, sops");
    uint64_t parts[] = {
        contents->spec_hash, hash_node(node_get(root, "apiVersion")), hash_pairs(node_get(metadata, "labels"), NULL),
        hash_pairs(node_get(metadata, "annotations"), "kubectl.kubernetes.io/last-applied-configuration")};
    contents->hash = hash_bytes(0, parts, sizeof parts);
    if (is_secret)
        contents->secret_hash = hash_pairs(root, "apiVersion, kind, metadata, status, sops");
}

static struct node copy_node(struct arena *arena, struct node node)
{
    if (node_is_scalar(&node)) {
        node.text = arena_text(arena, node.text, node.count);
        return node;
    }
    struct node *items = ARENA_NEW(arena, struct node, node_children(&node));
    for (size_t i = 0; i < node_children(&node); i++)
        items[i] = copy_node(arena, node.items[i]);
    node.items = items;
    return node;
}

/* The nodes of a repository are kept, and those of a file are not. */
static void add_field(struct reader *reader, const char *name, const struct node *key, bool only_references)
{
    struct arena *arena = reader->decoder.arena;
    struct node value = reader->decoder.object.origin->source_map ? key[1] : copy_node(arena, key[1]);
    ARENA_PUSH(arena, &reader->contents->fields,
               (struct unmodelled_field){name, value, key->mark, reader->section, only_references});
}

static void visit_field(void *context, const char *path, const struct node *key)
{
    struct reader *reader = context;
    const char *name = reader->section ? ARENA_JOIN(reader->decoder.arena, reader->list, ".", path)
                                       : arena_string(reader->decoder.arena, path);
    add_field(reader, name, key, field_only_references(key->text));
}

/* For the tables an empty mapping is absent, but these turn a feature on with its defaults. */
static void read_empty_features(struct reader *reader, const struct node *rule)
{
    for (size_t i = 0; i < node_pairs(rule); i++) {
        const struct node *key = node_key(rule, i);
        if (key[1].type == NODE_MAPPING && !key[1].count &&
            (node_is(key, "sessionPersistence") || node_is(key, "retry")))
            visit_field(reader, key->text, key);
    }
}

static void read_by_tables(struct reader *reader, struct modelled_fields tables)
{
    const struct node *root = reader->decoder.root, *list = tables.list ? node_at(root, tables.list) : NULL;
    fields_visit_unevaluated(tables.object, root, visit_field, reader);
    /* Which address a Service has does not matter, but some proxies cannot use one that has none. */
    if (reader->contents->kind == KIND_SERVICE && text_compare(node_nonempty_at(root, "spec.clusterIP"), "None") == 0)
        add_field(reader, "spec.clusterIP", node_find_key(node_get(root, "spec"), "clusterIP"), false);
    reader->list = tables.list;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *item = &list->items[i];
        reader->section = (uint32_t)i + 1;
        if (reader->contents->kind == KIND_SERVICE && node_get(item, "port")) {
            reader->section = port_of_node(node_get(item, "port"));
            add_field(reader, "spec.ports.targetPort",
                      node_find_key(item, node_get(item, "targetPort") ? "targetPort" : "port"), false);
        }
        fields_visit_unevaluated(tables.section, item, visit_field, reader);
        read_empty_features(reader, item);
    }
}

static void read_all_fields(struct reader *reader, const struct node *mapping, const char *prefix, const char *skipped)
{
    for (size_t i = 0; i < node_pairs(mapping); i++) {
        const struct node *key = node_key(mapping, i);
        if (!node_is_scalar(key) || key[1].type == NODE_NULL || list_has(skipped, key->text))
            continue;
        if (!*prefix && node_is(key, "spec") && key[1].type == NODE_MAPPING)
            read_all_fields(reader, key + 1, "spec.", TARGET_KEYS);
        else
            add_field(reader, ARENA_JOIN(reader->decoder.arena, prefix, key->text), key, false);
    }
}

static void read_annotations(struct reader *reader, const struct node *annotations)
{
    for (size_t i = 0; i < node_pairs(annotations); i++) {
        const struct node *key = node_key(annotations, i);
        if (node_is_scalar(key) && annotation_may_steer(key->text))
            add_field(reader, ARENA_JOIN(reader->decoder.arena, "annotation ", key->text), key,
                      reader->contents->kind == KIND_INGRESS && annotation_is_compared(key->text));
    }
}

static void add_target(struct reader *reader, const struct node *node, bool by_selector)
{
    struct decoder *decoder = &reader->decoder;
    const char *kind = decoder_word(decoder, node, "kind", NULL), *group = node_get_nonempty(node, "group");
    if (!kind || (group && kind_has(kind_find(kind), TRAIT_GATEWAY_API) && !group_is_gateway_api(group)))
        return;
    struct attachment_target target = {kind, decoder_word(decoder, node, "namespace", decoder->object.namespace),
                                       by_selector ? NULL : decoder_word(decoder, node, "name", NULL),
                                       decoder_word(decoder, node, "sectionName", NULL)};
    if (!target.name && !by_selector && !node_get(node, "selector") && !node_get(node, "matchLabels"))
        return; /* it is invalid, and no reference to every object of the kind */
    const char *from = node_nonempty_at(node, "namespaces.from");
    if (!kind_has(kind_find(kind), TRAIT_NAMESPACED) || (from && !text_equal(from, "Same")))
        target.namespace = "";
    if (!target.name)
        target.selector = selector_decode(decoder, node_get(node, "selector") ? node_get(node, "selector") : node);
    ARENA_PUSH(decoder->arena, &reader->contents->targets, target);
}

/* Without a target, a policy of Istio selects Pods: those of a Gateway by a label, or all of its namespace. */
static void read_istio_selector(struct reader *reader, const struct node *spec)
{
    struct decoder *decoder = &reader->decoder;
    const struct node *labels = node_at(spec, "selector.matchLabels");
    const char *gateway = decoder_word(decoder, labels, "gateway.networking.k8s.io/gateway-name", NULL);
    gateway = gateway ? gateway : decoder_word(decoder, labels, "istio.io/gateway-name", NULL);
    if (gateway)
        ARENA_PUSH(decoder->arena, &reader->contents->targets,
                   (struct attachment_target){"Gateway", decoder->object.namespace, gateway});
    else if (!node_pairs(labels))
        ARENA_PUSH(decoder->arena, &reader->contents->targets,
                   (struct attachment_target){"Namespace", "", decoder->object.namespace});
}

static void read_targets(struct reader *reader, const struct node *spec)
{
    static const char *const keys[] = {"targetRef", "targetRefs", "targetSelectors"};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const struct node *value = node_get(spec, keys[i]);
        for (size_t j = 0; j < node_length(value); j++)
            add_target(reader, &value->items[j], text_ends(keys[i], "Selectors"));
        if (node_pairs(value))
            add_target(reader, value, text_ends(keys[i], "Selectors"));
    }
}

/* Endpoints that someone wrote say where a Service sends. Those of a controller name Pods, and come and go. */
static void read_endpoints(struct reader *reader, const char *kind)
{
    const struct object *object = &reader->decoder.object;
    const struct pair *label = pairs_find(reader->contents->labels, "kubernetes.io/service-name");
    const char *service = text_equal(kind, "Endpoints") ? object->name : label ? label->value : NULL;
    if (service && !node_at(reader->decoder.root, "metadata.ownerReferences") &&
        !node_get(node_at(reader->decoder.root, "metadata.annotations"),
                  "endpoints.kubernetes.io/last-change-trigger-time"))
        ARENA_PUSH(reader->decoder.arena, &reader->contents->targets,
                   (struct attachment_target){"Service", object->namespace, service});
}

const struct object_contents *contents_decode(const struct decoder *decoder, bool custom)
{
    const struct node *root = decoder->root, *metadata = node_get(root, "metadata");
    const char *kind = custom ? node_get_text(root, "kind") : NULL;
    diagnostic_vector ignored = {0};
    struct object_contents *contents = ARENA_NEW(decoder->arena, struct object_contents, 1);
    struct reader reader = {*decoder, contents};
    reader.decoder.diagnostics = &ignored;
    contents->kind = decoder->object.kind;
    contents->custom = custom;
    hash_object(root, contents);
    struct modelled_fields tables = modelled_fields_of(contents->kind);
    if (tables.object || custom) {
        contents->labels = decoder_pairs(&reader.decoder, node_get(metadata, "labels"), NULL);
        read_annotations(&reader, node_get(metadata, "annotations"));
        if (tables.object)
            read_by_tables(&reader, tables);
        else
            read_all_fields(&reader, root, "", "apiVersion, kind, metadata, status, sops");
    }
    if (kind && list_has(ENDPOINT_KINDS, kind))
        read_endpoints(&reader, kind);
    else if (custom)
        read_targets(&reader, node_get(root, "spec"));
    if (kind && !contents->targets.count && text_starts(node_get_text(root, "apiVersion"), "security.istio.io/") &&
        !text_equal(kind, "PeerAuthentication"))
        read_istio_selector(&reader, node_get(root, "spec"));
    free(ignored.items);
    return contents;
}
