/* The way into this folder: from directories to the objects that they would deploy, cluster by cluster. */
#ifndef GWHOST_REPOSITORY_REPOSITORY_H
#define GWHOST_REPOSITORY_REPOSITORY_H

#include "repository/resource.h"

struct repository_request {
    const char *const *paths;
    size_t count;
    size_t jobs;
    bool keep_text, context;
    unsigned interests;            /* as in aux_wanted */
    const struct variables *given; /* or NULL */
    struct map *promised;          /* gains the variables that are filled at deployment; "" if any may be */
};

/* What one root deploys to one cluster. */
struct part {
    const char *cluster; /* NULL if it is in all */
    const char *entry;   /* the folder of the root; NULL for loose files that deploy nothing else */
    bool led;            /* by Flux or Argo CD */
    bool undeployed;     /* as in struct origin */
    resource_vector objects;
    VECTOR(const struct diagnostic *) diagnostics;
};

/* All of it is in the arena. */
struct repository {
    VECTOR(struct part) parts; /* those that are more certainly deployed come later */
    string_vector oversized;   /* loose files that are too large to hold, and are to be read as streams */
    const struct origin *origin;
    bool has_ingresses; /* in its files, deployed or not */
};

/*
 * False, with nothing done, if the directories have no kustomization and no object of Flux or Argo CD. What is said
 * about the walk, and what ends the run, goes to `diagnostics`.
 */
bool repository_read(struct repository *repository, const struct repository_request *request, struct arena *arena,
                     diagnostic_vector *diagnostics);

#endif
