#include "git/export_commit.h"

#include "base/path.h"
#include "base/text.h"
#include "git/absolute_path.h"
#include "git/find_commit.h"

#include <limits.h>
#include <stdlib.h>

enum { MODE_LINK = 0120000, MODE_SUBMODULE = 0160000, CONFIG_MAP_MAX = 1 << 20, HEADER_MAX = 128 };

struct item {
    unsigned long mode;
    const char *object;
    const char *path; /* from the top */
};

struct layout {
    struct mirror *mirror;
    struct git *git;
    const char *top, *name, *commit;
    VECTOR(struct item) blobs, submodules;
};

/*
 * The reader opens an image or an archive only for a generator, whose hash depends on the bytes. No ConfigMap or
 * Secret can hold more than 1 MiB, so a larger one cannot be deployed, and it is enough that the file exists.
 */
static bool cannot_matter(struct arena *arena, const char *path, uint64_t size)
{
    const char *dot = strrchr(path, '.');
    if (size <= CONFIG_MAP_MAX || !dot)
        return false;
    char *ending = arena_string(arena, dot + 1);
    text_lower(ending);
    return list_has("png, jpg, jpeg, gif, webp, mp4, mov, webm, pdf, zip, tar, tgz, gz, xz, zst, jar, iso", ending);
}

/* git itself makes no such tree, and would not check one out. */
static bool is_safe(const char *path)
{
    for (size_t length = 0;; path += length + 1) {
        length = strcspn(path, "/");
        char name[sizeof ".git"] = {0};
        memcpy(name, path, length < sizeof name ? length : 0);
        if (!length || text_equal(name, ".") || text_equal(name, "..") || text_equal_folded(name, ".git"))
            return false;
        if (!path[length])
            return true;
    }
}

/* A diff against the empty tree has a partial clone fetch all that the commit has, in one go. */
static bool fail_to_read(const struct layout *layout, const char *what)
{
    struct git *git = layout->git;
    const char *complaint = git->complaint, *command = git_command(git, layout->top);
    if (!git_ask(git, layout->top,
                 GIT_WORDS("config", "--get-regexp", "^(remote\\..*\\.promisor|extensions\\.partialclone)$")))
        return git_fail(git, arena_format(git->arena, "look for damage with: %s fsck", command),
                        "git cannot read %s of \"%s\" in %s: %s", what, layout->name, layout->top, complaint);
    return git_fail(git,
                    arena_format(git->arena,
                                 "fetch what it lacks with: %s diff --shortstat $(%s hash-object -t tree /dev/null) %s",
                                 command, command, layout->commit),
                    "the partial clone %s lacks %s of \"%s\"", layout->top, what, layout->name);
}

/* What a sparse checkout leaves out of the work tree must be left out here too, or it would all seem removed. */
static void find_sparse(const struct layout *layout, struct map *sparse)
{
    size_t length = 0;
    char *list = git_read(layout->git, layout->top, GIT_WORDS("ls-files", "-t", "-z"), &length);
    for (size_t at = 0; list && at < length; at += strlen(list + at) + 1)
        if (text_starts(list + at, "S ") && !place_exists(place_join(layout->git->arena, layout->top, list + at + 2)))
            *map_slot(sparse, list + at + 2) = list;
}

/* Each record is "MODE TYPE OBJECT\tPATH". */
static bool list_items(struct layout *layout, const struct map *sparse)
{
    struct arena *arena = layout->git->arena;
    size_t length = 0;
    const char *list = git_read(layout->git, layout->top, GIT_WORDS("ls-tree", "-r", "-z", layout->commit), &length);
    if (!list)
        return fail_to_read(layout, "the folders");
    for (const char *record = list; record < list + length; record += strlen(record) + 1) {
        const char *tab = record + strcspn(record, "\t"), *object = tab;
        while (object > record && object[-1] != ' ')
            object--;
        struct item item = {strtoul(record, NULL, 8), arena_text(arena, object, (size_t)(tab - object)), tab + !!*tab};
        if (!is_safe(item.path))
            return git_fail(layout->git, "compare with another commit; git would not check this one out either",
                            "the revision \"%s\" has the forbidden path \"%s\"", layout->name, item.path);
        if (map_get(sparse, item.path))
            continue;
        if (item.mode == MODE_SUBMODULE)
            ARENA_PUSH(arena, &layout->submodules, item);
        else
            ARENA_PUSH(arena, &layout->blobs, item);
    }
    return true;
}

enum outcome { BLOB_ADDED, BLOB_MISSING, BLOB_FAILED };

/* The answer is "OBJECT blob SIZE\nBYTES\n", or "OBJECT missing\n". */
static enum outcome add_blob(const struct layout *layout, const struct item *item, FILE *source)
{
    struct arena *arena = layout->git->arena;
    char header[HEADER_MAX];
    const char *type = fgets(header, sizeof header, source) ? strstr(header, " blob ") : NULL;
    if (!type)
        return BLOB_MISSING;
    uint64_t size = strtoull(type + strlen(" blob "), NULL, 10);
    const char *place = place_join(arena, layout->top, item->path);
    bool added = false;
    if (item->mode != MODE_LINK) {
        added = mirror_add_file(layout->mirror, place, source, size, cannot_matter(arena, item->path, size));
    } else if (size && size < PATH_MAX) {
        char target[PATH_MAX];
        size_t got = fread(target, 1, (size_t)size, source);
        added = mirror_add_link(layout->mirror, place, arena_text(arena, target, got));
    } else {
        git_fail(layout->git, NULL, "the link %s of \"%s\" has an impossible target", item->path, layout->name);
    }
    return !added ? BLOB_FAILED : fgetc(source) == '\n' ? BLOB_ADDED : BLOB_MISSING;
}

static bool add_blobs(const struct layout *layout)
{
    struct buffer wanted = {0};
    for (size_t i = 0; i < layout->blobs.count; i++)
        buffer_format(&wanted, "%s\n", layout->blobs.items[i].object);
    struct git_process process;
    bool started = git_start(layout->git, &process, layout->top, GIT_WORDS("cat-file", "--batch"), &wanted);
    buffer_free(&wanted);
    if (!started)
        return git_fail(layout->git, NULL, "cannot run git: %s", layout->git->complaint);

    enum outcome outcome = BLOB_ADDED;
    const char *path = NULL;
    for (size_t i = 0; outcome == BLOB_ADDED && i < layout->blobs.count; i++) {
        path = layout->blobs.items[i].path;
        outcome = add_blob(layout, &layout->blobs.items[i], process.output);
    }
    bool finished = git_finish(layout->git, &process);
    if (outcome == BLOB_MISSING)
        return fail_to_read(layout, arena_format(layout->git->arena, "the file %s", path));
    return outcome == BLOB_ADDED && (finished || fail_to_read(layout, "the files"));
}

static bool add_submodule(const struct layout *layout, const struct item *item)
{
    struct arena *arena = layout->git->arena;
    const char *place = place_join(arena, layout->top, item->path);
    char real[PATH_MAX];
    bool present = realpath(place, real) && text_equal(real, place);
    if (present && place_exists(place_join(arena, place, ".git")))
        return layout_repository(layout->mirror, place, item->object);
    if (!present)
        diagnostic_add(
            layout->git->diagnostics, arena,
            (struct diagnostic){
                .level = LEVEL_WARNING,
                .position = path_position(arena, place_from(arena, layout->git->working, place)),
                .fix =
                    "to see what it held, check out the revision with its submodules, and compare the two directories"},
            "this submodule is gone from the work tree, so it is read as empty at the revision");
    return mirror_add_folder(layout->mirror, place);
}

bool layout_repository(struct mirror *mirror, const char *top, const char *name)
{
    struct layout layout = {mirror, &mirror->git, top, name, commit_find(&mirror->git, top, name)};
    if (!layout.commit)
        return false;
    struct map sparse = {0};
    find_sparse(&layout, &sparse);
    bool going = list_items(&layout, &sparse) && mirror_add_top(mirror, top) && add_blobs(&layout);
    map_free(&sparse);
    for (size_t i = 0; going && i < layout.submodules.count; i++)
        going = add_submodule(&layout, &layout.submodules.items[i]);
    return going;
}
