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

struct name_finder {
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
    if (bytes_number(text, strlen(text), INT32_MAX, &seconds))
        return seconds;
    int64_t duration = duration_seconds(ttl->value);
    return duration > 0 && duration <= INT32_MAX ? (uint32_t)duration : 0;
}

PRINTF_LIKE(4, 5)
static void warn(struct name_finder *finder, const struct pair *pair, const char *fix, const char *format, ...)
{
    const struct object *route = &finder->result->route->object;
    struct diagnostic warning = {.level = LEVEL_WARNING, .position = object_position(route, pair->mark), .fix = fix};
    va_list arguments;
    va_start(arguments, format);
    diagnostic_add(finder->diagnostics, finder->arena, warning, "%s: %s", route->id,
                   arena_format_list(finder->arena, format, arguments));
    va_end(arguments);
}

/* Returns whether the text has a variable. */
static bool warn_if_variable(struct name_finder *finder, const struct pair *pair, const char *text)
{
    const struct object *route = &finder->result->route->object;
    if (!variable_find(text))
        return false;
    if (!finder->names.variable_route || strcmp(route->id, finder->names.variable_route->id) < 0)
        finder->names.variable_route = route;
    warn(finder, pair, "give the variable with --var", "cannot tell what external-dns does with %s", text);
    return true;
}

static void keep(struct name_finder *finder, const struct attachment *attachment)
{
    if (attachment->hostname.text && !hostname_is_any(attachment->hostname) &&
        !external_dns_skips_attachment(attachment))
        ARENA_PUSH(finder->arena, &finder->names.attachments, attachment);
}

/* A name with a final dot is compared as written, so only a listener without a hostname accepts it. */
static bool attach_name(struct name_finder *finder, struct route_hostname name, bool dotted)
{
    const struct route_hostname *written = arena_duplicate(finder->arena, &name, sizeof name);
    bool attached = false;
    for (size_t i = 0; i < finder->result->attempt_count; i++) {
        const struct attach_attempt *attempt = &finder->topology->attempts.items[finder->result->first_attempt + i];
        if (attempt->reason != REASON_ACCEPTED)
            continue;
        struct suffix_search search = suffix_index_intersecting(&attempt->parent->index, name.name);
        for (const struct suffix_entry *entry; (entry = suffix_search_next(&search));) {
            const struct listener *listener = &attempt->parent->listeners[entry->value];
            struct attachment attachment = {
                .route = attempt->route, .written = written, .ref = attempt->ref, .listener = listener};
            if (listener_try_intersecting(attempt, listener) != REASON_ACCEPTED ||
                (dotted && !hostname_is_any(listener->spec->hostname)) ||
                !hostname_intersect(listener->spec->hostname, name.name, &attachment.hostname))
                continue;
            keep(finder, arena_duplicate(finder->arena, &attachment, sizeof attachment));
            attached = true;
        }
    }
    return attached;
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

static void add_names(struct name_finder *finder, const struct pair *pair)
{
    annotated_name_vector items = external_dns_parse_hostnames(finder->arena, pair->value);
    for (size_t i = 0; i < items.count; i++) {
        const struct annotated_name *item = &items.items[i];
        if (warn_if_variable(finder, pair, item->text) ||
            (item->name.text && (attach_name(finder, (struct route_hostname){item->name, pair->mark}, item->dotted) ||
                                 !*item->text || finder->result->filtered)))
            continue;
        struct diagnostic why = external_dns_explain_ignored(finder->arena, item);
        warn(finder, pair, why.fix, "%s", why.message);
    }
}

static void check_values(struct name_finder *finder, const struct object *route)
{
    const struct pair *source = object_external_dns(route, HOSTNAME_SOURCE), *ttl = object_external_dns(route, "ttl");
    if (source && !source_is(route, ANNOTATION_ONLY) && !source_is(route, DEFINED_ONLY) &&
        !warn_if_variable(finder, source, source->value))
        warn(finder, source, "write " ANNOTATION_ONLY " or " DEFINED_ONLY,
             "external-dns ignores the " HOSTNAME_SOURCE " \"%s\"", source->value);
    if (ttl && !external_dns_ttl(route) && !warn_if_variable(finder, ttl, ttl->value))
        warn(finder, ttl, "write seconds from 1 up, or a duration such as 10m or 1h30m",
             "external-dns ignores the ttl \"%s\"", ttl->value);
}

static void read_route(struct name_finder *finder)
{
    const struct route_result *result = finder->result;
    const struct object *route = &result->route->object;
    if (!result->attachment_count)
        return;
    const struct pair *controller = object_external_dns(route, "controller");
    if ((controller && warn_if_variable(finder, controller, controller->value)) || external_dns_skips(route))
        return;
    check_values(finder, route);
    /* Under defined-hosts-only, a Route without hostnames does not take those of its listeners. */
    bool own =
        !source_is(route, ANNOTATION_ONLY) && !(result->route->hostnames_unset && source_is(route, DEFINED_ONLY));
    for (size_t i = 0; own && i < result->attachment_count; i++)
        keep(finder, &finder->topology->attachments.items[result->first_attachment + i]);
    const struct pair *hostnames = object_external_dns(route, "hostname");
    if (hostnames && external_dns_reads_hostnames(route))
        add_names(finder, hostnames);
}

struct external_names external_dns_names(const struct fleet *fleet, struct arena *arena, diagnostic_vector *diagnostics)
{
    struct name_finder finder = {.arena = arena, .diagnostics = diagnostics};
    for (finder.topology = fleet->clusters; finder.topology < fleet->clusters + fleet->count; finder.topology++) {
        for (size_t i = 0; i < finder.topology->routes.count; i++) {
            finder.result = &finder.topology->routes.items[i];
            read_route(&finder);
        }
    }
    attachments_sort(&finder.names.attachments);
    return finder.names;
}
