/* Which HTTPS listeners of one port serve the names of a certificate. Thousands may share one of many names. */
#ifndef GWHOST_LINT_CHECKS_COALESCING_INDEX_H
#define GWHOST_LINT_CHECKS_COALESCING_INDEX_H

#include "cert/issuance.h"
#include "request/router.h"

/* Set the first four, and leave the rest zero. Listeners go by their index in the port. */
struct servers {
    struct router *router;
    const struct port *port;
    const bool *told; /* by listener; the caller may set more between searches, but clears none */
    struct arena *arena;
    struct map exact, by_parent; /* who serves a name, and who serves one a label below it */
    struct map coverages;        /* by the address of a certificate's index */
};

struct served {
    const struct suffix_entry *name; /* NULL for none */
    size_t listener;
};

/*
 * Of a certificate's names, the first by value that a listener other than `own` serves, unless both are told. With
 * `wanted`, which the values index, the hostnames of listeners do not count.
 */
struct served servers_find_other(struct servers *servers, size_t own, const struct suffix_index *names,
                                 const struct wanted_name *wanted);

void servers_free(struct servers *servers);

#endif
