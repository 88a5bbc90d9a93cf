/* What an edit to a Route would do to its requests, judged from the Route alone because no request can be tried. */
#ifndef GWHOST_DIFF_ROUTE_EDIT_H
#define GWHOST_DIFF_ROUTE_EDIT_H

#include "diff/change.h"

/*
 * Appends a copy of `row` for each hostname that is affected, with the kind that it would be. Either Route may be NULL.
 * A hostname that both have is `kept`; with CHANGE_NONE, their parents and rules decide.
 */
void route_edit_add_rows(const struct route *const routes[SIDES], enum change_kind kept, struct change row,
                         struct arena *arena, change_vector *rows);

/* A digest of its namespace and its spec, without its name and its age. */
struct digest route_hash_unnamed(const struct route *route);

#endif
