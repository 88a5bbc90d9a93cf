/* How much of the input gwhost-lint checked, and what it could not. */
#ifndef GWHOST_LINT_COVERAGE_H
#define GWHOST_LINT_COVERAGE_H

#include "topology/topology.h"

/* How far the attachment of a Route could be checked, from worst to best. Its own fields always are. */
enum route_coverage {
    ROUTE_INVALID,
    ROUTE_PARENT_ABSENT,
    ROUTE_VALUE_UNKNOWN, /* the answer depends on a variable, or on the labels of a Namespace */
    ROUTE_MESH,
    ROUTE_CHECKED,
};

/* A Route with several parents is checked only if all of them are. */
enum route_coverage route_result_coverage(const struct topology *topology, const struct route_result *result);

/* A Route, a Gateway or a part counts once, however many clusters have it. Nothing from --with counts but Gateways. */
struct coverage {
    size_t routes[ROUTE_CHECKED + 1];
    size_t inferred; /* of the checked Routes */
    size_t gateways;
    size_t with_evidence[UNKNOWN_CAUSES], without_evidence[UNKNOWN_CAUSES];
    size_t undeployed_files; /* that have Gateway API objects and are left out */
};

/* `diagnostics` are those from loading. Call it before lint_run, which filters them. */
struct coverage coverage_count(const struct fleet *fleet, const diagnostic_vector *diagnostics);

#endif
