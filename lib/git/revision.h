/*
 * Shows the files of a git revision and those of the work tree as two overlays. It never fetches, runs no program but
 * git, and leaves no file behind, however the process ends.
 */
#ifndef GWHOST_GIT_REVISION_H
#define GWHOST_GIT_REVISION_H

#include "base/diagnostic.h"
#include "base/overlay.h"

struct revision;

/* A file or a submodule that may differ between the sides, in a way that the overlays cannot show. */
struct uncompared {
    const char *real;
    enum unknown_cause cause;
    const char *ids[2]; /* of its old and its new blob or commit; NULL where it is absent */
    const char *message, *fix;
    const struct overlay_entry *folders[2]; /* of a submodule, which counts only once a side has visited one */
};

typedef VECTOR(struct uncompared) uncompared_vector;

/*
 * Opens each repository that contains one of `paths` at the commit `name`. The paths need not exist now. A submodule
 * belongs to its superproject, unless the working directory is inside it. Each of `shared` that the revision lacks is
 * the same on both sides. On failure, adds an error and returns NULL. Reading an overlay may add an error too. Until
 * revision_close, the arena and the diagnostics must last, and nothing else may use them while an overlay is read.
 */
struct revision *revision_open(const char *name, const string_vector *paths, const string_vector *shared,
                               struct arena *arena, diagnostic_vector *diagnostics);

/*
 * The old side has the files of the commit, and the new side those of the work tree, with the index's for what a sparse
 * checkout leaves out. On both, what git ignores is hidden. Each may be read by its own threads.
 */
const struct overlay *revision_old(const struct revision *revision);
const struct overlay *revision_new(const struct revision *revision);

/* The path to give to the old side, which is the same but for "-". NULL if the commit has nothing there. */
const char *revision_path(const struct revision *revision, const char *path);

/*
 * Call it when both sides are read. Returns what they met and cannot compare, by path, in the arena. It warns of
 * unchanged files that neither could read. Such a file that is first read later has the id of its blob for its text,
 * so that a digest of it still differs.
 */
uncompared_vector revision_finish(struct revision *revision);

/* `revision` may be NULL. */
void revision_close(struct revision *revision);

#endif
