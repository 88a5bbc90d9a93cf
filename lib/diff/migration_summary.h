/* Keeps the report of a migration from Ingresses short, where nearly every request differs a little. */
#ifndef GWHOST_DIFF_MIGRATION_SUMMARY_H
#define GWHOST_DIFF_MIGRATION_SUMMARY_H

#include "diff/raw_change.h"

/* If only one side has the hostname of these raw changes, leaves one for each frontend. Returns the new count. */
size_t summarize_one_sided_hostname(const struct cluster_side versions[SIDES], struct causes *causes,
                                    struct raw_change *raws, size_t count);

/* Drops the undecided raw changes of a migration that only repeat another's uncertainty. Returns the new count. */
size_t drop_repeated_undecided(struct raw_change *raws, size_t count);

/* Drops those that blame the case of a path, where the path as written differs in the same way. Returns the count. */
size_t drop_repeated_case(struct raw_change *raws, size_t count);

/* Adds a change of the same kind, cause and Gateway to a general row. Call it in the order of hostnames. */
void general_row_add(struct change *general, const struct change *change, struct arena *arena);

#endif
