/* Writes the files of a commit to a snapshot, exactly as git stores them: attributes and filters do not apply. */
#ifndef GWHOST_GIT_EXPORT_COMMIT_H
#define GWHOST_GIT_EXPORT_COMMIT_H

#include "git/snapshot_files.h"

/* Adds the repository as it was at the revision `name`, with its checked-out submodules. False after an error. */
bool export_commit(struct snapshot *snapshot, const char *work_tree, const char *name);

#endif
