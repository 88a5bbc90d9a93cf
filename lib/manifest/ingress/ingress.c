#include "manifest/ingress/ingress.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "manifest/other/service.h"
#include "manifest/yaml_compat.h"
#include "yaml/canonical.h"

#define CLASS_ANNOTATION "kubernetes.io/ingress.class"

static const char *const path_types[] = {"Prefix", "Exact", "ImplementationSpecific", NULL};

static const struct field port_fields[] = {
    {"name", .shape = SHAPE_TEXT}, {"number", SHAPE_INTEGER, .may_be_variable = true, PORT_RANGE}, {0}};

static const struct field service_fields[] = {
    {"name", SHAPE_TEXT, .required = true},
    {"port", SHAPE_RECORD, .required = true, .fields = port_fields},
    {0},
};

static const struct field resource_fields[] = {
    {"apiGroup", .shape = SHAPE_TEXT},
    {"kind", SHAPE_TEXT, .required = true},
    {"name", SHAPE_TEXT, .required = true},
    {0},
};

static const struct field backend_fields[] = {
    {"service", SHAPE_RECORD, .fields = service_fields, .wrong_names = "serviceName, servicePort"},
    {"resource", SHAPE_RECORD, .fields = resource_fields},
    {0},
};

static const struct field path_fields[] = {
    {"path", .shape = SHAPE_TEXT},
    {"pathType", SHAPE_TEXT, .required = true, .needs_value = true, .choices = path_types},
    {"backend", SHAPE_RECORD, .required = true, .fields = backend_fields},
    {0},
};

static const struct field http_fields[] = {
    {"paths", SHAPE_RECORD, .required = true, .list = true, .narrows = true, .fields = path_fields},
    {0},
};

static const struct field rule_fields[] = {
    {"host", SHAPE_HOSTNAME, .wrong_names = "hostname, hosts"},
    {"http", SHAPE_RECORD, .fields = http_fields},
    {0},
};

static const struct field tls_fields[] = {
    {"hosts", SHAPE_HOSTNAME, .list = true}, {"secretName", .shape = SHAPE_TEXT}, {0}};

static const struct field spec_fields[] = {
    {"ingressClassName", .shape = SHAPE_TEXT},
    {"defaultBackend", SHAPE_RECORD, .fields = backend_fields, .wrong_names = "backend"},
    {"rules", SHAPE_RECORD, .list = true, .narrows = true, .fields = rule_fields},
    {"tls", SHAPE_RECORD, .list = true, .fields = tls_fields},
    {0},
};

static void refuse(struct decoder *decoder, struct mark mark, const char *message, const char *fix)
{
    decoder_report(decoder, invalid_field(EFFECT_LEAVE_OUT, mark, fix), "%s", message);
}

static struct ingress_backend decode_backend(struct decoder *decoder, const struct node *node)
{
    const struct node *service = node_get(node, "service"), *resource = node_get(node, "resource"),
                      *port = node_get(service, "port");
    struct ingress_backend backend = {.resource = resource != NULL};
    if (!node)
        return backend;
    if (!service == !resource) {
        refuse(decoder, node->mark, "a backend needs either a service or a resource",
               "write service: {name: NAME, port: {number: PORT}}");
        return backend;
    }
    backend.target = reference_decode(decoder, service ? service : resource,
                                      decoder_text(decoder, resource, "apiGroup", ""), "Service");
    backend.port_name = decoder_word(decoder, port, "name", NULL);
    backend.port = port_of_node(node_get(port, "number"));
    if (service && !backend.port_name == !node_get(port, "number"))
        refuse(decoder, node_key_mark(service, "port"), "a port needs either a number or a name", "write one of them");
    return backend;
}

static struct ingress_path decode_path(struct decoder *decoder, const struct node *node)
{
    struct ingress_path path = {decoder_text(decoder, node, "path", ""),
                                (enum ingress_path_type)decoder_choice(node, "pathType", path_types),
                                node_key_mark(node, "path"), decode_backend(decoder, node_get(node, "backend"))};
    if (*path.path ? *path.path != '/' && !variable_length(path.path) : path.type != INGRESS_SPECIFIC)
        refuse(decoder, path.mark, "a path must start with /", "put a slash first; a regex needs no ^");
    path.path = *path.path ? path.path : "/";
    return path;
}

/* An invalid host must not be treated as unset, which matches every name. */
static struct hostname decode_host(struct decoder *decoder, const struct node *node)
{
    struct hostname host = HOSTNAME_ANY;
    if (node_is(node, "*"))
        refuse(decoder, node->mark, "the API server refuses the host \"*\"",
               "to match every hostname, leave the field out");
    else if (node->count && !decoder_hostname(decoder, node, PROFILE_GATEWAY, "the object is left out", &host) &&
             !decoder->object.fault)
        decoder->object.fault = arena_duplicate(decoder->arena, &decoder->latest, sizeof decoder->latest);
    return host;
}

static void decode_rules(struct decoder *decoder, const struct node *list, struct ingress *ingress)
{
    struct ingress_rule *rules = ARENA_NEW(decoder->arena, struct ingress_rule, node_length(list));
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *item = &list->items[i], *host = node_get(item, "host"),
                          *written = node_at(item, "http.paths");
        struct ingress_path *paths = ARENA_NEW(decoder->arena, struct ingress_path, node_length(written));
        for (size_t j = 0; j < node_length(written); j++)
            paths[j] = decode_path(decoder, &written->items[j]);
        rules[i] = (struct ingress_rule){host ? decode_host(decoder, host) : HOSTNAME_ANY,
                                         host ? host->mark : item->mark, paths, node_length(written)};
    }
    ingress->rules = rules;
    ingress->rule_count = node_length(list);
}

static void decode_tls(struct decoder *decoder, const struct node *list, struct ingress *ingress)
{
    struct ingress_tls *all = ARENA_NEW(decoder->arena, struct ingress_tls, node_length(list));
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *item = &list->items[i], *written = node_get(item, "hosts");
        struct hostname *hosts = ARENA_NEW(decoder->arena, struct hostname, node_length(written));
        for (size_t j = 0; j < node_length(written); j++)
            hosts[j] = decode_host(decoder, &written->items[j]);
        all[i] =
            (struct ingress_tls){{hosts, node_length(written)},
                                 {"", "Secret", decoder->object.namespace,
                                  decoder_word(decoder, item, "secretName", NULL), node_key_mark(item, "secretName")}};
    }
    ingress->tls = all;
    ingress->tls_count = node_length(list);
}

static void decode_addresses(struct decoder *decoder, struct ingress *ingress)
{
    const struct node *list = node_at(decoder->root, "status.loadBalancer.ingress");
    for (size_t i = 0; i < node_length(list); i++) {
        const char *address =
            node_get_nonempty(&list->items[i], node_get_nonempty(&list->items[i], "ip") ? "ip" : "hostname");
        if (address)
            ARENA_PUSH(decoder->arena, &ingress->addresses, arena_string(decoder->arena, address));
    }
}

static bool is_dns_annotation(const char *key)
{
    return text_starts(key, "external-dns.") || text_equal(key, IGNORE_ANNOTATION);
}

static const char *canonical_of(struct decoder *decoder, const struct node *annotations)
{
    struct buffer text = {0};
    struct node *pairs = ARENA_NEW(decoder->arena, struct node, 2 * node_pairs(annotations));
    struct node kept = {NODE_MAPPING, .items = pairs};
    for (size_t i = 0; i < node_pairs(annotations); i++)
        if (node_is_scalar(node_key(annotations, i)) && annotation_may_route(node_key(annotations, i)->text))
            memcpy(pairs + 2 * (size_t)kept.count++, node_key(annotations, i), 2 * sizeof *pairs);
    node_add_canonical(&text, &kept);
    node_add_canonical(&text, node_get(decoder->root, "spec"));
    return buffer_finish(&text, decoder->arena);
}

static void decode_spec(struct decoder *decoder, const struct node *spec, struct ingress *ingress)
{
    ingress->default_backend = decode_backend(decoder, node_get(spec, "defaultBackend"));
    decode_rules(decoder, node_get(spec, "rules"), ingress);
    decode_tls(decoder, node_get(spec, "tls"), ingress);
    decode_addresses(decoder, ingress);
    if (!ingress->rule_count && !node_get(spec, "defaultBackend"))
        refuse(decoder, node_key_mark(decoder->root, "spec"), "an Ingress needs rules or a defaultBackend",
               "add one of them");
}

static void check_type(struct decoder *decoder)
{
    const char *version = node_get_text(decoder->root, "apiVersion");
    struct mark mark = node_key_mark(decoder->root, "apiVersion");
    if (text_compare(node_get_text(decoder->root, "kind"), "Ingress") != 0)
        refuse(decoder, node_key_mark(decoder->root, "kind"), "the kind is misspelt", "write Ingress");
    else if (version && list_has("extensions/v1beta1, networking.k8s.io/v1beta1", version))
        refuse(decoder, mark, "Kubernetes has not served this apiVersion since 1.22",
               "convert it to networking.k8s.io/v1");
    else if (text_compare(version, "networking.k8s.io/v1") != 0)
        refuse(decoder, mark, "this apiVersion has no Ingress", "write networking.k8s.io/v1");
}

struct object *ingress_decode(struct decoder *decoder)
{
    struct ingress *ingress = ARENA_NEW(decoder->arena, struct ingress, 1);
    const struct node *metadata = node_get(decoder->root, "metadata"), *annotations = node_get(metadata, "annotations");
    decoder->object.annotations = decoder_pairs(decoder, annotations, is_dns_annotation);
    decoder_created(decoder, metadata);
    check_type(decoder);
    const struct node *spec = decoder->object.fault ? NULL : schema_check_spec(decoder, SHAPE_RECORD, spec_fields);
    if (spec)
        decode_spec(decoder, spec, ingress);
    ingress->class_name = decoder_word(decoder, node_get(decoder->root, "spec"), "ingressClassName",
                                       decoder_word(decoder, annotations, CLASS_ANNOTATION, NULL));
    if (decoder->options->ingress && !decoder->object.fault) {
        nginx_annotations_decode(decoder, annotations, &ingress->nginx);
        yaml_compat_check_metadata(decoder);
    }
    if (decoder->options->compare)
        ingress->canonical = canonical_of(decoder, annotations);
    if (!decoder->object.fault)
        return &ingress->object;
    const struct node *rules = node_at(decoder->root, "spec.rules");
    *ingress = (struct ingress){.class_name = ingress->class_name, .canonical = ingress->canonical};
    for (size_t i = 0; i < node_length(rules); i++)
        if (node_get_nonempty(&rules->items[i], "host"))
            ARENA_PUSH(decoder->arena, &ingress->names, decoder_text(decoder, &rules->items[i], "host", NULL));
    return &ingress->object;
}

struct object *ingress_class_decode(struct decoder *decoder)
{
    struct ingress_class *class = ARENA_NEW(decoder->arena, struct ingress_class, 1);
    const char *preferred =
        node_get_text(node_at(decoder->root, "metadata.annotations"), "ingressclass.kubernetes.io/is-default-class");
    class->controller = decoder_text(decoder, node_get(decoder->root, "spec"), "controller", "");
    class->is_default = text_compare(preferred, "true") == 0;
    return &class->object;
}
