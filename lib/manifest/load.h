/* The entry point of this folder: reads files and directories into typed objects. */
#ifndef GWHOST_MANIFEST_LOAD_H
#define GWHOST_MANIFEST_LOAD_H

#include "manifest/decode_object.h"
#include "manifest/inputs_clusters.h"

/* Appends to `loaded`, whose vectors the caller frees. Objects and strings are in `arena`. */
void manifests_load(const struct input *inputs, size_t count, const struct read_options *options,
                    struct clusters *clusters, struct arena *arena, struct load_result *loaded);

#endif
