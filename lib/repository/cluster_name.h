/* Names a cluster after the folder in which its tree differs from the others. */
#ifndef GWHOST_REPOSITORY_CLUSTER_NAME_H
#define GWHOST_REPOSITORY_CLUSTER_NAME_H

#include "repository/file_tree.h"

/* What stands below a folder such as clusters/ or overlays/ on the way to this one, or NULL. */
const char *cluster_name_marked(const struct file_entry *folder);

/* The same for clusters/ alone. */
const char *cluster_name_of_flux(const struct file_entry *folder);

/* The folders on the way that not all of `others` have, with hyphens between them. Never empty. */
const char *cluster_name_distinct(struct arena *arena, const struct file_entry *folder,
                                  const struct file_entry *const *others, size_t count);

/* The innermost folder on the way that is a key of `names`, or NULL. */
const char *cluster_name_among(const struct file_entry *folder, const struct map *names);

#endif
