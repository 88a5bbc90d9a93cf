#include "manifest/gateway/gateway.h"

#include "base/buffer.h"
#include "manifest/gateway/crd_checks.h"
#include "manifest/other/service.h"

const char *const default_scopes[] = {"None", "All", NULL};
static const char *const listener_from_values[] = {"None", "Same", "All", "Selector", NULL};

#define LISTENERS_FIELD                                                                               \
    {                                                                                                 \
        "listeners", SHAPE_RECORD, .required = true, .list = true, .nonempty = true, .max_items = 64, \
                                   .fields = listener_fields                                          \
    }

static const struct field address_fields[] = {
    {"type", SHAPE_TEXT, .pattern = PATTERN_OBJECT_NAME},
    {"value", SHAPE_TEXT, .longest = 253},
    {0},
};

static const struct field namespaces_fields[] = {
    {"from", SHAPE_TEXT, .choices = listener_from_values},
    {"selector", SHAPE_RECORD, .fields = selector_fields},
    {0},
};

static const struct field allowed_fields[] = {
    {"namespaces", SHAPE_RECORD, .fields = namespaces_fields},
    {0},
};

static const struct field gateway_fields[] = {
    {"gatewayClassName", SHAPE_TEXT, .required = true, .pattern = PATTERN_OBJECT_NAME,
     .wrong_names = "gatewayClass, className, class"},
    LISTENERS_FIELD,
    {"addresses", SHAPE_RECORD, .list = true, .max_items = 16, .fields = address_fields},
    {"allowedListeners", SHAPE_RECORD, .fields = allowed_fields},
    {"defaultScope", SHAPE_TEXT, .choices = default_scopes},
    {.name = "infrastructure"},
    {"tls", SHAPE_PARTIAL, .advisory = true, .fields = gateway_tls_fields},
    {.name = "backendTLS"},
    {0},
};

static const struct field set_fields[] = {
    {"parentRef", SHAPE_RECORD, .required = true, .fields = reference_fields},
    LISTENERS_FIELD,
    {0},
};

static const struct field class_fields[] = {
    {"controllerName", SHAPE_TEXT, .required = true, .pattern = PATTERN_OBJECT_NAME},
    {.name = "parametersRef"},
    {.name = "description"},
    {0},
};

static void decode_owner(struct decoder *decoder, const struct node *spec, struct listener_owner *owner)
{
    const struct node *listeners = node_get(spec, "listeners");
    owner->listeners = listeners_decode(decoder, listeners);
    owner->listener_count = node_length(listeners);
    owner->verdict = decoder_status_condition(decoder, node_get(decoder->root, "status"), "Accepted");
}

static struct gateway_addresses decode_addresses(struct decoder *decoder, const struct node *holder)
{
    const struct node *list = node_get(holder, "addresses");
    struct gateway_address *items = ARENA_NEW(decoder->arena, struct gateway_address, node_length(list));
    size_t count = 0;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *entry = &list->items[i];
        const struct node *value = entry->type == NODE_STRING ? entry : node_get(entry, "value");
        if (value && node_is_scalar(value) && value->count) /* without a value, it asks the controller for one */
            items[count++] = (struct gateway_address){decoder_text(decoder, entry, "type", NULL),
                                                      arena_string(decoder->arena, value->text), value->mark};
    }
    return (struct gateway_addresses){items, count};
}

static struct client_validation decode_validation(struct decoder *decoder, const struct node *tls, uint16_t port)
{
    const struct node *list = node_at(tls, "validation.caCertificateRefs");
    struct reference *references = ARENA_NEW(decoder->arena, struct reference, node_length(list));
    size_t count = 0;
    for (size_t i = 0; i < node_length(list); i++)
        if (node_get_nonempty(&list->items[i], "name"))
            references[count++] = reference_decode(decoder, &list->items[i], "", "ConfigMap");
    return (struct client_validation){port, references, count};
}

static void decode_validations(struct decoder *decoder, const struct node *frontend, struct gateway *gateway)
{
    const struct node *ports = node_get(frontend, "perPort");
    struct client_validation *validations = ARENA_NEW(decoder->arena, struct client_validation, 1 + node_length(ports));
    validations[gateway->validation_count++] = decode_validation(decoder, node_get(frontend, "default"), 0);
    for (size_t i = 0; i < node_length(ports); i++)
        validations[gateway->validation_count++] = decode_validation(decoder, node_get(&ports->items[i], "tls"),
                                                                     port_of_node(node_get(&ports->items[i], "port")));
    gateway->validations = validations;
}

/* A sectionName can be checked even where the object is left out for some other mistake. */
static struct object *leave_out(struct decoder *decoder)
{
    const struct node *listeners = node_at(decoder->root, "spec.listeners");
    struct buffer names = {0};
    bool known = node_length(listeners) && !decoder->object.has_variable;
    for (size_t i = 0; known && i < node_length(listeners); i++) {
        const char *name = node_get_nonempty(&listeners->items[i], "name");
        known = name && !strpbrk(name, ", $");
        buffer_join(&names, ", ", known ? name : "");
    }
    const char *sections = buffer_finish(&names, decoder->arena);
    decoder->object.sections = known ? sections : NULL;
    return NULL;
}

struct object *gateway_decode(struct decoder *decoder)
{
    const struct node *spec = schema_check_spec(decoder, SHAPE_RECORD, gateway_fields);
    if (!spec)
        return leave_out(decoder);
    struct gateway *gateway = ARENA_NEW(decoder->arena, struct gateway, 1);
    decode_owner(decoder, spec, &gateway->owner);
    gateway->class_name = decoder_text(decoder, spec, "gatewayClassName", "");
    gateway->labels = decoder_pairs(decoder, node_get(node_get(decoder->root, "metadata"), "labels"), NULL);
    gateway->allowed_listeners = namespace_rule_decode(decoder, node_get(spec, "allowedListeners"), FROM_NONE,
                                                       node_key_mark(decoder->root, "spec"));
    gateway->spec_addresses = decode_addresses(decoder, spec);
    gateway->status_addresses = decode_addresses(decoder, node_get(decoder->root, "status"));
    gateway->class_mark = node_key_mark(spec, "gatewayClassName");
    if (node_at(spec, "tls.frontend"))
        decode_validations(decoder, node_at(spec, "tls.frontend"), gateway);
    gateway->is_default = decoder_choice(spec, "defaultScope", default_scopes) != 0;
    if (decoder->options->for_lint)
        gateway_check(decoder, spec);
    return &gateway->owner.object;
}

struct object *listener_set_decode(struct decoder *decoder)
{
    const struct node *spec = schema_check_spec(decoder, SHAPE_RECORD, set_fields);
    if (!spec)
        return leave_out(decoder);
    struct listener_set *set = ARENA_NEW(decoder->arena, struct listener_set, 1);
    decode_owner(decoder, spec, &set->owner);
    set->parent = reference_decode(decoder, node_get(spec, "parentRef"), GATEWAY_GROUP, "Gateway");
    return &set->owner.object;
}

struct object *gateway_class_decode(struct decoder *decoder)
{
    const struct node *spec = schema_check_spec(decoder, SHAPE_RECORD, class_fields);
    if (!spec)
        return NULL;
    struct gateway_class *gateway_class = ARENA_NEW(decoder->arena, struct gateway_class, 1);
    gateway_class->controller = decoder_text(decoder, spec, "controllerName", "");
    if (node_nonempty_at(spec, "parametersRef.name"))
        gateway_class->parameters = reference_decode(decoder, node_get(spec, "parametersRef"), "", "");
    gateway_class->verdict = decoder_status_condition(decoder, node_get(decoder->root, "status"), "Accepted");
    return &gateway_class->object;
}
