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

/* Narrows `common` to the components that this path has too. With `first`, sets it to all of them, in the arena. */
void cluster_name_narrow(string_vector *common, const struct file_entry *folder, bool first, struct arena *arena);

/* The components of the path that are not in `common`, joined by hyphens, in the arena. Never empty. */
const char *cluster_name_distinct(struct arena *arena, const struct file_entry *folder, const string_vector *common);

/* The last component of the path that is a key of `names`, or NULL. */
const char *cluster_name_among(const struct file_entry *folder, const struct map *names);

#endif
