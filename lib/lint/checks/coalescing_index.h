/* Finds the HTTPS listeners of a port that serve a certificate's names. Thousands may share one large certificate. */
#ifndef GWHOST_LINT_CHECKS_COALESCING_INDEX_H
#define GWHOST_LINT_CHECKS_COALESCING_INDEX_H

#include "cert/issuance.h"
#include "request/router.h"

/* Set the first four fields, and leave the rest zero. A listener is identified by its index in the port. */
struct coalescing_index {
    struct router *router;
    const struct port *port;
    const bool *reported; /* by listener; the caller may set more between searches, but clears none */
    struct arena *arena;
    struct map exact, by_parent; /* the listeners that serve a name, and those that serve a name one label below it */
    struct map coverages;        /* by the address of a certificate's index */
};

struct served_name {
    const struct suffix_entry *name; /* NULL for none */
    size_t listener;
};

/* Returns the certificate's first name, by value, that a listener other than `own` serves, unless both listeners are
 * already reported. If `wanted` is given, the values index it, and names that come from a listener are skipped.
 */
struct served_name coalescing_index_find(struct coalescing_index *lookup, size_t own, const struct suffix_index *names,
                                         const struct wanted_name *wanted);

void coalescing_index_free(struct coalescing_index *lookup);

#endif
