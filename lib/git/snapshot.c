#include "git/snapshot.h"

#include "base/path.h"
#include "base/text.h"
#include "git/absolute_path.h"

#include <errno.h>
#include <limits.h>
#include <unistd.h>

enum { LINKS_MAX = 40, CHUNK = 1 << 16 };

struct parent_definition {
    bool folder;
    const char *target; /* of a link, as the revision has it */
};

static bool fail_to_make(struct mirror *mirror, const char *place, int error)
{
    return git_fail(&mirror->git, error == ENOSPC || error == EDQUOT ? "set TMPDIR to a folder with more room" : NULL,
                    "cannot lay out %s under %s: %s", place, scratch_parent(), strerror(error));
}

static bool add_twin(struct mirror *mirror, const char *place, struct parent_definition twin)
{
    if (strlen(place) >= PATH_MAX)
        return fail_to_make(mirror, place, ENAMETOOLONG);
    if (map_get(&mirror->twins, place))
        return fail_to_make(mirror, place, EEXIST);
    if (!mirror_add_folder(mirror, place_parent(mirror->git.arena, place)))
        return false;
    *map_slot(&mirror->twins, place) = arena_duplicate(mirror->git.arena, &twin, sizeof twin);
    return true;
}

bool mirror_add_folder(struct mirror *mirror, const char *place)
{
    const struct parent_definition *twin = map_get(&mirror->twins, place);
    if (!place[1] || (twin && twin->folder))
        return true;
    return add_twin(mirror, place, (struct parent_definition){.folder = true}) &&
           (scratch_add_folder(mirror->git.scratch, place) || fail_to_make(mirror, place, errno));
}

bool mirror_add_file(struct mirror *mirror, const char *place, FILE *source, uint64_t size, bool hollow)
{
    if (!add_twin(mirror, place, (struct parent_definition){0}))
        return false;
    int descriptor = scratch_add_file(mirror->git.scratch, place), error = 0;
    if (descriptor < 0)
        return fail_to_make(mirror, place, errno);
    char chunk[CHUNK];
    for (size_t got = 1; size && got && !error; size -= got) {
        got = fread(chunk, 1, size < CHUNK ? (size_t)size : CHUNK, source);
        if (!hollow && !scratch_write(descriptor, chunk, got))
            error = errno;
    }
    if (close(descriptor) != 0 && !error)
        error = errno;
    return !error || fail_to_make(mirror, place, error);
}

bool mirror_add_link(struct mirror *mirror, const char *place, const char *target)
{
    ARENA_PUSH(mirror->git.arena, &mirror->links, place);
    return add_twin(mirror, place, (struct parent_definition){.target = target});
}

/* The configuration is linked and not copied, since it may hold a token. */
bool mirror_add_top(struct mirror *mirror, const char *top)
{
    const char *marker = place_join(mirror->git.arena, top, ".git");
    const char *configuration = place_join(mirror->git.arena, marker, "config");
    ARENA_PUSH(mirror->git.arena, &mirror->tops, top);
    if (!path_is_directory(marker))
        return mirror_add_file(mirror, marker, NULL, 0, true);
    return mirror_add_folder(mirror, marker) && (scratch_add_link(mirror->git.scratch, configuration, configuration) ||
                                                 fail_to_make(mirror, configuration, errno));
}

static bool is_mirrored(const struct mirror *mirror, const char *place)
{
    for (size_t i = 0; i < mirror->tops.count; i++)
        if (place_within(place, mirror->tops.items[i]))
            return true;
    return false;
}

bool mirror_has(const struct mirror *mirror, const char *place)
{
    return is_mirrored(mirror, place) && map_get(&mirror->twins, place);
}

const char *mirror_twin(const struct mirror *mirror, const char *place)
{
    return arena_format(mirror->git.arena, "%s%s", mirror->git.scratch->root, place[1] ? place : "");
}

static const char *link_target(const struct mirror *mirror, const char *place)
{
    if (is_mirrored(mirror, place)) {
        const struct parent_definition *twin = map_get(&mirror->twins, place);
        return twin ? twin->target : NULL;
    }
    char target[PATH_MAX];
    ssize_t length = readlink(place, target, sizeof target);
    return length < 0 ? NULL : arena_text(mirror->git.arena, target, (size_t)length);
}

static const char *follow(const struct mirror *mirror, const char *folder, const char *path, unsigned *links)
{
    struct arena *arena = mirror->git.arena;
    const char *place = *path == '/' ? "/" : folder;
    for (size_t length = 0; place && *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        const char *name = arena_text(arena, path, length);
        if (text_equal(name, "..")) {
            place = place_parent(arena, place);
        } else if (length && !text_equal(name, ".")) {
            const char *next = place_join(arena, place, name), *target = link_target(mirror, next);
            place = !target ? next : ++*links > LINKS_MAX ? NULL : follow(mirror, place, target, links);
        }
    }
    return place;
}

const char *mirror_resolve(const struct mirror *mirror, const char *folder, const char *path)
{
    unsigned links = 0;
    return follow(mirror, folder, path, &links);
}

/*
 * As written, an absolute link into the repository would lead to today's files, and a relative one out of it to
 * nothing. So each gets its final target: the twin if that is in a repository or above one, else the real thing, which
 * the reader follows or refuses as it does from the work tree. A loop stays a loop.
 */
static bool make_link(struct mirror *mirror, const char *place)
{
    const char *target = mirror_resolve(mirror, "/", place);
    if (!target || !target[1] || is_mirrored(mirror, target) || map_get(&mirror->twins, target))
        target = mirror_twin(mirror, target ? target : place);
    return scratch_add_link(mirror->git.scratch, place, target) || fail_to_make(mirror, place, errno);
}

/* The folders made here are not among the twins, since the revision did not have them. */
static const char *make_working(struct mirror *mirror, const char *place)
{
    if (!place[1])
        return place;
    const char *parent = place_parent(mirror->git.arena, place), *reached = make_working(mirror, parent);
    const struct parent_definition *twin = map_get(&mirror->twins, place);
    if (!reached || !text_equal(reached, parent) || (twin && !twin->folder))
        return reached;
    return twin || scratch_add_folder(mirror->git.scratch, place) || fail_to_make(mirror, place, errno) ? place : NULL;
}

const char *mirror_finish(struct mirror *mirror)
{
    const char *working = make_working(mirror, mirror->git.working);
    for (size_t i = 0; working && i < mirror->links.count; i++)
        if (!make_link(mirror, mirror->links.items[i]))
            return NULL;
    return working;
}
