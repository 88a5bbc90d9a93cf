/* Keeps the report short where Gateways take over from something else, and nearly every request differs a little. */
#ifndef GWHOST_DIFF_MIGRATION_SUMMARY_H
#define GWHOST_DIFF_MIGRATION_SUMMARY_H

#include "diff/raw_change.h"

/* Where only one side has the hostname of these drafts at all, leaves one for the whole. Returns how many there are. */
size_t summarize_one_sided_hostname(const struct cluster_version versions[SIDES], struct causes *causes,
                                    struct raw_change *raws, size_t count);

/* Drops those that only repeat the doubt of another. Returns how many are left. */
size_t drop_repeated_undecided(struct raw_change *raws, size_t count);

/* Lets a general row stand for another of its kind and cause too. Those come by hostname. */
void general_row_add(struct change *general, const struct change *change, struct arena *arena);

#endif
