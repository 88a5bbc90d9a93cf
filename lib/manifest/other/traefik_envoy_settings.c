#include "manifest/other/traefik_envoy_settings.h"

#include "base/text.h"
#include "manifest/other/service.h"
#include "manifest/unevaluated_settings.h"
#include "repository/helm/release.h"
#include "yaml/node_edit.h"

#define FLAG_START "entrypoints."
#define FLAG_END ".address"

enum { ENTRIES_MAX = 256 };

struct traefik_reader {
    struct decoder *decoder;
    VECTOR(struct traefik_entry) entries;
    flag_vector flags;
    bool incomplete;
    bool other_providers, gateway_provider;
    string_vector secured; /* the names of entry points with TLS */
};

static void add_entry(struct traefik_reader *reader, struct traefik_entry entry)
{
    reader->incomplete |= !entry.port || reader->entries.count == ENTRIES_MAX;
    if (entry.port && reader->entries.count < ENTRIES_MAX)
        ARENA_PUSH(reader->decoder->arena, &reader->entries, entry);
}

/* Traefik takes --entryPoints.NAME.address=[HOST]:PORT[/udp], like every flag, in any case. */
static void read_flags(struct traefik_reader *reader)
{
    struct arena *arena = reader->decoder->arena;
    for (size_t i = 0; i < reader->flags.count; i++) {
        struct flag *flag = &reader->flags.items[i];
        const char *name = flag->name = text_lower(arena_string(arena, flag->name));
        const char *value = text_lower(arena_string(arena, flag->value ? flag->value : ""));
        const char *entry = text_starts(name, FLAG_START) ? name + strlen(FLAG_START) : "";
        bool on = !text_equal(value, "false");
        reader->incomplete |= text_equal(name, "configfile") || !*name;
        reader->other_providers |= text_starts(name, "providers.");
        reader->gateway_provider |= text_starts(name, "providers.kubernetesgateway") && on;
        const char *tls = strstr(entry, ".http.tls");
        if (tls && on && reader->secured.count < ENTRIES_MAX)
            ARENA_PUSH(arena, &reader->secured, arena_text(arena, entry, (size_t)(tls - entry)));
        if (!text_ends(entry, FLAG_END) || strlen(entry) == strlen(FLAG_END))
            continue;
        const char *colon = strrchr(value, ':'), *port = colon ? colon + 1 : "";
        struct node number = node_string(arena_text(arena, port, strcspn(port, "/")), flag->mark);
        add_entry(reader,
                  (struct traefik_entry){arena_text(arena, entry, strlen(entry) - strlen(FLAG_END)), .mark = flag->mark,
                                         .port = port_of_node(&number), .udp = text_ends(port, "/udp")});
    }
}

/* The port of the entry point that a flag configures, or 0. */
static uint16_t port_of_flag(const struct traefik_reader *reader, const char *name)
{
    const char *rest = text_starts(name, FLAG_START) ? name + strlen(FLAG_START) : "";
    const char *entry = arena_text(reader->decoder->arena, rest, strcspn(rest, "."));
    for (size_t i = 0; i < reader->entries.count; i++)
        if (text_equal_folded(reader->entries.items[i].name, entry))
            return reader->entries.items[i].port;
    return 0;
}

/* A flag that is not known may add entry points, and one that selects Gateways may leave some to another Traefik. */
static void report_flags(struct traefik_reader *reader)
{
    unevaluated_flag_vector others = flags_find_unevaluated(reader->decoder->arena, &reader->flags, &traefik_flags);
    for (size_t i = 0; i < others.count; i++) {
        const char *name = others.items[i].flag.name;
        struct unknown_setting setting = {.unknown.routine = !reader->gateway_provider, /* it may be only a proxy */
                                          .port = port_of_flag(reader, name),
                                          .requests_only = others.items[i].listed && !text_equal(name, "configfile") &&
                                                           !text_starts(name, "providers.kubernetesgateway.")};
        reader->incomplete |= !setting.requests_only;
        decoder_report_setting(reader->decoder, &others.items[i], setting, "Traefik", "how requests are routed");
    }
}

static void read_ports(struct traefik_reader *reader, const struct node *ports)
{
    for (size_t i = 0; i < node_length(ports); i++)
        for (size_t j = 0; j < reader->entries.count; j++) {
            struct traefik_entry *entry = &reader->entries.items[j];
            if (entry->port != port_of_node(node_get(&ports->items[i], "containerPort")) ||
                entry->udp != (text_compare(node_get_text(&ports->items[i], "protocol"), "UDP") == 0))
                continue;
            entry->port_name = decoder_text(reader->decoder, &ports->items[i], "name", NULL);
            entry->exposed = port_of_node(node_get(&ports->items[i], "hostPort"));
        }
}

static struct object *finish(struct traefik_reader *reader, const struct node *labels)
{
    struct decoder *decoder = reader->decoder;
    if (reader->other_providers && !reader->gateway_provider && !reader->incomplete &&
        !decoder->object.origin->uncertain)
        return NULL;
    if (reader->gateway_provider || reader->incomplete || decoder->object.origin->uncertain)
        report_flags(reader);
    for (size_t i = 0; i < reader->entries.count; i++)
        for (size_t j = 0; j < reader->secured.count; j++)
            reader->entries.items[i].tls |= text_equal(reader->entries.items[i].name, reader->secured.items[j]);
    struct traefik *traefik =
        ARENA_MAKE(decoder->arena, struct traefik, .entries = reader->entries.items, reader->entries.count,
                   decoder_pairs(decoder, labels, NULL), reader->incomplete || decoder->object.origin->uncertain);
    return &traefik->object;
}

struct object *traefik_workload_decode(struct decoder *decoder)
{
    const struct node *pod = node_at(decoder->root, "spec.template"), *containers = node_at(pod, "spec.containers");
    struct traefik_reader reader = {.decoder = decoder};
    for (size_t i = 0; i < node_length(containers); i++) {
        const struct node *container = &containers->items[i];
        const char *image = node_get_text(container, "image"), *slash = image ? strrchr(image, '/') : NULL;
        const char *name = slash ? slash + 1 : image;
        reader.incomplete = false;
        reader.flags = flags_of_container(decoder->arena, container);
        if (!reader.flags.count) { /* Traefik reads its environment only then, and only without a file of settings */
            flags_add_environment(&reader.flags, decoder->arena, node_get(container, "env"), "TRAEFIK_", '.');
            reader.incomplete = node_get(container, "envFrom") || node_get(container, "volumeMounts");
        }
        read_flags(&reader);
        read_ports(&reader, node_get(container, "ports"));
        reader.incomplete |= !reader.entries.count; /* they are in a file */
        if (reader.entries.count || (name && text_starts(name, "traefik") &&
                                     (!name[strlen("traefik")] || ascii_among(name[strlen("traefik")], ":@"))))
            return finish(&reader, node_at(pod, "metadata.labels"));
    }
    return NULL;
}

/* From values.yaml of traefik/traefik-helm-chart. A key that the values set to null has no entry point. */
static const struct default_entry {
    const char *name;
    uint16_t port, exposed;
} default_entries[] = {{"web", 8000, 80}, {"websecure", 8443, 443}, {"traefik", 8080, 0}, {"metrics", 9100, 0}};

static void add_chart_port(struct traefik_reader *reader, struct default_entry defaults, const struct node *values,
                           struct mark mark)
{
    const struct node *port = node_get(values, "port"), *exposed = node_get(values, "exposedPort");
    add_entry(reader, (struct traefik_entry){defaults.name, .mark = port ? port->mark : mark,
                                             .port = port ? port_of_node(port) : defaults.port,
                                             .exposed = exposed ? port_of_node(exposed) : defaults.exposed,
                                             .udp = text_compare(node_get_text(values, "protocol"), "UDP") == 0});
}

static const struct chart_flag chart_flags[] = {
    {"providers.kubernetesGateway.namespaces", "providers.kubernetesgateway.namespaces"},
    {"providers.kubernetesGateway.labelSelector", "providers.kubernetesgateway.labelselector"},
    {"providers.kubernetesGateway.labelselector", "providers.kubernetesgateway.labelselector"},
    {"providers.file.enabled", "providers.file"},
    {0},
};

/* For each of `ports`. The chart has moved these twice. */
static const struct chart_flag port_flags[] = {
    {"http.redirections.entryPoint", "redirections"},
    {"redirections.entryPoint", "redirections"},
    {"redirectTo", "redirections"},
    {"http.middlewares", "middlewares"},
    {"middlewares", "middlewares"},
    {0},
};

static void add_chart_flags(flag_vector *flags, struct arena *arena, const struct node *values)
{
    const struct node *ports = node_get(values, "ports");
    for (size_t i = 0; i < node_pairs(ports); i++) {
        size_t first = flags->count;
        if (node_is_scalar(node_key(ports, i)))
            flags_add_chart_values(flags, arena, node_value(ports, i), port_flags);
        for (size_t j = first; j < flags->count; j++) {
            struct flag *flag = &flags->items[j];
            flag->name = ARENA_JOIN(arena, FLAG_START, node_key(ports, i)->text, ".http.", flag->name);
            flag->written = ARENA_JOIN(arena, "ports.", node_key(ports, i)->text, ".", flag->written);
        }
    }
    flags_add(flags, arena, node_get(values, "globalArguments"));
    flags_add(flags, arena, node_get(values, "additionalArguments"));
}

struct object *traefik_chart_decode(struct decoder *decoder)
{
    const char *chart = decoder->release->chart;
    const struct node *values = &decoder->release->values, *ports = node_get(values, "ports");
    struct traefik_reader reader = {.decoder = decoder};
    if (!chart || (!text_equal(chart, "traefik") && !text_ends(chart, "/traefik")))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(default_entries); i++)
        if (node_get(ports, default_entries[i].name) || !node_find_key(ports, default_entries[i].name))
            add_chart_port(&reader, default_entries[i], node_get(ports, default_entries[i].name), decoder->object.mark);
    for (size_t i = 0; i < node_pairs(ports); i++) {
        bool own = node_is_scalar(node_key(ports, i)) && node_pairs(node_value(ports, i));
        for (size_t j = 0; own && j < COUNT_OF(default_entries); j++)
            own = !node_is(node_key(ports, i), default_entries[j].name);
        if (own)
            add_chart_port(&reader,
                           (struct default_entry){.name = arena_string(decoder->arena, node_key(ports, i)->text)},
                           node_value(ports, i), decoder->object.mark);
    }
    const struct node *secure = node_get(ports, "websecure");
    if (!node_get(secure, "tls") && !node_at(secure, "http.tls"))
        ARENA_PUSH(decoder->arena, &reader.secured, "websecure");
    reader.other_providers = node_get(values, "providers") != NULL;
    reader.gateway_provider = node_true(node_at(values, "providers.kubernetesGateway.enabled"));
    add_chart_flags(&reader.flags, decoder->arena, values);
    read_flags(&reader);
    flags_add_chart_values(&reader.flags, decoder->arena, values, chart_flags); /* these turn no provider on */
    return finish(&reader, NULL);
}

struct object *envoy_proxy_decode(struct decoder *decoder)
{
    const struct node *merge = node_at(decoder->root, "spec.mergeGateways");
    struct envoy_proxy *proxy = ARENA_NEW(decoder->arena, struct envoy_proxy, 1);
    if (merge && node_true(merge))
        proxy->merge_mark = merge->mark;
    unevaluated_flag_vector others = fields_find_unevaluated(decoder->arena, decoder->root, &envoy_proxy_fields);
    for (size_t i = 0; i < others.count; i++) {
        bool requests_only = others.items[i].listed && !text_equal(others.items[i].flag.name, "spec.mergeType");
        decoder_report_setting(decoder, &others.items[i], (struct unknown_setting){.requests_only = requests_only},
                               "Envoy Gateway", "how requests are routed");
    }
    return &proxy->object;
}
