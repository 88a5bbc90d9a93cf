/* Files that should have objects, and have something else: a pointer of Git LFS, for one. */
#ifndef GWHOST_REPOSITORY_FILE_WITHOUT_OBJECTS_H
#define GWHOST_REPOSITORY_FILE_WITHOUT_OBJECTS_H

#include "repository/evaluation_context.h"

/*
 * True, with a report, if it is such a file. It must have been split. `listed_at` is the item of a kustomization's
 * `resources` that names it, and then any text but a manifest counts; or line 0.
 */
bool report_file_without_objects(struct evaluation *evaluation, struct file_entry *file, struct mark listed_at);

#endif
