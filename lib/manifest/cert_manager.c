#include "manifest/cert_manager.h"

#include "manifest/schema.h"

static const struct field certificate_fields[] = {
    {"secretName", SHAPE_TEXT, .required = true},
    {"commonName", .shape = SHAPE_TEXT},
    {"dnsNames", SHAPE_TEXT, .list = true},
    {0},
};

struct object *certificate_order_decode(struct decoder *decoder)
{
    const struct node *spec = schema_check_spec(decoder, SHAPE_PARTIAL, certificate_fields);
    if (!spec)
        return NULL;
    const struct node *names = node_get(spec, "dnsNames");
    struct certificate_order *order = ARENA_NEW(decoder->arena, struct certificate_order, 1);
    order->secret_name = decoder_text(decoder, spec, "secretName", "");
    order->secret_mark = node_key_mark(spec, "secretName");
    order->common_name = decoder_text(decoder, spec, "commonName", NULL);
    order->names_mark = node_key_mark(spec, names ? "dnsNames" : "commonName");
    order->dns_name_count = node_length(names);
    order->dns_names = ARENA_NEW(decoder->arena, const char *, node_length(names));
    for (size_t i = 0; i < node_length(names); i++)
        order->dns_names[i] = arena_string(decoder->arena, names->items[i].text);

    const struct node *owners = node_get(node_get(decoder->root, "metadata"), "ownerReferences");
    for (size_t i = 0; i < node_length(owners); i++) {
        const char *kind = node_get_text(&owners->items[i], "kind");
        order->generated |= kind && kind_has_listeners(kind_find(kind));
    }
    return &order->object;
}

struct object *issuer_decode(struct decoder *decoder)
{
    schema_check_metadata(decoder);
    const struct node *solvers = node_get(node_get(node_get(decoder->root, "spec"), "acme"), "solvers");
    struct issuer *issuer = ARENA_NEW(decoder->arena, struct issuer, 1);
    issuer->only_http01 = node_length(solvers) > 0;
    for (size_t i = 0; i < node_length(solvers); i++)
        issuer->only_http01 &= node_get(&solvers->items[i], "http01") != NULL;
    return &issuer->object;
}
