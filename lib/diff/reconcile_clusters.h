/* Decides which cluster of one version is compared with which of the other. */
#ifndef GWHOST_DIFF_RECONCILE_CLUSTERS_H
#define GWHOST_DIFF_RECONCILE_CLUSTERS_H

#include "diff/side_index.h"

/*
 * Sets the views of both sides, sorted by name. Where a cluster was renamed, split or merged, the side that lacks a
 * name gets a view with it, which has those of its objects that the other side has there.
 */
void clusters_reconcile(struct side_index sides[SIDES]);

#endif
