/* The answer of gwhost-intersect: the fleet's rows, filtered and sorted. */
#ifndef GWHOST_TOPOLOGY_ATTACHMENT_REPORT_H
#define GWHOST_TOPOLOGY_ATTACHMENT_REPORT_H

#include "topology/attachment_order.h"

struct report_filter {
    string_vector routes; /* [KIND/][NAMESPACE/]NAME */
    struct hostnames hostnames;
};

/* A link with the topology that it belongs to, which a link without a parent cannot tell. */
struct report_link {
    const struct topology *topology;
    const struct link *link;
};

struct report {
    const struct fleet *fleet;
    const struct report_filter *filter;
    attachment_vector attachments;         /* sorted */
    VECTOR(struct report_link) rejections; /* by Route, cluster, and place in the Route */
    size_t undecided_routes;               /* with UnknownVariable, and no refusal */
    size_t routes, refused_routes;         /* that pass the filter */
};

void report_build(struct report *report, const struct fleet *fleet, const struct report_filter *filter);
void report_free(struct report *report);

/* A Route with its topology. */
struct report_route {
    const struct topology *topology;
    const struct object *object;
    const struct route_result *result; /* NULL for a Route that was left out */
};

/* The Routes that pass the filter, by id and cluster. The array is in the arena. */
struct report_route *report_routes(const struct report *report, struct arena *arena, size_t *count);

/* The selected Gateways, each followed by its ListenerSets; then the ListenerSets without one. In the arena. */
const struct parent **report_parents(const struct report *report, struct arena *arena, size_t *count);

/* Whether a filter of the form [KIND/][NAMESPACE/]NAME names the Route. */
bool route_named(const char *filter, const struct object *route);

/* A vector for each cluster of the fleet, in the same order. They may be `attachments` itself; else in the arena. */
const attachment_vector *attachments_by_cluster(const attachment_vector *attachments, const struct fleet *fleet,
                                                struct arena *arena);

/* In attachments sorted by hostname, the end of the run that has the hostname at `start`. */
size_t attachments_name_end(const attachment_vector *attachments, size_t start);

#endif
