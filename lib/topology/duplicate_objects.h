/* Two objects with one identity. */
#ifndef GWHOST_TOPOLOGY_DUPLICATE_OBJECTS_H
#define GWHOST_TOPOLOGY_DUPLICATE_OBJECTS_H

#include "manifest/object.h"

struct duplicate {
    const struct object *earlier, *later;
};

typedef VECTOR(struct duplicate) duplicate_vector;

/* Warns of each. In a directory, only of those on which an answer about `objects` can depend. */
void duplicates_report(const duplicate_vector *duplicates, const object_vector *objects, struct arena *arena,
                       diagnostic_vector *diagnostics);

#endif
