/* Files as they were at a revision of git, in a temporary folder. It never fetches, or touches a work tree. */
#ifndef GWHOST_GIT_REVISION_H
#define GWHOST_GIT_REVISION_H

#include "base/diagnostic.h"

struct revision;

/*
 * Lays out, as it was at `name`, each repository that has one of the paths, which need not exist today. A submodule
 * belongs to its superproject, unless the working directory is in it. NULL, after an error in `diagnostics`, if that
 * fails; success may come with a warning that a submodule is gone, and so is read as empty. Strings are in the arena,
 * which must last until revision_close. Until then, a signal that ends the program removes the folder first.
 */
struct revision *revision_open(const char *name, const string_vector *paths, struct arena *arena,
                               diagnostic_vector *diagnostics);

/*
 * The path under which to read something after revision_enter; a relative path stays as it is wherever it can. NULL if
 * the revision has nothing there, or the path lies in none of its repositories. It may be asked before entering.
 */
const char *revision_path(const struct revision *revision, const char *path);

/* Makes the working directory its twin in the temporary folder. False, after an error in `diagnostics`, if it cannot.
 */
bool revision_enter(struct revision *revision, diagnostic_vector *diagnostics);

/* Goes back to the working directory, and removes the folder. It takes NULL. */
void revision_close(struct revision *revision);

#endif
