/* Finds the parts of files that were not evaluated and gave no object, such as a remote base or a chart's template. */
#ifndef GWHOST_DIFF_UNRENDERED_INPUT_H
#define GWHOST_DIFF_UNRENDERED_INPUT_H

#include "base/diagnostic.h"

/* `diagnostics` are those of loading one side, whose files must still exist. The result is in the arena. */
unknown_vector unrendered_find(const diagnostic_vector *diagnostics, struct arena *arena);

#endif
