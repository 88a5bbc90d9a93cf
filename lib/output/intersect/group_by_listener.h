/* A report grouped by Gateway and listener, for the tree and graph formats. */
#ifndef GWHOST_OUTPUT_INTERSECT_GROUP_BY_LISTENER_H
#define GWHOST_OUTPUT_INTERSECT_GROUP_BY_LISTENER_H

#include "topology/attachment_report.h"

struct outline_listener {
    const struct listener *listener;
    attachment_vector attachments; /* by hostname, then Route */
};

struct outline_parent {
    const struct parent *parent;
    struct outline_listener *listeners; /* under a filter, only those with something to show */
    size_t listener_count;
    VECTOR(struct rejection) rejections;
};

struct outline {
    struct outline_parent *parents; /* in the order of report_parents */
    size_t parent_count;
    VECTOR(struct rejection) orphans; /* rejections whose parent is not in the input */
};

/* All of it is in the arena. */
struct outline outline_build(const struct report *report, struct arena *arena);

#endif
