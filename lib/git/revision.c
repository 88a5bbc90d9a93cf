#include "git/revision.h"

#include "base/text.h"
#include "git/absolute_path.h"
#include "git/export_commit.h"
#include "git/find_commit.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

struct revision {
    struct scratch scratch;
    struct mirror mirror;
    const char *standing; /* the place whose twin is entered */
    int way_back;         /* the working directory while the twin is entered, else -1 */
};

static bool prepare(struct revision *revision)
{
    struct git *git = &revision->mirror.git;
    char working[PATH_MAX];
    if (!getcwd(working, sizeof working))
        return git_fail(git, NULL, "cannot find the working directory: %s", strerror(errno));
    git->working = arena_string(git->arena, working);
    return scratch_open(&revision->scratch, git->arena) ||
           git_fail(git, "set TMPDIR to a folder that you can write to", "cannot make a temporary folder in %s: %s",
                    scratch_parent(), strerror(errno));
}

/* Outer ones first. Nothing is laid out yet, so the paths are resolved as they are today. */
static bool find_tops(struct mirror *mirror, const string_vector *paths, string_vector *tops)
{
    struct git *git = &mirror->git;
    string_vector starts = {0};
    for (size_t i = 0; i < paths->count; i++) {
        const char *place = mirror_resolve(mirror, git->working, paths->items[i]);
        if (!place)
            return git_fail(git, NULL, "cannot read %s: %s", paths->items[i], strerror(ELOOP));
        const char *nearest = place_top(git->arena, place);
        ARENA_PUSH(git->arena, &starts, nearest ? nearest : place);
    }
    VECTOR_SORT_UNIQUE(&starts, string_order);
    for (size_t i = 0; i < starts.count; i++) {
        const char *top = commit_find_top(git, starts.items[i]);
        if (!top)
            return false;
        ARENA_PUSH(git->arena, tops, top);
    }
    VECTOR_SORT_UNIQUE(tops, string_order);
    return true;
}

struct revision *revision_open(const char *name, const string_vector *paths, struct arena *arena,
                               diagnostic_vector *diagnostics)
{
    struct revision *revision = ARENA_NEW(arena, struct revision, 1);
    struct mirror *mirror = &revision->mirror;
    mirror->git = (struct git){arena, diagnostics, &revision->scratch};
    revision->way_back = -1;

    string_vector tops = {0};
    bool going = commit_check_name(&mirror->git, name) && prepare(revision) && find_tops(mirror, paths, &tops);
    for (size_t i = 0; going && i < tops.count; i++)
        going = mirror_has(mirror, tops.items[i]) || layout_repository(mirror, tops.items[i], name);
    revision->standing = going ? mirror_finish(mirror) : NULL;
    mirror->git.diagnostics = NULL;
    if (revision->standing)
        return revision;
    revision_close(revision);
    return NULL;
}

const char *revision_path(const struct revision *revision, const char *path)
{
    const struct mirror *mirror = &revision->mirror;
    struct arena *arena = mirror->git.arena;
    const char *place = mirror_resolve(mirror, mirror->git.working, path);
    if (!place || !mirror_has(mirror, place))
        return NULL;
    /* As it was typed, it may pass through a link or a folder that has no twin. */
    char reached[PATH_MAX];
    if (*path != '/' && realpath(place_join(arena, mirror_twin(mirror, revision->standing), path), reached) &&
        text_equal(reached, mirror_twin(mirror, place)))
        return path;
    const char *relative = place_from(arena, revision->standing, place);
    return text_equal(relative, "-") ? "./-" : relative;
}

bool revision_enter(struct revision *revision, diagnostic_vector *diagnostics)
{
    if (revision->way_back < 0)
        revision->way_back = open(".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (revision->way_back >= 0 && chdir(mirror_twin(&revision->mirror, revision->standing)) == 0)
        return true;
    diagnostic_add(diagnostics, revision->mirror.git.arena, (struct diagnostic){.level = LEVEL_ERROR},
                   "cannot change to the temporary folder of the revision: %s", strerror(errno));
    return false;
}

void revision_close(struct revision *revision)
{
    if (!revision)
        return;
    /* If there is no way back, the program stands in a removed folder, and cannot mistake old files for today's. */
    if (revision->way_back >= 0) {
        int ignored = fchdir(revision->way_back);
        (void)ignored;
        close(revision->way_back);
    }
    scratch_close(&revision->scratch);
    map_free(&revision->mirror.twins);
}
