/* Undecided rows for changes whose requests cannot be tried, since the Gateway, the Routes or a value is elsewhere. */
#ifndef GWHOST_DIFF_ELSEWHERE_H
#define GWHOST_DIFF_ELSEWHERE_H

#include "diff/undecided.h"

/* For the backends of each Route whose parent is in neither version. */
void report_gateways_elsewhere(struct unknown_diff *diff, change_vector *rows);

/* For each listener whose Routes may not be in the input. The rows of the cluster start at `first`. */
void report_routes_elsewhere(struct unknown_diff *diff, change_vector *rows, size_t first);

/* For what is not modelled on the paths of those Routes and listeners. Call it once `renamed` is filled. */
void report_paths_elsewhere(struct unknown_diff *diff, change_vector *rows, size_t first);

/* For each Route and listener with a variable that is filled from somewhere else than before. */
void report_values_elsewhere(struct unknown_diff *diff, change_vector *rows);

#endif
