/* Records for the submodules and files that differ from a revision, and that cannot be compared. */
#ifndef GWHOST_REPOSITORY_GIT_RECORD_H
#define GWHOST_REPOSITORY_GIT_RECORD_H

#include "git/revision.h"

/* Adds one for each part that the side has; 0 is the old side. Its input is the id of the blob or commit there. */
void git_records_add(const uncompared_vector *parts, size_t side, struct arena *arena, diagnostic_vector *diagnostics);

#endif
