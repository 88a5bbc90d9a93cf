/* The objects of one cluster that others look up by name: ConfigMaps, Secrets, and the sources of Flux. */
#ifndef GWHOST_REPOSITORY_OBJECT_LOOKUP_H
#define GWHOST_REPOSITORY_OBJECT_LOOKUP_H

#include "repository/resource.h"

/* Zeroed, it is empty. Free `by_name`. */
struct holdings {
    struct map by_name;
};

/* Keeps the object if it is of such a kind. One that is `settled` has been through Flux's substitution. */
void holdings_add(struct evaluation *evaluation, struct holdings *holdings, const struct resource *resource,
                  bool settled);

/* An object of the cluster; else the only one of that kind and name in the repository, as if it was applied by hand. */
const struct resource *holdings_find(struct evaluation *evaluation, const struct holdings *holdings, const char *kind,
                                     const char *namespace, const char *name);

/* Whether the cluster has it, as it will be in the end. */
bool holdings_settled(struct evaluation *evaluation, const struct holdings *holdings, const char *kind,
                      const char *namespace, const char *name);

/* Tells the evaluation of such objects in a file, whether or not anything deploys it. */
void holdings_add_strays(struct evaluation *evaluation, const struct source *source);

#endif
