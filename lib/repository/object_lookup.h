/* The objects of one cluster that others look up by name: ConfigMaps, Secrets, and the sources of Flux. */
#ifndef GWHOST_REPOSITORY_OBJECT_LOOKUP_H
#define GWHOST_REPOSITORY_OBJECT_LOOKUP_H

#include "repository/resource.h"

/* Zeroed, it is empty. Free `by_name`. */
struct object_lookup {
    struct map by_name;
};

/* Adds the object if it is of such a kind. It is `final` once Flux has substituted its variables. */
void object_lookup_add(struct evaluation *evaluation, struct object_lookup *lookup, const struct resource *resource,
                       bool final);

/* An object of the cluster; else the only one of that kind and name in the repository, as if it was applied by hand. */
const struct resource *object_lookup_find(struct evaluation *evaluation, const struct object_lookup *lookup,
                                          const char *kind, const char *namespace, const char *name);

/* Whether the cluster has it, with its variables substituted. */
bool object_lookup_is_final(struct evaluation *evaluation, const struct object_lookup *lookup, const char *kind,
                            const char *namespace, const char *name);

/* Records such objects of a file for the fallback of object_lookup_find, whether or not anything deploys them. */
void object_lookup_add_fallbacks(struct evaluation *evaluation, const struct parsed_file *contents);

#endif
