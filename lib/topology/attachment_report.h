/* The result of gwhost-intersect: the attachments and refused parentRefs of all clusters, filtered and sorted. */
#ifndef GWHOST_TOPOLOGY_ATTACHMENT_REPORT_H
#define GWHOST_TOPOLOGY_ATTACHMENT_REPORT_H

#include "topology/attachment_order.h"

struct report_filter {
    string_vector routes; /* [KIND/][NAMESPACE/]NAME */
    struct hostnames hostnames;
};

/* A parentRef that does not attach. The topology is needed because the parent may be missing. */
struct rejection {
    const struct topology *topology;
    const struct attach_attempt *attempt;
};

enum rejection_kind {
    REJECTION_INVALID, /* the Route has no valid hostname, which has its own warning */
    REJECTION_PARENT_ABSENT,
    REJECTION_VALUE_UNKNOWN,
    REJECTION_REFUSED, /* the only one that a parent has decided */
};

enum { REJECTION_KINDS = REJECTION_REFUSED + 1 };

enum rejection_kind rejection_kind(const struct rejection *rejection);

/* A sentence, in the arena, that counts the Routes of a kind other than REJECTION_INVALID. */
const char *rejections_describe(struct arena *arena, enum rejection_kind kind, size_t routes);

/* Whether it has parentRefs, and none is to a Gateway or a ListenerSet. In a mesh they are to Services. */
static inline bool route_is_of_mesh(const struct route_result *result)
{
    return result->route->parent_count && !result->route->default_gateways && !result->attempt_count &&
           !result->filtered;
}

struct report {
    const struct fleet *fleet;
    const struct report_filter *filter;
    attachment_vector attachments;       /* sorted */
    VECTOR(struct rejection) rejections; /* by Route, cluster, and order in the Route */
    size_t routes;                       /* that pass the filter */
    size_t mesh_routes;                  /* of those, with parents of which none is a Gateway or a ListenerSet */
    size_t unattached[REJECTION_KINDS];  /* the Routes of `rejections`, each under the last kind that it has */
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
