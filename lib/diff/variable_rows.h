/* Whether some value of a variable could make a row no change, or a change of another kind. */
#ifndef GWHOST_DIFF_VARIABLE_ROWS_H
#define GWHOST_DIFF_VARIABLE_ROWS_H

#include "diff/change.h"

/* The hostnames that each side serves. Set the first two fields, and leave the rest zero. Built on first use. */
struct served_names {
    const struct cluster_side *versions;
    struct arena *arena;
    string_vector all[SIDES];
    string_vector only[SIDES]; /* those with a variable that the other side lacks */
    size_t comparisons;
    bool indexed;
};

/*
 * Why the row may not be of this kind, in `scratch`; or NULL. `match` describes its requests. It sets the `added_key`
 * of a row that earlier releases judged otherwise.
 */
const char *variable_uncertainty(struct served_names *names, struct arena *scratch, struct change *row,
                                 enum change_kind kind, const char *match, const struct reply replies[SIDES]);

#endif
