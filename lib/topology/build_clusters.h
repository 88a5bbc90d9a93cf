/* Builds the topology of each cluster from the loaded objects. */
#ifndef GWHOST_TOPOLOGY_BUILD_CLUSTERS_H
#define GWHOST_TOPOLOGY_BUILD_CLUSTERS_H

#include "manifest/decode_object.h"
#include "manifest/inputs_clusters.h"
#include "topology/topology.h"

typedef VECTOR(uint32_t) member_vector;

/* The loaded objects by cluster. A shared object belongs to no cluster, and so is in all. */
struct cluster_members {
    object_vector all; /* the primary objects, then the auxiliary ones, each in input order */
    size_t primary_count;
    member_vector shared;             /* ascending indexes into `all` */
    member_vector *own;               /* the same for each cluster */
    const diagnostic_vector *records; /* of what was not evaluated */
    member_vector *own_records;       /* for each cluster, indexes into those */
};

/*
 * Lets a tool leave out of a repository's cluster the shared objects that add nothing to its answer. Of the records of
 * what was not evaluated, the clusters then get only those of settings and of parts that may make a Gateway.
 */
struct shared_filter {
    /* Called for each cluster in turn. Returns a part of `members->shared`, valid until the next call. */
    const member_vector *(*choose)(struct shared_filter *filter, const struct cluster_members *members,
                                   const struct fleet *fleet, size_t cluster);

    /* Called when that cluster is built. It added the diagnostics from `first` on, which the filter may remove. */
    void (*built)(struct shared_filter *filter, const struct topology *topology, diagnostic_vector *diagnostics,
                  size_t first);
};

/*
 * The fleet points into `loaded`, `options` and `arena`. `diagnostics` starts with those of loading. `filter` may be
 * NULL. Past the limit on copies of shared objects there is an error, and the remaining clusters are empty.
 */
void fleet_build(struct fleet *fleet, const struct load_result *loaded, const struct clusters *clusters,
                 const struct topology_options *options, struct shared_filter *filter, struct arena *arena,
                 diagnostic_vector *diagnostics);
void fleet_free(struct fleet *fleet);

#endif
