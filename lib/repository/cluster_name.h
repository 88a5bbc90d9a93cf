/* Derives the name of a cluster from the path of its root. */
#ifndef GWHOST_REPOSITORY_CLUSTER_NAME_H
#define GWHOST_REPOSITORY_CLUSTER_NAME_H

#include "repository/file_tree.h"

/* The component of the path that follows a folder such as clusters/ or overlays/, or NULL. */
const char *cluster_name_marked(const struct file_entry *folder);

/* The same for clusters/ alone. */
const char *cluster_name_of_flux(const struct file_entry *folder);

/* Whether the folder is in a folder of tests, below the directory that was given. */
bool entry_is_for_tests(struct arena *arena, const struct file_entry *folder);

/* The components of the path that not all `others` have, joined by hyphens, in the arena. Never empty. */
const char *cluster_name_distinct(struct arena *arena, const struct file_entry *folder,
                                  const struct file_entry *const *others, size_t count);

/* The last component of the path that is a key of `names`, or NULL. */
const char *cluster_name_among(const struct file_entry *folder, const struct map *names);

#endif
