#include "manifest/other/traefik_envoy_settings.h"

#include "base/text.h"
#include "manifest/other/service.h"
#include "repository/helm/release.h"
#include "yaml/node_edit.h"

#define FLAG_START "-entrypoints."
#define FLAG_END ".address"

enum { ENTRIES_MAX = 256 };

struct traefik_reader {
    struct decoder *decoder;
    VECTOR(struct traefik_entry) entries;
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

/* Traefik takes --entryPoints.NAME.address=[HOST]:PORT[/udp] in any case, with one dash too, and the value as a word of
 * its own too. */
static void read_arguments(struct traefik_reader *reader, const struct node *list)
{
    struct arena *arena = reader->decoder->arena;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *word = &list->items[i];
        char *flag = arena_string(arena, node_is_scalar(word) ? word->text : ""), *value = strchr(flag, '=');
        text_lower(flag);
        if (value)
            *value++ = '\0';
        flag += text_starts(flag, "--");
        reader->incomplete |= text_starts(flag, "-configfile") || strchr(flag, ' ');
        bool on = !value || !text_equal(value, "false");
        reader->other_providers |= text_starts(flag, "-providers.");
        reader->gateway_provider |= text_starts(flag, "-providers.kubernetesgateway") && on;
        const char *tls = text_starts(flag, FLAG_START) ? strstr(flag + strlen(FLAG_START), ".http.tls") : NULL;
        if (tls && on && reader->secured.count < ENTRIES_MAX)
            ARENA_PUSH(arena, &reader->secured,
                       arena_text(arena, flag + strlen(FLAG_START), (size_t)(tls - flag) - strlen(FLAG_START)));
        if (!text_starts(flag, FLAG_START) || !text_ends(flag, FLAG_END) || strlen(flag) <= strlen(FLAG_START FLAG_END))
            continue;
        const char *address = value ? value : i + 1 < list->count && node_is_scalar(word + 1) ? word[1].text : "";
        const char *colon = strrchr(address, ':'), *port = colon ? colon + 1 : "";
        struct node number = node_string(arena_text(arena, port, strcspn(port, "/")), word->mark);
        add_entry(reader, (struct traefik_entry){
                              arena_text(arena, flag + strlen(FLAG_START), strlen(flag) - strlen(FLAG_START FLAG_END)),
                              .mark = word->mark, .port = port_of_node(&number), .udp = text_ends(port, "/udp")});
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
        read_arguments(&reader, node_get(container, "command"));
        read_arguments(&reader, node_get(container, "args"));
        read_ports(&reader, node_get(container, "ports"));
        reader.incomplete |= !reader.entries.count; /* they are in a file or in its environment */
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
    read_arguments(&reader, node_get(values, "additionalArguments"));
    return finish(&reader, NULL);
}

struct object *envoy_proxy_decode(struct decoder *decoder)
{
    const struct node *merge = node_at(decoder->root, "spec.mergeGateways");
    struct envoy_proxy *proxy = ARENA_NEW(decoder->arena, struct envoy_proxy, 1);
    if (merge && node_true(merge))
        proxy->merge_mark = merge->mark;
    return &proxy->object;
}
