/* Which roots of a repository are alternatives, and so belong to different clusters. */
#ifndef GWHOST_REPOSITORY_CLUSTER_ASSIGNMENT_H
#define GWHOST_REPOSITORY_CLUSTER_ASSIGNMENT_H

#include "repository/deployment_roots.h"

/* The name of the cluster of each root; NULL for one that is in all. The array is in the arena. */
const char **clusters_assign(struct evaluation *evaluation, const deployment_vector *roots);

#endif
