/* The entry point of lib/repository: from directories to the objects that they deploy to each cluster. */
#ifndef GWHOST_REPOSITORY_REPOSITORY_H
#define GWHOST_REPOSITORY_REPOSITORY_H

#include "repository/resource.h"

struct repository_request {
    const char *const *paths;
    size_t count;
    size_t jobs;
    bool keep_text, context, raw;
    unsigned interests;            /* as in aux_wanted */
    const struct variables *given; /* or NULL */
    struct map *deferred;          /* gains the variables that are filled at deployment; "" if any may be */
    const struct overlay *overlay; /* or NULL */
};

/* What one root deploys to one cluster. */
struct deployed_part {
    const char *cluster;   /* NULL if it is in every cluster */
    const char *root_path; /* the folder of the root; NULL for plain files that deploy nothing else */
    bool gitops;           /* deployed by Flux or Argo CD */
    bool undeployed;       /* as in struct origin */
    bool only_compared;    /* as all of its objects are; it then makes no cluster */
    resource_vector objects;
    VECTOR(const struct diagnostic *) diagnostics;
};

/* A file that the caller must read as it is. */
struct stream_file {
    const char *path, *real;
    size_t directory; /* in a plain repository, the index of the request's path that has it */
};

/* All of it is in the arena. */
struct repository {
    VECTOR(struct deployed_part) parts; /* those that are more certainly deployed come later */
    VECTOR(struct stream_file) streams; /* all files if it is plain; else unreferenced ones too large to hold */
    string_vector built_folders;        /* as in struct clusters */
    outline_vector outlines;            /* see parsed_document */
    const struct origin *origin;
    bool plain; /* it is read raw, or has no kustomization and no Flux or Argo CD object; its parts have no objects */
    bool has_entry_points; /* of Flux or Argo CD, outside its tests */
    bool has_ingresses;    /* in its files, deployed or not */
};

/* Notes about skipped files, and fatal errors, go to `diagnostics`. */
void repository_read(struct repository *repository, const struct repository_request *request, struct arena *arena,
                     diagnostic_vector *diagnostics);

#endif
