/* Of several definitions of one object in separate folders, only one is used. This makes it the one that differs. */
#ifndef GWHOST_DIFF_RECONCILE_TWINS_H
#define GWHOST_DIFF_RECONCILE_TWINS_H

#include "diff/side_index.h"

/* Drops the definitions that would hide a change in another, and adds them to the side's `duplicates`. */
void twins_reconcile(struct side_index sides[SIDES]);

#endif
