/* Which HTTPS listeners of one port serve the names of a certificate. Thousands may share one of many names. */
#ifndef GWHOST_LINT_CHECKS_COALESCING_INDEX_H
#define GWHOST_LINT_CHECKS_COALESCING_INDEX_H

#include "cert/issuance.h"
#include "request/router.h"

/* Set the first four, and leave the rest zero. Listeners go by their index in the port. */
struct coalescing_index {
    struct router *router;
    const struct port *port;
    const bool *reported; /* by listener; the caller may set more between searches, but clears none */
    struct arena *arena;
    struct map exact, by_parent; /* who serves a name, and who serves one a label below it */
    struct map coverages;        /* by the address of a certificate's index */
};

struct served_name {
    const struct suffix_entry *name; /* NULL for none */
    size_t listener;
};

/*
 * Of a certificate's names, the first by value that a listener other than `own` serves, unless both are told. With
 * `wanted`, which the values index, the hostnames of listeners do not count.
 */
struct served_name coalescing_index_find(struct coalescing_index *lookup, size_t own, const struct suffix_index *names,
                                         const struct wanted_name *wanted);

void coalescing_index_free(struct coalescing_index *lookup);

#endif
