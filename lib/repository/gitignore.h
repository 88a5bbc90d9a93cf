/* The patterns of .gitignore and .sourceignore files (gitignore(5)). */
#ifndef GWHOST_REPOSITORY_GITIGNORE_H
#define GWHOST_REPOSITORY_GITIGNORE_H

#include "repository/evaluation_context.h"

/* Whether the files with that name, in `folder` and above, ignore a path from `folder`. */
bool ignore_files_match(struct evaluation *evaluation, const char *name, struct file_entry *folder, const char *path);

/* The same for the patterns in a string, and a path from their folder. `ignored` is the answer of earlier patterns. */
bool ignore_text_matches(struct evaluation *evaluation, const struct node *file, const char *path, bool ignored);

#endif
