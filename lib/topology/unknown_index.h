/* Arranges what was not evaluated in one cluster, so that an answer can look up what may change it. */
#ifndef GWHOST_TOPOLOGY_UNKNOWN_INDEX_H
#define GWHOST_TOPOLOGY_UNKNOWN_INDEX_H

#include "topology/topology.h"

/* The diagnostics that are records with evidence or of settings, sorted. The caller frees the vector. */
diagnostic_vector unknown_records_gather(const diagnostic_vector *diagnostics);

/* For a topology whose Routes are attached. `records` are those that apply to its cluster, in their order. */
void unknown_index_build(struct topology *topology, const diagnostic_vector *records, struct arena *arena);

#endif
