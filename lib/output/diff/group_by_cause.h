/* The changes of one kind and cause, so that a report tells the cause once. */
#ifndef GWHOST_OUTPUT_DIFF_GROUP_BY_CAUSE_H
#define GWHOST_OUTPUT_DIFF_GROUP_BY_CAUSE_H

#include "diff/change.h"

struct change_group {
    enum change_kind kind;
    const struct cause *cause;
    VECTOR(const struct change *) changes;
    string_vector hostnames, clusters; /* each once, in order */
};

typedef VECTOR(struct change_group) change_group_vector;

/* In the order of their first changes, and in the arena. */
change_group_vector changes_group(const change_vector *changes, struct arena *arena);

/* Whether it has so many hostnames that people are better served by their list than by its rows. */
bool group_is_large(const struct change_group *group);

#endif
