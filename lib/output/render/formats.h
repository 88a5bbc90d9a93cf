/* What gwhost-render prints. */
#ifndef GWHOST_OUTPUT_RENDER_FORMATS_H
#define GWHOST_OUTPUT_RENDER_FORMATS_H

#include "manifest/inputs_clusters.h"
#include "output/writer.h"
#include "topology/topology.h"

/* The objects of one cluster as YAML, by the line that each comes from. They must have been read with `render`. */
void render_write_objects(struct writer *writer, const struct topology *topology, struct arena *arena);

/* A row for each cluster. `name` is that of the only one, where the fleet has no names; or NULL. */
void render_write_clusters(struct writer *writer, const struct fleet *fleet, const struct clusters *clusters,
                           const char *name, struct arena *arena);

#endif
