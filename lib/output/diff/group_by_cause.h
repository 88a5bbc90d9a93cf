/* Groups the changes by kind and cause, so that a report states each cause once. */
#ifndef GWHOST_OUTPUT_DIFF_GROUP_BY_CAUSE_H
#define GWHOST_OUTPUT_DIFF_GROUP_BY_CAUSE_H

#include "diff/change.h"

struct change_group {
    enum change_kind kind;
    bool may_be_lost; /* they are undecided, and would be lost */
    const struct cause *cause;
    VECTOR(const struct change *) changes;
    string_vector hostnames; /* sorted, without repeats */
};

typedef VECTOR(struct change_group) change_group_vector;

/* What is or may be lost, then the rest by kind; then by first change, or for the plans by cause. In the arena. */
change_group_vector changes_group(const change_vector *changes, struct arena *arena);

/* Whether it has so many hostnames that a list of them reads better than its rows. */
bool group_is_large(const struct change_group *group);

#endif
