/* Finds where deployment starts: the kustomizations and files that nothing else deploys. */
#ifndef GWHOST_REPOSITORY_DEPLOYMENT_ROOTS_H
#define GWHOST_REPOSITORY_DEPLOYMENT_ROOTS_H

#include "repository/follow_gitops.h"
#include "repository/scan.h"

typedef VECTOR(struct deployment *) deployment_vector;

/* Evaluates each root. Notes about files that no root deploys go to the current trace. */
void roots_find(struct evaluation *evaluation, const struct file_scan *scan, deployment_vector *roots);

/* Whether the file belongs to the tests of a chart. If so, and it has Gateway API objects, a note says that. */
bool roots_leave_out_chart_fixture(struct evaluation *evaluation, struct file_entry *file);

#endif
