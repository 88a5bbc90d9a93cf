/* How much gwhost-diff compared. What differs and was not compared is in the account. */
#ifndef GWHOST_DIFF_COVERAGE_H
#define GWHOST_DIFF_COVERAGE_H

#include "ingress/controller.h"
#include "lint/coverage.h"

/* An object or a hostname counts once, whichever sides and clusters have it. */
struct diff_coverage {
    size_t routes, ingresses, hostnames;
    struct coverage unevaluated; /* of the new side, as gwhost-lint counts it */
};

/* Counts `fleets`, of which the last is the new side. `diagnostics` are those from loading that one. */
struct diff_coverage diff_coverage_count(const struct fleet *const *fleets, size_t count,
                                         const struct ingress_options *options, const diagnostic_vector *diagnostics);

#endif
