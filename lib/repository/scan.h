/* All the manifests, kustomizations and charts below the directories that were given. */
#ifndef GWHOST_REPOSITORY_SCAN_H
#define GWHOST_REPOSITORY_SCAN_H

#include "repository/evaluation_context.h"

typedef VECTOR(struct entry *) entry_vector;

/* In the arena, in the order of a walk by name. */
struct census {
    entry_vector files;
    entry_vector kustomizations; /* their folders */
    entry_vector charts, unreadable;
    string_vector hidden, outside; /* folders that were passed over; links that were not followed */
};

/* Adds a directory. Each file counts once, however many links lead to it. */
void census_take(struct evaluation *evaluation, struct census *census, struct entry *folder);

#endif
