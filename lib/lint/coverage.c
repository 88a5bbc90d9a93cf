#include "lint/coverage.h"

#include "repository/helm/release.h"
#include "repository/helm/stated_routing.h"
#include "repository/hidden_objects.h"

/* An object from one place in the input, in all the clusters that have it. */
struct counted {
    enum route_coverage coverage;
    bool inferred;
};

struct counter {
    struct coverage coverage;
    struct arena arena;
    struct map seen;
    bool several_clusters;
};

/* NULL if it is the first with this name at this position, which then gets `value`. */
static void *seen_before(struct counter *counter, struct position position, const char *name, void *value)
{
    position = position_resolve(position);
    void **slot = map_slot(&counter->seen,
                           arena_format(&counter->arena, "%s:%lu:%lu %s", position.origin->file,
                                        (unsigned long)position.mark.line, (unsigned long)position.mark.column, name));
    void *before = *slot;
    *slot = before ? before : value;
    return before;
}

static enum route_coverage attempt_coverage(const struct attach_attempt *attempt)
{
    if (attempt->reason == REASON_INVALID)
        return ROUTE_INVALID;
    if (attempt->reason == REASON_UNKNOWN_VARIABLE || attempt->reason == REASON_NAMESPACE_NOT_FOUND ||
        (attempt->parent && attempt->parent->reason == REASON_NAMESPACE_NOT_FOUND))
        return ROUTE_VALUE_UNKNOWN;
    return attempt->parent && attempt->parent->gateway && !attempt->parent->gateway->assumed ? ROUTE_CHECKED
                                                                                             : ROUTE_PARENT_ABSENT;
}

enum route_coverage route_result_coverage(const struct topology *topology, const struct route_result *result)
{
    enum route_coverage coverage = result->attempt_count             ? ROUTE_CHECKED
                                   : result->route->default_gateways ? ROUTE_PARENT_ABSENT
                                   : result->route->parent_count     ? ROUTE_MESH
                                                                     : ROUTE_CHECKED;
    for (size_t i = 0; i < result->attempt_count; i++) {
        enum route_coverage own = attempt_coverage(&topology->attempts.items[result->first_attempt + i]);
        coverage = own < coverage ? own : coverage;
    }
    return coverage;
}

static void add_counted(struct coverage *coverage, struct counted counted, size_t step)
{
    coverage->routes[counted.coverage] += step;
    coverage->inferred += counted.inferred && counted.coverage == ROUTE_CHECKED ? step : 0;
}

/* A Route that is deployed to several clusters must be checked in each. One that is in no cluster needs only one. */
static void count_route(struct counter *counter, const struct object *route, enum route_coverage coverage)
{
    struct counted now = {coverage, route->origin->inferred}, *before = NULL;
    if (route->origin->context)
        return;
    if (counter->several_clusters)
        before = seen_before(counter, object_position(route, route->mark), route->id,
                             arena_duplicate(&counter->arena, &now, sizeof now));
    if (before && (route->origin->cluster ? coverage >= before->coverage : coverage <= before->coverage))
        return;
    if (before) {
        add_counted(&counter->coverage, *before, SIZE_MAX); /* minus one */
        *before = now;
    }
    add_counted(&counter->coverage, now, 1);
}

static void count_cluster(struct counter *counter, const struct topology *topology)
{
    for (size_t i = 0; i < topology->routes.count; i++) {
        const struct route_result *result = &topology->routes.items[i];
        if (result->attempt_count || !result->filtered)
            count_route(counter, &result->route->object, route_result_coverage(topology, result));
    }
    for (size_t i = 0; i < topology->inventory.invalid.count; i++)
        if (kind_is_route(topology->inventory.invalid.items[i]->kind))
            count_route(counter, topology->inventory.invalid.items[i], ROUTE_INVALID);
    for (size_t i = 0; i < topology->parents.count; i++) {
        const struct parent *parent = topology->parents.items[i];
        const struct object *object = parent_object(parent);
        counter->coverage.gateways += object->kind == KIND_GATEWAY && parent->selected && !parent->assumed &&
                                      !seen_before(counter, object_position(object, object->mark), object->id, counter);
    }
}

static const struct release *release_of(const struct diagnostic *part)
{
    return part->unknown && part->unknown->stated ? part->unknown->stated->release : NULL;
}

/* Where a diagnostic counts, or NULL. A mistake without an object counts if it makes gwhost lose some. */
static size_t *counter_of(struct coverage *coverage, const struct diagnostic *diagnostic)
{
    if (diagnostic->unknown && (unknown_cause_is_git(diagnostic->unknown->cause) || diagnostic->unknown->assumed))
        return NULL; /* a change of it has a row instead */
    if (diagnostic->unknown)
        return &(diagnostic_has_evidence(diagnostic)
                     ? coverage->with_evidence
                     : coverage->without_evidence)[release_of(diagnostic) ? UNKNOWN_CHART : diagnostic->unknown->cause];
    if (diagnostic->rule == RULE_FILE_NOT_DEPLOYED)
        return &coverage->undeployed_files;
    if (hidden_object_is_held(diagnostic))
        return &coverage->with_evidence[UNKNOWN_TEMPLATE];
    if (diagnostic->file_missing)
        return &coverage->without_evidence[UNKNOWN_PATH];
    bool lost = diagnostic->rule == RULE_SYNTAX || (diagnostic->rule && diagnostic->outcome && !diagnostic->object_id);
    return lost ? &(diagnostic->rule == RULE_KUSTOMIZATION_INVALID ? coverage->without_evidence
                                                                   : coverage->with_evidence)[UNKNOWN_UNREADABLE]
                : NULL;
}

/* A release counts once, as a chart, whatever values its clusters give it and however many of them have records. */
static void count_part(struct counter *counter, const struct diagnostic *part)
{
    size_t *count = counter_of(&counter->coverage, part);
    const struct release *release = release_of(part);
    struct position position = {part->position.origin, release ? release->mark : part->position.mark};
    if (count && !position.origin->context &&
        !seen_before(counter, position, release ? release->name : part->message, counter))
        ++*count;
}

struct coverage coverage_count(const struct fleet *fleet, const diagnostic_vector *diagnostics)
{
    struct counter counter = {.several_clusters = fleet->count > 1};
    for (size_t i = 0; i < fleet->count; i++)
        count_cluster(&counter, &fleet->clusters[i]);
    for (int evidence = 1; evidence >= 0; evidence--) /* a release may have some in only one of its clusters */
        for (size_t i = 0; i < diagnostics->count; i++)
            if (diagnostic_has_evidence(&diagnostics->items[i]) == evidence)
                count_part(&counter, &diagnostics->items[i]);
    map_free(&counter.seen);
    arena_free(&counter.arena);
    return counter.coverage;
}
