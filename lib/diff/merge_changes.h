/* Turns the differences of one cluster into rows, merging those with the same cause and answers. */
#ifndef GWHOST_DIFF_MERGE_CHANGES_H
#define GWHOST_DIFF_MERGE_CHANGES_H

#include "diff/record_changes.h"

/* Appends the rows, sorted by hostname, and then those for changed unknowns. They are in the arena of `causes`. */
void changes_build(struct cluster_side versions[SIDES], struct causes *causes, struct record_diff *records,
                   change_vector *changes);

#endif
