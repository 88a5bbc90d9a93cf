/* Which roots of a repository are alternatives, and so belong to different clusters. */
#ifndef GWHOST_REPOSITORY_CLUSTER_ASSIGNMENT_H
#define GWHOST_REPOSITORY_CLUSTER_ASSIGNMENT_H

#include "repository/deployment_roots.h"

/* The cluster name of each root; NULL for a root that is in every cluster. The array is in the evaluation's arena. */
const char **clusters_assign(struct evaluation *evaluation, const deployment_vector *roots);

#endif
