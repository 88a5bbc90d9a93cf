/* Resolves a path in a Flux source: in this repository, or in the artifact of an ArtifactGenerator. */
#ifndef GWHOST_REPOSITORY_FLUX_SOURCE_H
#define GWHOST_REPOSITORY_FLUX_SOURCE_H

#include "repository/object_lookup.h"

/* `reference` is the sourceRef of `from`. NULL, with a report at `mark`, if the folder is not available. */
struct file_entry *flux_source_folder(struct evaluation *evaluation, const struct object_lookup *lookup,
                                      const struct resource *from, const struct node *reference, const char *path,
                                      struct mark mark);

/* The object that a reference of `from` names, or NULL. */
const struct resource *flux_source_find(struct evaluation *evaluation, const struct object_lookup *lookup,
                                        const struct resource *from, const struct node *reference);

#endif
