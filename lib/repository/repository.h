/* The entry point of lib/repository: from directories to the objects that they deploy to each cluster. */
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
    struct map *deferred;          /* gains the variables that are filled at deployment; "" if any may be */
};

/* What one root deploys to one cluster. */
struct deployed_part {
    const char *cluster;   /* NULL if it is in every cluster */
    const char *root_path; /* the folder of the root; NULL for plain files that deploy nothing else */
    bool gitops;           /* deployed by Flux or Argo CD */
    bool undeployed;       /* as in struct origin */
    resource_vector objects;
    VECTOR(const struct diagnostic *) diagnostics;
};

/* All of it is in the arena. */
struct repository {
    VECTOR(struct deployed_part) parts; /* those that are more certainly deployed come later */
    string_vector oversized;            /* unreferenced files that are too large to hold; read them as streams */
    const struct origin *origin;
    bool has_ingresses; /* in its files, deployed or not */
};

/*
 * Returns false, having done nothing, if the directories have no kustomization and no Flux or Argo CD object. Notes
 * about skipped files, and fatal errors, go to `diagnostics`.
 */
bool repository_read(struct repository *repository, const struct repository_request *request, struct arena *arena,
                     diagnostic_vector *diagnostics);

#endif
