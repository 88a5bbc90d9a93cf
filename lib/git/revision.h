/* Copies the files of a git revision to a temporary folder. It never fetches, and never changes a work tree. */
#ifndef GWHOST_GIT_REVISION_H
#define GWHOST_GIT_REVISION_H

#include "base/diagnostic.h"

struct revision;

/*
 * Copies each repository that contains one of the paths, as it was at `name`. The paths need not exist now. A submodule
 * belongs to its superproject, unless the working directory is inside it. On failure, adds an error and returns NULL. A
 * submodule that no longer exists is read as empty, with a warning. Strings are in the arena, which must last until
 * revision_close. Until then, a fatal signal removes the folder first.
 */
struct revision *revision_open(const char *name, const string_vector *paths, struct arena *arena,
                               diagnostic_vector *diagnostics);

/*
 * Translates a path for use after revision_enter; a relative path stays the same if possible. NULL if the revision has
 * nothing there, or the path is in none of its repositories. It may be called before revision_enter.
 */
const char *revision_path(const struct revision *revision, const char *path);

/* Changes to the copy of the working directory. On failure, adds an error and returns false. */
bool revision_enter(struct revision *revision, diagnostic_vector *diagnostics);

/* Restores the working directory, and removes the folder. `revision` may be NULL. */
void revision_close(struct revision *revision);

#endif
