/* From the differences of one cluster to the rows that tell of them. */
#ifndef GWHOST_DIFF_ROWS_H
#define GWHOST_DIFF_ROWS_H

#include "diff/cause.h"

/* Appends the rows, by hostname, and then what else may have changed; and a remark for each changed thing that fails.
 * All is in the arena of `causes`. */
void rows_build(struct version versions[SIDES], struct causes *causes, change_vector *changes,
                diagnostic_vector *remarks);

#endif
