#include "manifest/gateway/route.h"

#include "base/text.h"
#include "manifest/gateway/crd_checks.h"
#include "manifest/gateway/gateway.h"

enum { ROUTE_PAIRS_MAX = 100 * 1000 }; /* three times what the API allows a TLSRoute */

static const struct field parent_fields[] = {
    REFERENCE_FIELDS,
    {"sectionName", SHAPE_TEXT, .pattern = PATTERN_SUBDOMAIN, .wrong_names = "section, listener, listenerName"},
    {"port", SHAPE_INTEGER, PORT_RANGE},
    {0},
};

/* The CRDs differ by kind and version in a few lengths, and in what is required. */
static const struct node *check_spec(struct decoder *decoder)
{
    enum kind kind = decoder->object.kind;
    struct field rules = {"rules", SHAPE_RECORD, .list = true, .max_items = RULES_MAX, .fields = http_rule_fields};
    struct field hostnames = {"hostnames", SHAPE_HOSTNAME, .list = true,
                              .max_items = kind == KIND_TLS_ROUTE ? TLS_HOSTNAMES_MAX : 16,
                              .wrong_names = "host, hosts, domain, domains"};
    rules.nonempty = !kind_has(kind, TRAIT_MATCHES);
    if (kind == KIND_GRPC_ROUTE) {
        rules.fields = grpc_rule_fields;
    } else if (kind != KIND_HTTP_ROUTE) {
        rules.fields = stream_rule_fields;
        rules.required = !decoder->object.origin->inferred;
        rules.max_items =
            text_equal(decoder->version, "v1alpha2") || decoder->object.origin->from_chart ? RULES_MAX : 1;
    }
    const struct field fields[] = {
        {"parentRefs", SHAPE_RECORD, .list = true, .max_items = PARENTS_MAX, .fields = parent_fields,
         .wrong_names = "parents, gateways, gatewayRefs"},
        rules,
        {"useDefaultGateways", SHAPE_TEXT, .choices = default_scopes},
        kind_has(kind, TRAIT_HOSTNAMES) ? hostnames : (struct field){0},
        {0},
    };
    return schema_check_spec(decoder, SHAPE_RECORD, fields);
}

static struct parent_ref decode_parent(struct decoder *decoder, const struct node *node)
{
    struct parent_ref ref = {
        .target = reference_decode(decoder, node, GATEWAY_GROUP, "Gateway"),
        .section = decoder_text(decoder, node, "sectionName", NULL),
        .port = (uint16_t)decoder_integer(node, "port", 0),
    };
    ref.section_mark = ref.section ? node_key_mark(node, "sectionName") : ref.target.mark;
    ref.port_mark = ref.port ? node_key_mark(node, "port") : ref.target.mark;
    return ref;
}

bool parent_ref_same_target(const struct parent_ref *first, const struct parent_ref *second)
{
    const struct reference *a = &first->target, *b = &second->target;
    return text_equal(a->name, b->name) && text_equal(a->namespace, b->namespace) && text_equal(a->kind, b->kind) &&
           text_equal(a->group, b->group);
}

void parent_ref_apply_status(struct parent_ref *ref, const struct parent_ref *statuses, size_t count)
{
    /* Some controllers leave sectionName or port out of the status; an exact entry wins over such a one. */
    int best_rank = 0;
    for (size_t i = 0; i < count; i++) {
        const struct parent_ref *status = &statuses[i];
        bool section = text_compare(ref->section, status->section) == 0, port = ref->port == status->port;
        if ((!status->verdict && !status->references) || !parent_ref_same_target(ref, status) ||
            (!section && status->section) || (!port && status->port))
            continue;
        int rank = status->verdict ? 2 + status->verdict->accepted + 2 * (section + port) : 1;
        if (rank > best_rank) {
            ref->verdict = status->verdict;
            ref->references = status->references;
            best_rank = rank;
        }
    }
}

static void decode_parents(struct decoder *decoder, const struct node *list, struct route *route)
{
    struct parent_ref statuses[PARENTS_MAX * 2];
    const struct node *written = node_get(node_get(decoder->root, "status"), "parents");
    size_t status_count = node_length(written) < COUNT_OF(statuses) ? node_length(written) : COUNT_OF(statuses);
    for (size_t i = 0; i < status_count; i++) {
        statuses[i] = decode_parent(decoder, node_get(&written->items[i], "parentRef"));
        statuses[i].verdict = decoder_status_condition(decoder, &written->items[i], "Accepted");
        statuses[i].references =
            decoder->options->rules ? decoder_status_condition(decoder, &written->items[i], "ResolvedRefs") : NULL;
    }
    if (route->default_gateways) {
        route->statuses = arena_duplicate(decoder->arena, statuses, status_count * sizeof *statuses);
        route->status_count = (uint32_t)status_count;
    }

    struct parent_ref *refs = ARENA_NEW(decoder->arena, struct parent_ref, node_length(list));
    for (size_t i = 0; i < node_length(list); i++) {
        refs[i] = decode_parent(decoder, &list->items[i]);
        parent_ref_apply_status(&refs[i], statuses, status_count);
    }
    route->parents = refs;
    route->parent_count = (uint32_t)node_length(list);
}

static void decode_hostnames(struct decoder *decoder, const struct node *spec, struct route *route)
{
    const struct node *list = node_get(spec, "hostnames");
    route->hostnames_mark = list ? node_key_mark(spec, "hostnames") : node_key_mark(decoder->root, "spec");
    route->hostnames_unset = !node_length(list);
    struct route_hostname *names =
        ARENA_NEW(decoder->arena, struct route_hostname, route->hostnames_unset ? 1 : list->count);
    route->hostnames = names;
    for (size_t i = 0; i < node_length(list); i++) {
        struct route_hostname *name = &names[route->hostname_count];
        name->mark = list->items[i].mark;
        if (decoder_hostname(decoder, &list->items[i], PROFILE_GATEWAY, "that name is dropped", &name->name))
            route->hostname_count++;
        else
            route->hostname_dropped = true;
    }
    if (route->hostnames_unset)
        names[route->hostname_count++] = (struct route_hostname){HOSTNAME_ANY, route->hostnames_mark};
}

static size_t count_matches(const struct node *rules)
{
    size_t count = 0;
    for (size_t i = 0; i < node_length(rules); i++) {
        size_t own = node_length(node_get(&rules->items[i], "matches"));
        count += own ? own : 1;
    }
    return count;
}

/* Every hostname is combined with every parentRef and every match. */
static bool within_limits(struct decoder *decoder, const struct node *spec)
{
    uint64_t names = node_length(node_get(spec, "hostnames")), parents = node_length(node_get(spec, "parentRefs"));
    uint64_t matches = count_matches(node_get(spec, "rules")), max = parents > matches ? parents : matches;
    if (names * max <= ROUTE_PAIRS_MAX)
        return true;
    struct object *object = &decoder->object;
    struct diagnostic fields = {.level = LEVEL_ERROR,
                                .position = object_position(object, node_key_mark(spec, "hostnames")),
                                .fix = "split it into several Routes"};
    const struct diagnostic *diagnostic = diagnostic_add(
        decoder->diagnostics, decoder->arena, fields,
        "%s: %llu hostnames times %llu %s are more than the limit of 100,000 for one Route", object->id,
        (unsigned long long)names, (unsigned long long)max, parents > matches ? "parentRefs" : "matches");
    object->fault = arena_duplicate(decoder->arena, diagnostic, sizeof *diagnostic);
    return false;
}

struct object *route_decode(struct decoder *decoder)
{
    const struct node *spec = check_spec(decoder);
    if (!spec || !within_limits(decoder, spec))
        return NULL;
    struct route *route = ARENA_NEW(decoder->arena, struct route, 1);
    route->default_gateways = decoder_choice(spec, "useDefaultGateways", default_scopes) != 0;
    decode_parents(decoder, node_get(spec, "parentRefs"), route);
    decode_hostnames(decoder, spec, route);
    route->rules = rules_decode(decoder, node_get(spec, "rules"), &route->rule_count);
    if (decoder->options->for_lint)
        route_check(decoder, spec, route);
    return &route->object;
}

static bool has_only_keys(const struct node *mapping, const char *keys)
{
    for (size_t i = 0; i < node_pairs(mapping); i++)
        if (!node_is_scalar(node_key(mapping, i)) || !list_has(keys, node_key(mapping, i)->text))
            return false;
    return true;
}

static bool is_text_or_absent(const struct node *mapping, const char *key)
{
    const struct node *value = node_get(mapping, key);
    return !value || value->type == NODE_STRING;
}

/* An unknown key may be a typo for one that would name another parent. */
const struct references *route_recover_parents(struct decoder *decoder)
{
    const struct node *spec = node_get(decoder->root, "spec"), *list = node_get(spec, "parentRefs");
    if (!node_length(list) || !has_only_keys(spec, "parentRefs, hostnames, rules") ||
        !is_text_or_absent(node_get(decoder->root, "metadata"), "namespace"))
        return NULL;
    struct reference *targets = ARENA_NEW(decoder->arena, struct reference, list->count);
    for (size_t i = 0; i < list->count; i++) {
        const struct node *item = &list->items[i];
        if (!node_get_nonempty(item, "name") ||
            !has_only_keys(item, "name, namespace, kind, group, sectionName, port") ||
            !is_text_or_absent(item, "name") || !is_text_or_absent(item, "namespace") ||
            !is_text_or_absent(item, "kind") || !is_text_or_absent(item, "group"))
            return NULL;
        targets[i] = reference_decode(decoder, item, GATEWAY_GROUP, "Gateway");
    }
    return ARENA_MAKE(decoder->arena, struct references, targets, list->count);
}
