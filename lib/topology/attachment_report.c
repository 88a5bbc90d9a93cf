#include "topology/attachment_report.h"

#include "base/text.h"

#include <stdlib.h>
#include <strings.h>

bool route_filter_matches(const char *filter, const struct object *route)
{
    size_t length = strcspn(route->id, "/") + 1; /* of its kind, with the slash */
    return filter_matches(filter, route->namespace, route->name) ||
           (strncasecmp(filter, route->id, length) == 0 &&
            filter_matches(filter + length, route->namespace, route->name));
}

static bool name_passes(const struct report_filter *filter, struct hostname name)
{
    struct hostname intersection;
    for (size_t i = 0; name.text && i < filter->hostnames.count; i++)
        if (hostname_intersect(filter->hostnames.items[i], name, &intersection))
            return true;
    return !filter->hostnames.count;
}

static bool identity_passes(const struct report_filter *filter, const struct object *route)
{
    for (size_t i = 0; i < filter->routes.count; i++)
        if (route_filter_matches(filter->routes.items[i], route))
            return true;
    return !filter->routes.count;
}

static bool route_passes(const struct report_filter *filter, const struct route *route)
{
    bool has_hostname = !filter->hostnames.count;
    for (size_t i = 0; !has_hostname && i < route->hostname_count; i++)
        has_hostname = name_passes(filter, route->hostnames[i].name);
    return has_hostname && identity_passes(filter, &route->object);
}

size_t attachments_name_end(const attachment_vector *attachments, size_t start)
{
    size_t end = start + 1;
    while (end < attachments->count &&
           text_compare(attachments->items[end]->hostname.text, attachments->items[start]->hostname.text) == 0)
        end++;
    return end;
}

const attachment_vector *attachments_by_cluster(const attachment_vector *attachments, const struct fleet *fleet,
                                                struct arena *arena)
{
    if (fleet->count == 1)
        return attachments;
    attachment_vector *by_cluster = ARENA_NEW(arena, attachment_vector, fleet->count);
    for (size_t i = 0; i < attachments->count; i++)
        ARENA_PUSH(arena, &by_cluster[attachments->items[i]->listener->parent->topology - fleet->clusters],
                   attachments->items[i]);
    return by_cluster;
}

static int rejection_order(const void *left, const void *right)
{
    const struct rejection *a = left, *b = right;
    int order = text_compare(a->attempt->route->object.id, b->attempt->route->object.id);
    order = order ? order : text_compare(a->topology->cluster, b->topology->cluster);
    return order ? order : COMPARE(a->attempt, b->attempt);
}

enum rejection_kind rejection_kind(const struct rejection *rejection)
{
    const struct attach_attempt *attempt = rejection->attempt;
    switch (attempt->reason == REASON_PARENT_NOT_ACCEPTED ? attempt->parent->reason : attempt->reason) {
    case REASON_INVALID:
        return REJECTION_INVALID;
    case REASON_PARENT_NOT_FOUND:
        return REJECTION_PARENT_ABSENT;
    case REASON_UNKNOWN_VARIABLE:
    case REASON_NAMESPACE_NOT_FOUND:
        return REJECTION_VALUE_UNKNOWN;
    default:
        return REJECTION_REFUSED;
    }
}

const char *rejections_describe(struct arena *arena, enum rejection_kind kind, size_t routes)
{
    if (kind == REJECTION_REFUSED)
        return arena_format(arena, "%zu Route%s refused by a parent", routes, routes == 1 ? " was" : "s were");
    if (kind == REJECTION_VALUE_UNKNOWN)
        return arena_format(arena, "%zu Route%s may attach, depending on a value that is not known", routes,
                            text_plural(routes));
    return arena_format(arena, "%zu Route%s a parent that is not in the input or is left out", routes,
                        routes == 1 ? " has" : "s have");
}

static void add_route(struct report *report, const struct topology *topology, const struct route_result *result)
{
    report->routes++;
    report->mesh_routes += route_is_of_mesh(result);
    for (size_t i = 0; i < result->attachment_count; i++) {
        const struct attachment *attachment = &topology->attachments.items[result->first_attachment + i];
        if (name_passes(report->filter, attachment->hostname))
            VECTOR_PUSH(&report->attachments, attachment);
    }
    for (size_t i = 0; i < result->attempt_count; i++) {
        const struct attach_attempt *attempt = &topology->attempts.items[result->first_attempt + i];
        if (attempt->reason != REASON_ACCEPTED)
            VECTOR_PUSH(&report->rejections, (struct rejection){topology, attempt});
    }
}

void report_build(struct report *report, const struct fleet *fleet, const struct report_filter *filter)
{
    *report = (struct report){.fleet = fleet, .filter = filter};
    size_t max = 0;
    for (size_t i = 0; i < fleet->count; i++)
        max += fleet->clusters[i].attachments.count;
    VECTOR_RESERVE(&report->attachments, max);
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++)
        for (size_t i = 0; i < topology->routes.count; i++)
            if (route_passes(filter, topology->routes.items[i].route))
                add_route(report, topology, &topology->routes.items[i]);
    attachments_sort(&report->attachments);
    VECTOR_SORT(&report->rejections, rejection_order);
    const struct rejection *rejections = report->rejections.items;
    for (size_t start = 0, end = 0; start < report->rejections.count; start = end) {
        enum rejection_kind last = REJECTION_INVALID;
        for (; end < report->rejections.count &&
               text_equal(rejections[end].attempt->route->object.id, rejections[start].attempt->route->object.id);
             end++)
            last = rejection_kind(&rejections[end]) > last ? rejection_kind(&rejections[end]) : last;
        report->unattached[last]++;
    }
}

void report_free(struct report *report)
{
    free(report->attachments.items);
    free(report->rejections.items);
}

static int route_order(const void *left, const void *right)
{
    const struct report_route *a = left, *b = right;
    int order = text_compare(a->object->id, b->object->id);
    order = order ? order : COMPARE(!a->result, !b->result);
    return order ? order : text_compare(a->topology->cluster, b->topology->cluster);
}

struct report_route *report_routes(const struct report *report, struct arena *arena, size_t *count)
{
    const struct fleet *fleet = report->fleet;
    VECTOR(struct report_route) routes = {0};
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++) {
        for (size_t i = 0; i < topology->routes.count; i++) {
            const struct route_result *result = &topology->routes.items[i];
            if ((result->attempt_count || !result->filtered) && route_passes(report->filter, result->route))
                ARENA_PUSH(arena, &routes, (struct report_route){topology, &result->route->object, result});
        }
        for (size_t i = 0; i < topology->inventory.invalid.count; i++) {
            const struct object *object = topology->inventory.invalid.items[i];
            if (kind_is_route(object->kind) && identity_passes(report->filter, object))
                ARENA_PUSH(arena, &routes, (struct report_route){topology, object, NULL});
        }
    }
    VECTOR_SORT(&routes, route_order);
    *count = routes.count;
    return routes.items;
}

static int parent_order(const void *left, const void *right)
{
    const struct parent *a = *(const struct parent *const *)left, *b = *(const struct parent *const *)right;
    int order = COMPARE(!a->gateway, !b->gateway);
    if (!order)
        order = text_compare(parent_object(a->gateway ? a->gateway : a)->id,
                             parent_object(b->gateway ? b->gateway : b)->id);
    order = order ? order : text_compare(a->topology->cluster, b->topology->cluster);
    return order ? order : text_compare(parent_object(a)->id, parent_object(b)->id);
}

const struct parent **report_parents(const struct report *report, struct arena *arena, size_t *count)
{
    const struct fleet *fleet = report->fleet;
    VECTOR(const struct parent *) parents = {0};
    for (const struct topology *topology = fleet->clusters; topology < fleet->clusters + fleet->count; topology++)
        for (size_t i = 0; i < topology->parents.count; i++)
            if (topology->parents.items[i]->selected)
                ARENA_PUSH(arena, &parents, topology->parents.items[i]);
    VECTOR_SORT(&parents, parent_order);
    *count = parents.count;
    return parents.items;
}
