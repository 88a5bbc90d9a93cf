/* Finds what one version deploys, and the other only has files for. */
#ifndef GWHOST_DIFF_RECONCILE_DEPLOYMENTS_H
#define GWHOST_DIFF_RECONCILE_DEPLOYMENTS_H

#include "diff/side_index.h"

/* Drops each item that would otherwise stand in for one that only the other side deploys. */
void deployments_reconcile(struct side_index sides[SIDES]);

#endif
