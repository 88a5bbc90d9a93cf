/*
 * Keeps gwhost-lint from checking every shared object in every cluster. Clusters with one profile give a shared object
 * the same findings unless one of their own links to it, so most of them can leave it out.
 */
#ifndef GWHOST_LINT_SHARED_OBJECTS_H
#define GWHOST_LINT_SHARED_OBJECTS_H

#include "lint/object_links.h"

struct lint_shared {
    struct shared_filter filter;
    struct object_links links;
    member_vector required, optional; /* the shared objects that every cluster gets, and those that it may not */
    struct map profiles;
    struct profile *current; /* NULL if every cluster gets all shared objects */
};

/* The filter for fleet_build, in a zeroed `shared`. A fleet that is built with it serves only for lint and coverage. */
struct shared_filter *lint_shared_filter(struct lint_shared *shared);

/* The fleet does not point into it. */
void lint_shared_free(struct lint_shared *shared);

#endif
