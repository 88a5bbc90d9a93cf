/* Builds the topology of each cluster from the loaded objects. */
#ifndef GWHOST_TOPOLOGY_BUILD_CLUSTERS_H
#define GWHOST_TOPOLOGY_BUILD_CLUSTERS_H

#include "manifest/decode_object.h"
#include "manifest/inputs_clusters.h"
#include "topology/topology.h"

/* The fleet points into `loaded`, `options` and `arena`. `diagnostics` starts with those of loading. */
void fleet_build(struct fleet *fleet, const struct load_result *loaded, const struct clusters *clusters,
                 const struct topology_options *options, struct arena *arena, diagnostic_vector *diagnostics);
void fleet_free(struct fleet *fleet);

#endif
