/* Lays out the files of a commit, byte for byte as git stores them: no attribute or filter has a say. */
#ifndef GWHOST_GIT_EXPORT_COMMIT_H
#define GWHOST_GIT_EXPORT_COMMIT_H

#include "git/snapshot.h"

/* Adds the repository at `work_tree` as it was at `name`, with the submodules that are checked out. False after an
 * error. */
bool export_commit(struct snapshot *snapshot, const char *work_tree, const char *name);

#endif
