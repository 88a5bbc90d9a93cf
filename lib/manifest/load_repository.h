/* From the parts of repositories to typed objects in numbered clusters. */
#ifndef GWHOST_MANIFEST_LOAD_REPOSITORY_H
#define GWHOST_MANIFEST_LOAD_REPOSITORY_H

#include "manifest/decode_object.h"
#include "manifest/inputs_clusters.h"
#include "repository/repository.h"

/* The directories of one cluster, read together. */
struct deployed {
    const struct input *first;
    bool gitops; /* else they are plain, and `repository` is empty */
    struct repository repository;
};

/* Settles the names of the clusters. False, with an error, if one that is to be kept does not exist. */
bool deployed_name_clusters(const struct deployed *all, size_t count, struct clusters *clusters, struct arena *arena,
                            diagnostic_vector *diagnostics);

/*
 * Where a repository that is only context deploys files under review, they are read as it deploys them, and not again
 * by themselves. Adds the real paths of those files to `adopted`.
 */
void deployed_adopt(const struct deployed *all, size_t count, const string_vector *reviewed_folders,
                    struct map *adopted);

void deployed_decode(const struct deployed *deployed, const struct map *adopted, struct clusters *clusters,
                     const struct read_options *options, struct arena *arena, struct load_result *loaded);

#endif
