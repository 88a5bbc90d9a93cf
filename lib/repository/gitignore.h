/* The patterns of .gitignore and .sourceignore files (gitignore(5)). */
#ifndef GWHOST_REPOSITORY_GITIGNORE_H
#define GWHOST_REPOSITORY_GITIGNORE_H

#include "repository/evaluation_context.h"

/* Whether the lines of such a text, which stands in some folder, ignore a path from there. */
bool ignore_text_matches(struct arena *arena, const char *text, const char *path, bool ignored);

/* Whether the files with that name, in `folder` and above, ignore a path from `folder`. */
bool ignore_files_match(struct evaluation *evaluation, const char *name, struct file_entry *folder, const char *path);

#endif
