#include "manifest/other/traefik_envoy_settings.h"

#include "base/text.h"
#include "manifest/other/service.h"
#include "repository/helm/release.h"
#include "yaml/node_edit.h"

#define FLAG_START "-entrypoints."
#define FLAG_END ".address"

enum { ENTRIES_MAX = 256 };

struct gathering {
    struct decoder *decoder;
    VECTOR(struct traefik_entry) entries;
    bool incomplete;
    bool other_providers, gateway_provider;
    string_vector secured; /* the names of entry points with TLS */
};

static void add_entry(struct gathering *gathering, struct traefik_entry entry)
{
    gathering->incomplete |= !entry.port || gathering->entries.count == ENTRIES_MAX;
    if (entry.port && gathering->entries.count < ENTRIES_MAX)
        ARENA_PUSH(gathering->decoder->arena, &gathering->entries, entry);
}

/* Traefik takes --entryPoints.NAME.address=[HOST]:PORT[/udp] in any case, with one dash too, and the value as a word of
 * its own too. */
static void read_arguments(struct gathering *gathering, const struct node *list)
{
    struct arena *arena = gathering->decoder->arena;
    for (size_t i = 0; i < node_length(list); i++) {
        const struct node *word = &list->items[i];
        char *flag = arena_string(arena, node_is_scalar(word) ? word->text : ""), *value = strchr(flag, '=');
        text_lower(flag);
        if (value)
            *value++ = '\0';
        flag += text_starts(flag, "--");
        gathering->incomplete |= text_starts(flag, "-configfile") || strchr(flag, ' ');
        bool on = !value || !text_equal(value, "false");
        gathering->other_providers |= text_starts(flag, "-providers.");
        gathering->gateway_provider |= text_starts(flag, "-providers.kubernetesgateway") && on;
        const char *tls = text_starts(flag, FLAG_START) ? strstr(flag + strlen(FLAG_START), ".http.tls") : NULL;
        if (tls && on && gathering->secured.count < ENTRIES_MAX)
            ARENA_PUSH(arena, &gathering->secured,
                       arena_text(arena, flag + strlen(FLAG_START), (size_t)(tls - flag) - strlen(FLAG_START)));
        if (!text_starts(flag, FLAG_START) || !text_ends(flag, FLAG_END) || strlen(flag) <= strlen(FLAG_START FLAG_END))
            continue;
        const char *address = value ? value : i + 1 < list->count && node_is_scalar(word + 1) ? word[1].text : "";
        const char *colon = strrchr(address, ':'), *port = colon ? colon + 1 : "";
        struct node number = node_string(arena_text(arena, port, strcspn(port, "/")), word->mark);
        add_entry(gathering,
                  (struct traefik_entry){
                      arena_text(arena, flag + strlen(FLAG_START), strlen(flag) - strlen(FLAG_START FLAG_END)),
                      .mark = word->mark, .port = port_of_node(&number), .udp = text_ends(port, "/udp")});
    }
}

static void read_ports(struct gathering *gathering, const struct node *ports)
{
    for (size_t i = 0; i < node_length(ports); i++)
        for (size_t j = 0; j < gathering->entries.count; j++) {
            struct traefik_entry *entry = &gathering->entries.items[j];
            if (entry->port != port_of_node(node_get(&ports->items[i], "containerPort")) ||
                entry->udp != (text_compare(node_get_text(&ports->items[i], "protocol"), "UDP") == 0))
                continue;
            entry->port_name = decoder_text(gathering->decoder, &ports->items[i], "name", NULL);
            entry->exposed = port_of_node(node_get(&ports->items[i], "hostPort"));
        }
}

static struct object *finish(struct gathering *gathering, const struct node *labels)
{
    struct decoder *decoder = gathering->decoder;
    if (gathering->other_providers && !gathering->gateway_provider && !gathering->incomplete &&
        !decoder->object.origin->uncertain)
        return NULL;
    for (size_t i = 0; i < gathering->entries.count; i++)
        for (size_t j = 0; j < gathering->secured.count; j++)
            gathering->entries.items[i].tls |=
                text_equal(gathering->entries.items[i].name, gathering->secured.items[j]);
    struct traefik *traefik = ARENA_NEW(decoder->arena, struct traefik, 1);
    *traefik = (struct traefik){.entries = gathering->entries.items,
                                gathering->entries.count,
                                decoder_pairs(decoder, labels, NULL),
                                gathering->incomplete || decoder->object.origin->uncertain};
    return &traefik->object;
}

struct object *traefik_workload_decode(struct decoder *decoder)
{
    const struct node *pod = node_at(decoder->root, "spec.template"), *containers = node_at(pod, "spec.containers");
    struct gathering gathering = {.decoder = decoder};
    for (size_t i = 0; i < node_length(containers); i++) {
        const struct node *container = &containers->items[i];
        const char *image = node_get_text(container, "image"), *slash = image ? strrchr(image, '/') : NULL;
        const char *name = slash ? slash + 1 : image;
        gathering.incomplete = false;
        read_arguments(&gathering, node_get(container, "command"));
        read_arguments(&gathering, node_get(container, "args"));
        read_ports(&gathering, node_get(container, "ports"));
        gathering.incomplete |= !gathering.entries.count; /* they are in a file or in its environment */
        if (gathering.entries.count || (name && text_starts(name, "traefik") &&
                                        (!name[strlen("traefik")] || ascii_among(name[strlen("traefik")], ":@"))))
            return finish(&gathering, node_at(pod, "metadata.labels"));
    }
    return NULL;
}

/* From values.yaml of traefik/traefik-helm-chart. A key that the values set to null has no entry point. */
static const struct usual_entry {
    const char *name;
    uint16_t port, exposed;
} usual_entries[] = {{"web", 8000, 80}, {"websecure", 8443, 443}, {"traefik", 8080, 0}, {"metrics", 9100, 0}};

static void add_chart_port(struct gathering *gathering, struct usual_entry usual, const struct node *values,
                           struct mark mark)
{
    const struct node *port = node_get(values, "port"), *exposed = node_get(values, "exposedPort");
    add_entry(gathering, (struct traefik_entry){usual.name, .mark = port ? port->mark : mark,
                                                .port = port ? port_of_node(port) : usual.port,
                                                .exposed = exposed ? port_of_node(exposed) : usual.exposed,
                                                .udp = text_compare(node_get_text(values, "protocol"), "UDP") == 0});
}

struct object *traefik_chart_decode(struct decoder *decoder)
{
    const char *chart = decoder->release->chart;
    const struct node *values = &decoder->release->values, *ports = node_get(values, "ports");
    struct gathering gathering = {.decoder = decoder};
    if (!chart || (!text_equal(chart, "traefik") && !text_ends(chart, "/traefik")))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(usual_entries); i++)
        if (node_get(ports, usual_entries[i].name) || !node_find_key(ports, usual_entries[i].name))
            add_chart_port(&gathering, usual_entries[i], node_get(ports, usual_entries[i].name), decoder->object.mark);
    for (size_t i = 0; i < node_pairs(ports); i++) {
        bool own = node_is_scalar(node_key(ports, i)) && node_pairs(node_value(ports, i));
        for (size_t j = 0; own && j < COUNT_OF(usual_entries); j++)
            own = !node_is(node_key(ports, i), usual_entries[j].name);
        if (own)
            add_chart_port(&gathering,
                           (struct usual_entry){.name = arena_string(decoder->arena, node_key(ports, i)->text)},
                           node_value(ports, i), decoder->object.mark);
    }
    const struct node *secure = node_get(ports, "websecure");
    if (!node_get(secure, "tls") && !node_at(secure, "http.tls"))
        ARENA_PUSH(decoder->arena, &gathering.secured, "websecure");
    gathering.other_providers = node_get(values, "providers") != NULL;
    gathering.gateway_provider = node_true(node_at(values, "providers.kubernetesGateway.enabled"));
    read_arguments(&gathering, node_get(values, "additionalArguments"));
    return finish(&gathering, NULL);
}

struct object *envoy_proxy_decode(struct decoder *decoder)
{
    const struct node *merge = node_at(decoder->root, "spec.mergeGateways");
    struct envoy_proxy *proxy = ARENA_NEW(decoder->arena, struct envoy_proxy, 1);
    if (merge && node_true(merge))
        proxy->merge_mark = merge->mark;
    return &proxy->object;
}
