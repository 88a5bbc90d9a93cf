/* Decodes the objects that repositories deploy, and numbers their clusters. */
#ifndef GWHOST_MANIFEST_LOAD_REPOSITORY_H
#define GWHOST_MANIFEST_LOAD_REPOSITORY_H

#include "manifest/decode_object.h"
#include "manifest/inputs_clusters.h"
#include "repository/repository.h"

/* The directories of one cluster, read together. */
struct input_repository {
    const struct input *first;
    size_t directories_loaded, streams_loaded;
    struct repository repository;
};

/* Decides the names of the clusters. False, with an error, if a selected one does not exist. */
bool repositories_name_clusters(const struct input_repository *all, size_t count, struct clusters *clusters,
                                struct arena *arena, diagnostic_vector *diagnostics);

/*
 * Where a repository that is only context deploys files under review, they are read as it deploys them, and not again
 * by themselves. Adds the real paths of those files to `adopted`.
 */
void repositories_adopt_files(const struct input_repository *all, size_t count, const string_vector *reviewed_folders,
                              struct map *adopted);

void repository_decode(const struct input_repository *repo, const struct map *adopted, struct clusters *clusters,
                       const struct read_options *options, struct arena *arena, struct load_result *loaded);

#endif
