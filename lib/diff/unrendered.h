/* Parts of the input that were not read or not evaluated, and so may hold anything. */
#ifndef GWHOST_DIFF_UNRENDERED_H
#define GWHOST_DIFF_UNRENDERED_H

#include "diff/change_cause.h"

struct blank {
    struct digest digest; /* of its file and its line */
    struct position position;
    const char *message;
};

typedef VECTOR(struct blank) blank_vector;

/* Among what the reading of a side said. Its files must still be there. The result is in the arena. */
blank_vector blanks_find(const diagnostic_vector *diagnostics, struct arena *arena);

/* Appends an undecided row for each file with a blank that the other side has not in the same form. */
void blanks_compare(const blank_vector *old, const blank_vector *new, enum cause_kind kind, struct causes *causes,
                    change_vector *changes);

#endif
