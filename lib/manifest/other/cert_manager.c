#include "manifest/other/cert_manager.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/schema.h"

static const struct field certificate_fields[] = {
    {"secretName", SHAPE_TEXT, .required = true},
    {"commonName", .shape = SHAPE_TEXT},
    {"dnsNames", SHAPE_TEXT, .list = true},
    {0},
};

/* Unlike decoder_pairs it reports nothing, since labels only choose a solver. */
static struct pairs read_labels(struct arena *arena, const struct node *mapping)
{
    struct pair *items = ARENA_NEW(arena, struct pair, node_pairs(mapping));
    size_t count = 0;
    for (size_t i = 0; i < node_pairs(mapping); i++) {
        const struct node *key = node_key(mapping, i), *value = node_value(mapping, i);
        if (node_is_scalar(key) && node_is_scalar(value))
            items[count++] = (struct pair){arena_string(arena, key->text),
                                           value->type == NODE_NULL ? "" : arena_string(arena, value->text), key->mark};
    }
    return (struct pairs){items, count};
}

struct object *certificate_decode(struct decoder *decoder)
{
    const struct node *spec = schema_check_spec(decoder, SHAPE_PARTIAL, certificate_fields);
    if (!spec)
        return NULL;
    const struct node *names = node_get(spec, "dnsNames");
    struct certificate_object *order = ARENA_NEW(decoder->arena, struct certificate_object, 1);
    order->secret_name = decoder_text(decoder, spec, "secretName", "");
    order->secret_mark = node_key_mark(spec, "secretName");
    order->common_name = decoder_text(decoder, spec, "commonName", NULL);
    order->names_mark = node_key_mark(spec, names ? "dnsNames" : "commonName");
    order->dns_name_count = node_length(names);
    order->dns_names = ARENA_NEW(decoder->arena, const char *, node_length(names));
    for (size_t i = 0; i < node_length(names); i++)
        order->dns_names[i] = arena_string(decoder->arena, names->items[i].text);

    const struct node *issuer = node_get(spec, "issuerRef"); /* to cert-manager, an empty field is absent */
    order->issuer = (struct issuer_choice){
        decoder_word(decoder, issuer, "name", NULL), decoder_word(decoder, issuer, "kind", kind_name(KIND_ISSUER)),
        decoder_word(decoder, issuer, "group", kind_group(KIND_ISSUER)), node_key_mark(spec, "issuerRef")};
    order->labels = read_labels(decoder->arena, node_at(decoder->root, "metadata.labels"));

    const struct node *owners = node_get(node_get(decoder->root, "metadata"), "ownerReferences");
    for (size_t i = 0; i < node_length(owners); i++) {
        const char *kind = node_get_text(&owners->items[i], "kind");
        order->generated |= kind && kind_has_listeners(kind_find(kind));
    }
    return &order->object;
}

static string_vector read_names(struct arena *arena, const struct node *list, bool zones, bool *has_variable)
{
    string_vector names = {0};
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *item = &list->items[i];
        if (item->type != NODE_STRING || variable_find(item->text)) {
            *has_variable = true;
            continue;
        }
        char *name = arena_text(arena, item->text, strlen(item->text) - (zones && text_ends(item->text, ".")));
        if (zones)
            text_lower(name);
        ARENA_PUSH(arena, &names, name);
    }
    *has_variable |= list && list->type != NODE_SEQUENCE;
    VECTOR_SORT(&names, string_order);
    return names;
}

static void read_parents(struct decoder *decoder, const struct node *list, struct solver *solver)
{
    solver->parent_count = node_length(list);
    solver->parents = ARENA_NEW(decoder->arena, struct parent_ref, solver->parent_count);
    for (size_t i = 0; i < solver->parent_count; i++) {
        const struct node *item = &list->items[i], *port = node_get(item, "port");
        int64_t number = 0;
        bool valid = port && node_integer(port, &number) && number > 0 && number <= UINT16_MAX;
        solver->parents[i] = (struct parent_ref){
            .target = {decoder_word(decoder, item, "group", GATEWAY_GROUP),
                       decoder_word(decoder, item, "kind", "Gateway"), decoder_word(decoder, item, "namespace", NULL),
                       decoder_word(decoder, item, "name", ""), item->mark},
            .section = decoder_word(decoder, item, "sectionName", NULL),
            .port = valid ? (uint16_t)number : 0,
        };
    }
}

static struct solver read_solver(struct decoder *decoder, const struct node *node)
{
    const struct node *selector = node_get(node, "selector"), *http = node_get(node, "http01");
    const struct node *ingress = node_get(http, "ingress"), *route = node_get(http, "gatewayHTTPRoute");
    struct solver solver = {SOLVER_OTHER, .mark = node->mark};
    if (node_get(node, "dns01"))
        solver.type = SOLVER_DNS;
    else if (http)
        solver.type = ingress ? SOLVER_INGRESS : route ? SOLVER_ROUTE : SOLVER_HTTP;
    solver.names = read_names(decoder->arena, node_get(selector, "dnsNames"), false, &solver.has_variable);
    solver.zones = read_names(decoder->arena, node_get(selector, "dnsZones"), true, &solver.has_variable);
    solver.labels = read_labels(decoder->arena, node_get(selector, "matchLabels"));
    for (size_t i = 0; i < solver.labels.count; i++)
        solver.has_variable |= variable_find(solver.labels.items[i].key) || variable_find(solver.labels.items[i].value);
    solver.ingress_class =
        decoder_word(decoder, ingress, "ingressClassName", decoder_word(decoder, ingress, "class", NULL));
    read_parents(decoder, node_get(route, "parentRefs"), &solver);
    return solver;
}

struct object *issuer_decode(struct decoder *decoder)
{
    schema_check_metadata(decoder);
    const struct node *acme = node_at(decoder->root, "spec.acme"), *list = node_get(acme, "solvers");
    struct issuer *issuer = ARENA_NEW(decoder->arena, struct issuer, 1);
    struct solver *solvers = ARENA_NEW(decoder->arena, struct solver, node_length(list));
    for (size_t i = 0; i < node_length(list); i++)
        solvers[i] = read_solver(decoder, &list->items[i]);
    issuer->acme = acme != NULL;
    issuer->solvers = solvers;
    issuer->solver_count = node_length(list);
    return &issuer->object;
}
