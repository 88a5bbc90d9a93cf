/* From the differences of one cluster to the rows that tell of them. */
#ifndef GWHOST_DIFF_MERGE_CHANGES_H
#define GWHOST_DIFF_MERGE_CHANGES_H

#include "diff/change_cause.h"

/* Appends the rows, by hostname, and then what else may have changed; and a remark for each changed thing that fails.
 * All is in the arena of `causes`. */
void changes_build(struct cluster_version versions[SIDES], struct causes *causes, change_vector *changes);

#endif
