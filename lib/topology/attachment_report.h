/* The result of gwhost-intersect: the attachments and refused parentRefs of all clusters, filtered and sorted. */
#ifndef GWHOST_TOPOLOGY_ATTACHMENT_REPORT_H
#define GWHOST_TOPOLOGY_ATTACHMENT_REPORT_H

#include "topology/attachment_order.h"

struct report_filter {
    string_vector routes; /* [KIND/][NAMESPACE/]NAME */
    struct hostnames hostnames;
};

/* A refused parentRef. The topology is needed because the parent may be missing. */
struct rejection {
    const struct topology *topology;
    const struct attach_attempt *attempt;
};

struct report {
    const struct fleet *fleet;
    const struct report_filter *filter;
    attachment_vector attachments;       /* sorted */
    VECTOR(struct rejection) rejections; /* by Route, cluster, and order in the Route */
    size_t uncertain_routes;             /* with UnknownVariable, and not refused anywhere */
    size_t routes, refused_routes;       /* that pass the filter */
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

/* Whether a filter of the form [KIND/][NAMESPACE/]NAME matches the Route. */
bool route_filter_matches(const char *filter, const struct object *route);

/* One vector for each cluster of the fleet, in its order. In the arena, or `attachments` itself for one cluster. */
const attachment_vector *attachments_by_cluster(const attachment_vector *attachments, const struct fleet *fleet,
                                                struct arena *arena);

/* In attachments sorted by hostname, the index after the last one with the same hostname as that at `start`. */
size_t attachments_name_end(const attachment_vector *attachments, size_t start);

#endif
