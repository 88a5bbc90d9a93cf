/* Finds the objects that requests depend on, and that only the other version has. */
#ifndef GWHOST_DIFF_RECONCILE_ABSENCES_H
#define GWHOST_DIFF_RECONCILE_ABSENCES_H

#include "diff/side_index.h"

/* Fills in the absences of the views of both sides. */
void absences_reconcile(struct side_index sides[SIDES]);

#endif
