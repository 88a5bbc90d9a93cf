#include "git/revision.h"

#include "base/path.h"
#include "base/text.h"
#include "git/export_commit.h"
#include "git/find_commit.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

struct revision {
    struct temp_dir temp_dir;
    struct snapshot snapshot;
    const char *entered; /* the directory whose copy revision_enter changes to */
    int saved_cwd;       /* a descriptor of the original cwd after revision_enter, else -1 */
};

static bool prepare(struct revision *revision)
{
    struct git *git = &revision->snapshot.git;
    char cwd[PATH_MAX];
    if (!getcwd(cwd, sizeof cwd))
        return git_fail(git, NULL, "cannot find the working directory: %s", strerror(errno));
    git->cwd = arena_string(git->arena, cwd);
    return temp_dir_open(&revision->temp_dir, git->arena) ||
           git_fail(git, "set TMPDIR to a folder that you can write to", "cannot make a temporary folder in %s: %s",
                    temp_dir_parent(), strerror(errno));
}

/* Outer ones first. The snapshot is still empty, so paths are resolved in the real file system. */
static bool find_work_trees(struct snapshot *snapshot, const string_vector *paths, string_vector *work_trees)
{
    struct git *git = &snapshot->git;
    string_vector starts = {0};
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = snapshot_resolve(snapshot, git->cwd, paths->items[i]);
        if (!path)
            return git_fail(git, NULL, "cannot read %s: %s", paths->items[i], strerror(ELOOP));
        const char *nearest = git_find_work_tree(git->arena, path);
        ARENA_PUSH(git->arena, &starts, nearest ? nearest : path);
    }
    VECTOR_SORT_UNIQUE(&starts, string_order);
    for (size_t i = 0; i < starts.count; i++) {
        const char *work_tree = commit_find_work_tree(git, starts.items[i]);
        if (!work_tree)
            return false;
        ARENA_PUSH(git->arena, work_trees, work_tree);
    }
    VECTOR_SORT_UNIQUE(work_trees, string_order);
    return true;
}

struct revision *revision_open(const char *name, const string_vector *paths, struct arena *arena,
                               diagnostic_vector *diagnostics)
{
    struct revision *revision = ARENA_NEW(arena, struct revision, 1);
    struct snapshot *snapshot = &revision->snapshot;
    snapshot->git = (struct git){arena, diagnostics, &revision->temp_dir};
    revision->saved_cwd = -1;

    string_vector work_trees = {0};
    bool ok =
        commit_check_name(&snapshot->git, name) && prepare(revision) && find_work_trees(snapshot, paths, &work_trees);
    for (size_t i = 0; ok && i < work_trees.count; i++)
        ok = snapshot_has(snapshot, work_trees.items[i]) || export_commit(snapshot, work_trees.items[i], name);
    revision->entered = ok ? snapshot_finish(snapshot) : NULL;
    snapshot->git.diagnostics = NULL;
    if (revision->entered)
        return revision;
    revision_close(revision);
    return NULL;
}

const char *revision_path(const struct revision *revision, const char *path)
{
    const struct snapshot *snapshot = &revision->snapshot;
    struct arena *arena = snapshot->git.arena;
    const char *resolved = snapshot_resolve(snapshot, snapshot->git.cwd, path);
    if (!resolved || !snapshot_has(snapshot, resolved))
        return NULL;
    /* As typed, the path may lead through a link or folder that is not in the snapshot. */
    char reached[PATH_MAX];
    if (*path != '/' && realpath(path_join(arena, snapshot_temp_path(snapshot, revision->entered), path), reached) &&
        text_equal(reached, snapshot_temp_path(snapshot, resolved)))
        return path;
    const char *relative = path_relative_to(arena, revision->entered, resolved);
    return text_equal(relative, "-") ? "./-" : relative;
}

bool revision_enter(struct revision *revision, diagnostic_vector *diagnostics)
{
    if (revision->saved_cwd < 0)
        revision->saved_cwd = open(".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (revision->saved_cwd >= 0 && chdir(snapshot_temp_path(&revision->snapshot, revision->entered)) == 0)
        return true;
    diagnostic_add(diagnostics, revision->snapshot.git.arena, (struct diagnostic){.level = LEVEL_ERROR},
                   "cannot change to the temporary folder of the revision: %s", strerror(errno));
    return false;
}

void revision_close(struct revision *revision)
{
    if (!revision)
        return;
    /* If this fails, the cwd is a removed folder, so old files cannot be mistaken for current ones. */
    if (revision->saved_cwd >= 0) {
        int ignored = fchdir(revision->saved_cwd);
        (void)ignored;
        close(revision->saved_cwd);
    }
    temp_dir_close(&revision->temp_dir);
    map_free(&revision->snapshot.entries);
}
