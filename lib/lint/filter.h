/* Selects, sorts and merges the findings for the report. */
#ifndef GWHOST_LINT_FILTER_H
#define GWHOST_LINT_FILTER_H

#include "lint/lint.h"

/* Removes findings that are disabled, ignored, accepted, in --with input or about an object whose id is in
 * `unselected`. Then sets the levels, sorts, merges duplicates and groups, and resolves the positions.
 */
void findings_filter(diagnostic_vector *findings, const struct lint_options *options, const struct map *unselected,
                     struct arena *arena);

#endif
