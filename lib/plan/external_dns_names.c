#include "plan/external_dns_names.h"

#include "base/buffer.h"
#include "base/duration.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "name/ip_address.h"
#include "topology/attach_routes.h"

#define HOSTNAME_SOURCE "gateway-hostname-source"
#define ANNOTATION_ONLY "annotation-only"
#define DEFINED_ONLY "defined-hosts-only"

struct reader {
    struct external_names names;
    struct arena *arena;
    diagnostic_vector *diagnostics;
    const struct topology *topology;
    const struct route_result *result;
};

bool external_dns_skips(const struct object *object)
{
    const struct pair *controller = object_external_dns(object, "controller");
    return controller && !text_equal(controller->value, "dns-controller");
}

bool external_dns_skips_attachment(const struct attachment *attachment)
{
    const struct parent *parent = attachment->listener->parent;
    return external_dns_skips(&attachment->route->object) || external_dns_skips(parent_object(parent)) ||
           external_dns_skips(parent_object(parent->gateway));
}

static bool source_is(const struct object *route, const char *value)
{
    const struct pair *source = object_external_dns(route, HOSTNAME_SOURCE);
    return source && text_equal_folded(source->value, value);
}

bool external_dns_reads_hostnames(const struct object *route)
{
    return !external_dns_skips(route) && !source_is(route, DEFINED_ONLY);
}

bool external_dns_annotated(const struct attachment *attachment)
{
    const struct object *route = &attachment->route->object;
    return external_dns_skips_attachment(attachment) || object_external_dns(route, "hostname") ||
           object_external_dns(route, HOSTNAME_SOURCE) || object_external_dns(route, "ttl");
}

uint32_t external_dns_ttl(const struct object *route)
{
    const struct pair *ttl = object_external_dns(route, "ttl");
    uint32_t seconds = 0;
    if (!ttl)
        return 0;
    const char *text = ttl->value + (*ttl->value == '+');
    return bytes_number(text, strlen(text), INT32_MAX, &seconds) || duration_seconds(text, &seconds) ? seconds : 0;
}

static void warn(struct reader *reader, const struct pair *pair, const char *message, const char *fix)
{
    const struct object *route = &reader->result->route->object;
    diagnostic_add(
        reader->diagnostics, reader->arena,
        (struct diagnostic){.level = LEVEL_WARNING, .position = object_position(route, pair->mark), .fix = fix},
        "%s: %s", route->id, message);
}

/* Says so, if the text rests on a variable. */
static bool is_open(struct reader *reader, const struct pair *pair, const char *text)
{
    const struct object *route = &reader->result->route->object;
    if (!variable_find(text))
        return false;
    if (!reader->names.variable_route || strcmp(route->id, reader->names.variable_route->id) < 0)
        reader->names.variable_route = route;
    warn(reader, pair, arena_format(reader->arena, "what external-dns makes of %s is not known", text),
         "give the variable with --var");
    return true;
}

static void keep(struct reader *reader, const struct attachment *attachment)
{
    if (attachment->hostname.text && !hostname_is_any(attachment->hostname) &&
        !external_dns_skips_attachment(attachment))
        ARENA_PUSH(reader->arena, &reader->names.attachments, attachment);
}

/* A name with a final dot is compared as written, so that only a listener without a hostname takes it. */
static bool attach_name(struct reader *reader, struct route_hostname name, bool dotted)
{
    const struct route_hostname *written = arena_duplicate(reader->arena, &name, sizeof name);
    bool taken = false;
    for (size_t i = 0; i < reader->result->link_count; i++) {
        const struct link *link = &reader->topology->links.items[reader->result->first_link + i];
        if (link->reason != REASON_ACCEPTED)
            continue;
        struct suffix_search search = suffix_index_intersecting(&link->parent->index, name.name);
        for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
            const struct listener *listener = &link->parent->listeners[entry->value];
            struct attachment attachment = {
                .route = link->route, .written = written, .ref = link->ref, .listener = listener};
            if (listener_try_intersecting(link, listener) != REASON_ACCEPTED ||
                (dotted && !hostname_is_any(listener->spec->hostname)) ||
                !hostname_intersect(listener->spec->hostname, name.name, &attachment.hostname))
                continue;
            keep(reader, arena_duplicate(reader->arena, &attachment, sizeof attachment));
            taken = true;
        }
    }
    return taken;
}

/* external-dns accepts capitals and a final dot, but no other deviation. */
static struct annotated_name parse_hostname(struct arena *arena, const char *text)
{
    if (!*text)
        return (struct annotated_name){text, .name = HOSTNAME_ANY};
    bool dotted = text_ends(text, ".");
    char *name = arena_text(arena, text, strlen(text) - dotted);
    struct name_report report;
    text_lower(name);
    name_validate(name, strlen(name), PROFILE_GATEWAY, &report);
    bool valid = report.usable && text_equal(report.normalised, name) && !text_equal(name, "*") &&
                 !address_parse(name, strlen(name), NULL);
    return (struct annotated_name){text, valid ? hostname_of(name) : (struct hostname){0}, dotted};
}

annotated_name_vector external_dns_parse_hostnames(struct arena *arena, const char *value)
{
    annotated_name_vector items = {0};
    size_t length = strlen(value);
    struct buffer item = {0};
    bytes_trim(&value, &length);
    for (size_t i = 0; i <= length; i++) {
        if (i == length || value[i] == ',')
            ARENA_PUSH(arena, &items, parse_hostname(arena, buffer_finish(&item, arena)));
        else if (value[i] != ' ')
            buffer_add_byte(&item, value[i]);
    }
    return items;
}

struct diagnostic external_dns_explain_ignored(struct arena *arena, const struct annotated_name *item)
{
    if (!item->name.text)
        return diagnostic_format(arena, (struct diagnostic){.fix = "write ASCII names, with commas between them"},
                                 "external-dns ignores \"%s\"\nit is not a hostname", item->text);
    const char *fix = item->dotted ? "write it without the final dot" : "remove the name, or add a listener for it";
    return diagnostic_format(arena, (struct diagnostic){.fix = fix},
                             "external-dns ignores %s\nno listener of the Route matches it", item->text);
}

static void add_names(struct reader *reader, const struct pair *pair)
{
    annotated_name_vector items = external_dns_parse_hostnames(reader->arena, pair->value);
    for (size_t i = 0; i < items.count; i++) {
        const struct annotated_name *item = &items.items[i];
        if (is_open(reader, pair, item->text) ||
            (item->name.text && (attach_name(reader, (struct route_hostname){item->name, pair->mark}, item->dotted) ||
                                 !*item->text || reader->result->filtered)))
            continue;
        struct diagnostic why = external_dns_explain_ignored(reader->arena, item);
        warn(reader, pair, why.message, why.fix);
    }
}

static void check_values(struct reader *reader, const struct object *route)
{
    const struct pair *source = object_external_dns(route, HOSTNAME_SOURCE), *ttl = object_external_dns(route, "ttl");
    if (source && !source_is(route, ANNOTATION_ONLY) && !source_is(route, DEFINED_ONLY) &&
        !is_open(reader, source, source->value))
        warn(reader, source,
             arena_format(reader->arena, "external-dns ignores the " HOSTNAME_SOURCE " \"%s\"", source->value),
             "write " ANNOTATION_ONLY " or " DEFINED_ONLY);
    if (ttl && !external_dns_ttl(route) && !is_open(reader, ttl, ttl->value))
        warn(reader, ttl, arena_format(reader->arena, "external-dns ignores the ttl \"%s\"", ttl->value),
             "write seconds from 1 up, or a duration such as 10m or 1h30m");
}

static void read_route(struct reader *reader)
{
    const struct route_result *result = reader->result;
    const struct object *route = &result->route->object;
    if (!result->attachment_count)
        return;
    const struct pair *controller = object_external_dns(route, "controller");
    if ((controller && is_open(reader, controller, controller->value)) || external_dns_skips(route))
        return;
    check_values(reader, route);
    /* Under defined-hosts-only, a Route without hostnames does not take those of its listeners. */
    bool own =
        !source_is(route, ANNOTATION_ONLY) && !(result->route->hostnames_unset && source_is(route, DEFINED_ONLY));
    for (size_t i = 0; own && i < result->attachment_count; i++)
        keep(reader, &reader->topology->attachments.items[result->first_attachment + i]);
    const struct pair *hostnames = object_external_dns(route, "hostname");
    if (hostnames && external_dns_reads_hostnames(route))
        add_names(reader, hostnames);
}

static int attachment_order(const void *left, const void *right)
{
    const struct attachment *a = *(const struct attachment *const *)left, *b = *(const struct attachment *const *)right;
    int order = strcmp(a->hostname.text, b->hostname.text);
    if (!order)
        order = listener_compare(a->listener, b->listener);
    if (!order)
        order = strcmp(a->route->object.id, b->route->object.id);
    return order ? order : position_compare(attachment_position(a), attachment_position(b));
}

struct external_names external_dns_names(const struct fleet *fleet, struct arena *arena, diagnostic_vector *diagnostics)
{
    struct reader reader = {.arena = arena, .diagnostics = diagnostics};
    for (reader.topology = fleet->clusters; reader.topology < fleet->clusters + fleet->count; reader.topology++) {
        for (size_t i = 0; i < reader.topology->routes.count; i++) {
            reader.result = &reader.topology->routes.items[i];
            read_route(&reader);
        }
    }
    VECTOR_SORT(&reader.names.attachments, attachment_order);
    return reader.names;
}
