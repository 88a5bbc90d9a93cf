/* What may take requests unseen on one side, and is not the same on the other. */
#ifndef GWHOST_DIFF_UNDECIDED_H
#define GWHOST_DIFF_UNDECIDED_H

#include "diff/change_cause.h"

struct undecided {
    const struct cluster_version *versions;
    struct causes *causes;
    unknown_vector own[SIDES];
    struct map claimed[SIDES]; /* by hostname: one of those, if it may serve that */
    struct map cited;          /* the ids of the objects that an undecided row tells of */
};

/* Strings are in the arena of `causes`. */
void undecided_start(struct undecided *unknowns, const struct cluster_version versions[SIDES], struct causes *causes);

/* Why what seems to have come or gone may have moved into, or out of, something that is not evaluated; or NULL. */
const char *undecided_reason(struct undecided *unknowns, const char *hostname, enum change_kind kind);

/* Says that a row tells of the subject already. The text must last. */
void undecided_mark_reported(struct undecided *unknowns, const char *subject);

/* Appends a row for each of the rest, and a remark for each changed thing that fails. Frees the maps. */
void undecided_finish(struct undecided *unknowns, change_vector *changes, diagnostic_vector *remarks);

#endif
