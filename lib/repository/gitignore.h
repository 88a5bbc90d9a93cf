/* The patterns of .gitignore and .sourceignore files (gitignore(5)). */
#ifndef GWHOST_REPOSITORY_GITIGNORE_H
#define GWHOST_REPOSITORY_GITIGNORE_H

#include "repository/evaluation_context.h"

/* Whether the files with that name, in `folder` and above, ignore a path from `folder`. */
bool ignore_files_match(struct evaluation *evaluation, const char *name, struct file_entry *folder, const char *path);

#endif
