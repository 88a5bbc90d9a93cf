/* Matches the glob patterns of a repository, at the cost of its budget. */
#ifndef GWHOST_REPOSITORY_GLOB_BUDGET_H
#define GWHOST_REPOSITORY_GLOB_BUDGET_H

#include "repository/evaluation_context.h"

/* glob_matches_within for the pattern at `mark`. Once the budget is used up, it stops the evaluation and returns false.
 */
bool evaluation_glob(struct evaluation *evaluation, const char *pattern, const char *path, bool by_folder,
                     struct mark mark);

#endif
