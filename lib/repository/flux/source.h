/* Where a path in a source of Flux leads: into this repository, or into the copies of an ArtifactGenerator. */
#ifndef GWHOST_REPOSITORY_FLUX_SOURCE_H
#define GWHOST_REPOSITORY_FLUX_SOURCE_H

#include "repository/object_lookup.h"

/* For the `sourceRef` of `from`. NULL, after saying why at `mark`, if the folder cannot be had. */
struct file_entry *flux_source_folder(struct evaluation *evaluation, const struct object_lookup *lookup,
                                      const struct resource *from, const struct node *reference, const char *path,
                                      struct mark mark);

/* The object that a reference of `from` names, or NULL. */
const struct resource *flux_source_find(struct evaluation *evaluation, const struct object_lookup *lookup,
                                        const struct resource *from, const struct node *reference);

#endif
