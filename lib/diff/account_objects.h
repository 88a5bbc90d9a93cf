/* Gives each object that differs between the sides its one entry in the account. */
#ifndef GWHOST_DIFF_ACCOUNT_OBJECTS_H
#define GWHOST_DIFF_ACCOUNT_OBJECTS_H

#include "diff/diff.h"

/*
 * For the objects of one cluster, whose rows and records' entries start at these indexes. An object whose effect is not
 * known, and that has no row, gets an undecided one.
 */
void account_add_objects(struct diff *diff, const struct cluster_side versions[SIDES], size_t first_row,
                         size_t first_entry);

/* The same for the documents that gave no object, which belong to no cluster. */
void account_add_outlines(struct diff *diff, const outline_vector outlines[SIDES]);

#endif
