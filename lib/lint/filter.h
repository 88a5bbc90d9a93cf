/* From all that the rules found to what is reported. */
#ifndef GWHOST_LINT_FILTER_H
#define GWHOST_LINT_FILTER_H

#include "lint/lint.h"

/*
 * Drops what is disabled, ignored, accepted, in context or about an object in `unselected` (by id); sets each finding's
 * rule and level; sorts; tells repeats and groups once; and resolves the positions.
 */
void findings_filter(diagnostic_vector *findings, const struct lint_options *options, const struct map *unselected,
                     struct arena *arena);

#endif
