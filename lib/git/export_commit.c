#include "git/export_commit.h"

#include "base/path.h"
#include "base/text.h"
#include "git/find_commit.h"

#include <limits.h>
#include <stdlib.h>

enum { MODE_LINK = 0120000, MODE_SUBMODULE = 0160000, CONFIG_MAP_MAX = 1 << 20, HEADER_MAX = 128 };

struct tree_entry {
    unsigned long mode;
    const char *object;
    const char *path; /* relative to the work tree */
};

struct exporter {
    struct snapshot *snapshot;
    struct git *git;
    const char *work_tree, *name, *commit;
    VECTOR(struct tree_entry) blobs, submodules;
};

/*
 * An image or archive is only read by a Kustomize generator, whose hash depends on its bytes. No ConfigMap or Secret
 * can exceed 1 MiB, so a larger file cannot be deployed, and it only has to exist.
 */
static bool is_large_binary(struct arena *arena, const char *path, uint64_t size)
{
    const char *dot = strrchr(path, '.');
    if (size <= CONFIG_MAP_MAX || !dot)
        return false;
    char *extension = text_lower(arena_string(arena, dot + 1));
    return list_has("png, jpg, jpeg, gif, webp, mp4, mov, webm, pdf, zip, tar, tgz, gz, xz, zst, jar, iso", extension);
}

/* Rejects the paths that git would never commit or check out, such as those with ".." or ".git". */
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

/* In a partial clone, a diff against the empty tree fetches all objects of the commit at once. */
static bool fail_to_read(const struct exporter *exporter, const char *what)
{
    struct git *git = exporter->git;
    const char *last_error = git->last_error, *command = git_command(git, exporter->work_tree);
    if (!git_read_line(git, exporter->work_tree,
                       GIT_ARGS("config", "--get-regexp", "^(remote\\..*\\.promisor|extensions\\.partialclone)$")))
        return git_fail(git, arena_format(git->arena, "look for damage with: %s fsck", command),
                        "git cannot read %s of \"%s\" in %s: %s", what, exporter->name, exporter->work_tree,
                        last_error);
    return git_fail(git,
                    arena_format(git->arena,
                                 "fetch what it lacks with: %s diff --shortstat $(%s hash-object -t tree /dev/null) %s",
                                 command, command, exporter->commit),
                    "the partial clone %s lacks %s of \"%s\"", exporter->work_tree, what, exporter->name);
}

/* Files that a sparse checkout omits must be omitted here too, or they would all seem to be removed. */
static void find_sparse(const struct exporter *exporter, struct map *sparse)
{
    size_t length = 0;
    char *list = git_read(exporter->git, exporter->work_tree, GIT_ARGS("ls-files", "-t", "-z"), &length);
    for (size_t at = 0; list && at < length; at += strlen(list + at) + 1)
        if (text_starts(list + at, "S ") &&
            !path_exists(path_join(exporter->git->arena, exporter->work_tree, list + at + 2)))
            *map_slot(sparse, list + at + 2) = list;
}

/* Each record is "MODE TYPE OBJECT\tPATH". */
static bool list_tree(struct exporter *exporter, const struct map *sparse)
{
    struct arena *arena = exporter->git->arena;
    size_t length = 0;
    const char *list =
        git_read(exporter->git, exporter->work_tree, GIT_ARGS("ls-tree", "-r", "-z", exporter->commit), &length);
    if (!list)
        return fail_to_read(exporter, "the folders");
    for (const char *record = list; record < list + length; record += strlen(record) + 1) {
        const char *tab = record + strcspn(record, "\t"), *object = tab;
        while (object > record && object[-1] != ' ')
            object--;
        struct tree_entry entry = {strtoul(record, NULL, 8), arena_text(arena, object, (size_t)(tab - object)),
                                   tab + !!*tab};
        if (!is_safe(entry.path))
            return git_fail(exporter->git, "compare with another commit; git would not check this one out either",
                            "the revision \"%s\" has the forbidden path \"%s\"", exporter->name, entry.path);
        if (map_get(sparse, entry.path))
            continue;
        if (entry.mode == MODE_SUBMODULE)
            ARENA_PUSH(arena, &exporter->submodules, entry);
        else
            ARENA_PUSH(arena, &exporter->blobs, entry);
    }
    return true;
}

enum blob_result { BLOB_ADDED, BLOB_MISSING, BLOB_FAILED };

/* The answer is "OBJECT blob SIZE\nBYTES\n", or "OBJECT missing\n". */
static enum blob_result add_blob(const struct exporter *exporter, const struct tree_entry *entry, FILE *source)
{
    struct arena *arena = exporter->git->arena;
    char header[HEADER_MAX];
    const char *type = fgets(header, sizeof header, source) ? strstr(header, " blob ") : NULL;
    if (!type)
        return BLOB_MISSING;
    uint64_t size = strtoull(type + strlen(" blob "), NULL, 10);
    const char *path = path_join(arena, exporter->work_tree, entry->path);
    bool added = false;
    if (entry->mode != MODE_LINK) {
        added = snapshot_add_file(exporter->snapshot, path, source, size, is_large_binary(arena, entry->path, size));
    } else if (size && size < PATH_MAX) {
        char target[PATH_MAX];
        size_t got = fread(target, 1, (size_t)size, source);
        added = snapshot_add_link(exporter->snapshot, path, arena_text(arena, target, got));
    } else {
        git_fail(exporter->git, NULL, "the link %s of \"%s\" has an empty or overlong target", entry->path,
                 exporter->name);
    }
    return !added ? BLOB_FAILED : fgetc(source) == '\n' ? BLOB_ADDED : BLOB_MISSING;
}

static bool add_blobs(const struct exporter *exporter)
{
    struct buffer wanted = {0};
    for (size_t i = 0; i < exporter->blobs.count; i++)
        buffer_format(&wanted, "%s\n", exporter->blobs.items[i].object);
    struct git_process process;
    bool started = git_start(exporter->git, &process, exporter->work_tree, GIT_ARGS("cat-file", "--batch"), &wanted);
    buffer_free(&wanted);
    if (!started)
        return git_fail(exporter->git, NULL, "cannot run git: %s", exporter->git->last_error);

    enum blob_result result = BLOB_ADDED;
    const char *path = NULL;
    for (size_t i = 0; result == BLOB_ADDED && i < exporter->blobs.count; i++) {
        path = exporter->blobs.items[i].path;
        result = add_blob(exporter, &exporter->blobs.items[i], process.output);
    }
    bool finished = git_finish(exporter->git, &process);
    if (result == BLOB_MISSING)
        return fail_to_read(exporter, arena_format(exporter->git->arena, "the file %s", path));
    return result == BLOB_ADDED && (finished || fail_to_read(exporter, "the files"));
}

static bool add_submodule(const struct exporter *exporter, const struct tree_entry *entry)
{
    struct arena *arena = exporter->git->arena;
    const char *path = path_join(arena, exporter->work_tree, entry->path);
    char real[PATH_MAX];
    bool present = realpath(path, real) && text_equal(real, path);
    if (present && path_exists(path_join(arena, path, ".git")))
        return export_commit(exporter->snapshot, path, entry->object);
    if (!present)
        diagnostic_add(
            exporter->git->diagnostics, arena,
            (struct diagnostic){.level = LEVEL_WARNING,
                                .position = path_position(arena, path_relative_to(arena, exporter->git->cwd, path)),
                                .fix = "to see its old contents, check out the revision with its submodules, and "
                                       "compare the two directories"},
            "this submodule is gone from the work tree, so it is read as empty at the revision");
    return snapshot_add_folder(exporter->snapshot, path);
}

bool export_commit(struct snapshot *snapshot, const char *work_tree, const char *name)
{
    struct exporter exporter = {snapshot, &snapshot->git, work_tree, name,
                                commit_find(&snapshot->git, work_tree, name)};
    if (!exporter.commit)
        return false;
    struct map sparse = {0};
    find_sparse(&exporter, &sparse);
    bool ok = list_tree(&exporter, &sparse) && snapshot_add_work_tree(snapshot, work_tree) && add_blobs(&exporter);
    map_free(&sparse);
    for (size_t i = 0; ok && i < exporter.submodules.count; i++)
        ok = add_submodule(&exporter, &exporter.submodules.items[i]);
    return ok;
}
