#include "diff/coverage.h"

#include <stdlib.h>

struct counter {
    struct map routes, ingresses, hostnames;
    struct arena arena;
};

static void add(struct map *set, const char *name)
{
    if (name)
        *map_slot(set, name) = set;
}

static void count_routes(struct counter *counter, const struct topology *topology)
{
    for (size_t i = 0; i < topology->routes.count; i++) {
        const struct route_result *result = &topology->routes.items[i];
        if (result->attachment_count ||
            (result->attempt_count && route_result_coverage(topology, result) == ROUTE_CHECKED))
            add(&counter->routes, result->route->object.id);
    }
    for (size_t i = 0; i < topology->attachments.count; i++)
        add(&counter->hostnames, topology->attachments.items[i].hostname.text);
}

static void count_ingresses(struct counter *counter, const struct topology *topology,
                            const struct ingress_options *options)
{
    diagnostic_vector repeated = {0}; /* preparing the side has reported them */
    ingress_controller_vector controllers = ingress_controllers_find(topology, options, &counter->arena, &repeated);
    for (size_t i = 0; i < controllers.count; i++) {
        for (size_t j = 0; j < controllers.items[i].ingresses.count; j++) {
            const struct ingress *ingress = controllers.items[i].ingresses.items[j];
            add(&counter->ingresses, ingress->object.id);
            for (size_t k = 0; k < ingress->rule_count; k++)
                add(&counter->hostnames, ingress->rules[k].host.text);
        }
    }
    free(repeated.items);
}

struct diff_coverage diff_coverage_count(const struct fleet *const *fleets, size_t count,
                                         const struct ingress_options *options, const diagnostic_vector *diagnostics)
{
    struct counter counter = {0};
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < fleets[i]->count; j++) {
            count_routes(&counter, &fleets[i]->clusters[j]);
            count_ingresses(&counter, &fleets[i]->clusters[j], options);
        }
    }
    struct diff_coverage coverage = {counter.routes.count, counter.ingresses.count, counter.hostnames.count,
                                     coverage_count(fleets[count - 1], diagnostics)};
    map_free(&counter.routes);
    map_free(&counter.ingresses);
    map_free(&counter.hostnames);
    arena_free(&counter.arena);
    return coverage;
}
