/* Reports objects that are defined twice with the same kind, namespace and name. */
#ifndef GWHOST_TOPOLOGY_DUPLICATE_OBJECTS_H
#define GWHOST_TOPOLOGY_DUPLICATE_OBJECTS_H

#include "manifest/object.h"

struct duplicate {
    const struct object *earlier, *later;
};

typedef VECTOR(struct duplicate) duplicate_vector;

/* Warns about each. For files found in a directory, only if an answer about `objects` can depend on it. */
void duplicates_report(const duplicate_vector *duplicates, const object_vector *objects, struct arena *arena,
                       diagnostic_vector *diagnostics);

#endif
