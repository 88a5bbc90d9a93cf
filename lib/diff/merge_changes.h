/* Turns the differences of one cluster into rows, merging those with the same cause and answers. */
#ifndef GWHOST_DIFF_MERGE_CHANGES_H
#define GWHOST_DIFF_MERGE_CHANGES_H

#include "diff/change_cause.h"

/* Appends the rows, sorted by hostname, and then those for changed unknowns. They are in the arena of `causes`. */
void changes_build(struct cluster_side versions[SIDES], struct causes *causes, change_vector *changes);

#endif
