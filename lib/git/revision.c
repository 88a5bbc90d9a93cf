#include "git/revision.h"

#include "base/path.h"
#include "base/text.h"
#include "git/find_commit.h"
#include "git/stored_file.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

static bool prepare(struct revision *revision)
{
    struct git *git = &revision->git;
    char cwd[PATH_MAX];
    if (!getcwd(cwd, sizeof cwd))
        return git_fail(git, NULL, "cannot find the working directory: %s", strerror(errno));
    git->cwd = arena_string(git->arena, cwd);
    revision->old = revision->new = (struct overlay){git->arena, git->cwd, stored_file_read};
    return git_check_temp_dir(git);
}

/* Outer ones first. The overlay is still empty, so paths are resolved on the disk. */
static bool find_work_trees(struct revision *revision, const string_vector *paths, string_vector *work_trees)
{
    struct git *git = &revision->git;
    string_vector starts = {0};
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = overlay_resolve(&revision->new, git->arena, paths->items[i]);
        if (!path)
            return git_fail(git, NULL, "cannot read %s: %s", paths->items[i], strerror(errno));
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

struct revision *revision_open(const char *name, const string_vector *paths, const string_vector *shared,
                               struct arena *arena, diagnostic_vector *diagnostics)
{
    struct revision *revision = ARENA_MAKE(arena, struct revision, .git = {arena, diagnostics});
    struct git *git = &revision->git;
    string_vector tops = {0};
    pthread_mutex_init(&revision->lock, NULL);
    bool ok = commit_check_name(git, name) && prepare(revision) && find_work_trees(revision, paths, &tops);
    for (size_t i = 0; ok && i < tops.count; i++) {
        if (map_get(&revision->old.entries, tops.items[i]))
            continue;
        const char *commit = commit_find(git, tops.items[i], name);
        ok = commit && work_tree_add(revision, tops.items[i], name, commit);
    }
    if (!ok || git->failed) {
        revision_close(revision);
        return NULL;
    }
    for (size_t i = 0; i < shared->count; i++) {
        const char *real =
            revision_path(revision, shared->items[i]) ? NULL : overlay_resolve(NULL, arena, shared->items[i]);
        if (real)
            work_tree_share(revision, real);
    }
    for (size_t i = 0; i < revision->work_trees.count; i++)
        work_tree_hide_ignored(revision->work_trees.items[i]);
    return revision;
}

const struct overlay *revision_old(const struct revision *revision)
{
    return &revision->old;
}

const struct overlay *revision_new(const struct revision *revision)
{
    return &revision->new;
}

const char *revision_path(const struct revision *revision, const char *path)
{
    const char *real = overlay_resolve(&revision->old, revision->git.arena, path);
    const struct overlay_entry *nearest = real ? overlay_nearest(&revision->old, real) : NULL;
    if (!nearest || nearest->hidden || overlay_type(&revision->old, real) == ENTRY_OTHER)
        return NULL;
    return text_equal(path, "-") ? "./-" : path;
}

static bool was_met(const struct uncompared *part)
{
    const struct overlay_entry *old = part->folders[0], *new = part->folders[1];
    return (!old && !new) || (old && old->visited) || (new &&new->visited);
}

static int uncompared_order(const void *a, const void *b)
{
    return strcmp(((const struct uncompared *)a)->real, ((const struct uncompared *)b)->real);
}

uncompared_vector revision_finish(struct revision *revision)
{
    struct git *git = &revision->git;
    for (size_t i = 0; i < revision->work_trees.count; i++) {
        const struct work_tree *tree = revision->work_trees.items[i];
        if (!tree->unread)
            continue;
        ARENA_PUSH(
            git->arena, &revision->uncompared, /* equal on both sides: they may have Routes for a changed Gateway */
            (struct uncompared){tree->top, UNKNOWN_BLOB, {"", ""}, "files outside the sparse checkout are not read"});
        diagnostic_add(git->diagnostics, git->arena,
                       (struct diagnostic){.level = LEVEL_WARNING,
                                           .fix = ARENA_JOIN(git->arena, "to read everything, run: ",
                                                             git_command(git, tree->top), " sparse-checkout disable")},
                       "%zu unchanged file%s outside the sparse checkout %s not read\n"
                       "the clone lacks the contents, or stores them through a filter",
                       tree->unread, tree->unread == 1 ? "" : "s", tree->unread == 1 ? "is" : "are");
    }
    uncompared_vector met = {0};
    for (size_t i = 0; i < revision->uncompared.count; i++)
        if (was_met(&revision->uncompared.items[i]))
            ARENA_PUSH(git->arena, &met, revision->uncompared.items[i]);
    revision->finished = true;
    VECTOR_SORT_UNIQUE(&met, uncompared_order);
    return met;
}

void revision_close(struct revision *revision)
{
    if (!revision)
        return;
    for (size_t i = 0; i < revision->work_trees.count; i++)
        work_tree_free(revision->work_trees.items[i]);
    map_free(&revision->old.entries);
    map_free(&revision->new.entries);
    pthread_mutex_destroy(&revision->lock);
}
