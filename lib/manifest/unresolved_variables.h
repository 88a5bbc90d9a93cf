/* Reports each variable without a value once. */
#ifndef GWHOST_MANIFEST_UNRESOLVED_VARIABLES_H
#define GWHOST_MANIFEST_UNRESOLVED_VARIABLES_H

#include "manifest/decode_fields.h"

/*
 * Merges the decoders' diagnostics by name. `promised` has the names that are filled at deployment, or "" if any may
 * be.
 */
void unresolved_report(diagnostic_vector *diagnostics, const struct variables *given, const struct map *promised,
                       struct arena *arena);

#endif
