#include "yaml/find_files.h"

#include "base/hash_map.h"
#include "base/path.h"
#include "base/text.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

struct walk {
    struct arena *arena;
    string_vector *files;
    diagnostic_vector *diagnostics;
    struct map seen;      /* device and inode */
    string_vector links;  /* followed last, so that a file is known by its own name */
    string_vector hidden; /* skipped folders */
    bool kustomization_noted;
};

static bool first_visit(struct walk *walk, const struct stat *status)
{
    const uint64_t identity[] = {(uint64_t)status->st_dev, (uint64_t)status->st_ino};
    if (map_get_bytes(&walk->seen, identity, sizeof identity))
        return false;
    *map_slot_bytes(&walk->seen, arena_duplicate(walk->arena, identity, sizeof identity), sizeof identity) = walk;
    return true;
}

bool path_is_manifest(const char *path)
{
    const char *ending = strrchr(path, '.');
    return ending && (text_equal_folded(ending, ".yaml") || text_equal_folded(ending, ".yml") ||
                      text_equal_folded(ending, ".json"));
}

bool file_name_is_junk(const char *name)
{
    return text_starts(name, "._") || text_starts(name, ".#");
}

static int list_names(const char *directory, struct arena *arena, string_vector *names)
{
    struct dirent **entries = NULL;
    int count = scandir(directory, &entries, NULL, NULL);
    if (count < 0)
        return errno;
    for (int i = 0; i < count; free(entries[i++]))
        if (!list_has("., ..", entries[i]->d_name))
            VECTOR_PUSH(names, arena_string(arena, entries[i]->d_name));
    free(entries);
    VECTOR_SORT(names, string_order);
    return 0;
}

static void note(const struct walk *walk, const char *path, const char *message, const char *fix)
{
    struct diagnostic fields = {.level = LEVEL_NOTE, .position = path_position(walk->arena, path), .fix = fix};
    diagnostic_add(walk->diagnostics, walk->arena, fields, "%s", message);
}

static void visit(struct walk *walk, const char *path, bool follow);

static void visit_directory(struct walk *walk, const char *directory)
{
    string_vector names = {0};
    int error = list_names(directory, walk->arena, &names);
    if (error)
        path_report_error(directory, error, walk->arena, walk->diagnostics);
    if (!walk->kustomization_noted &&
        (strings_find(&names, "kustomization.yaml", true) || strings_find(&names, "kustomization.yml", true) ||
         strings_find(&names, "Kustomization", true))) {
        walk->kustomization_noted = true;
        note(walk, directory, "this folder has a kustomization, whose patches and namespaces are not applied here",
             ARENA_JOIN(walk->arena, "leave out --raw, or pipe in the output of: kustomize build ",
                        shell_path(walk->arena, directory)));
    }
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.items[i];
        const char *path = arena_format(walk->arena, "%s%s%s", directory, text_ends(directory, "/") ? "" : "/", name);
        if (name[0] == '.' && path_is_directory(path)) {
            VECTOR_PUSH(&walk->hidden, path);
        } else if (text_equal(name, "templates") && strings_find(&names, "Chart.yaml", true)) {
            note(walk, path, "skipped the unrendered templates of a Helm chart",
                 ARENA_JOIN(walk->arena, "pipe in the output of: helm template ", shell_path(walk->arena, directory)));
        } else if (!file_name_is_junk(name)) {
            visit(walk, path, false);
        }
    }
    free(names.items);
}

static void visit(struct walk *walk, const char *path, bool follow)
{
    struct stat status;
    if ((follow ? stat(path, &status) : lstat(path, &status)) != 0) {
        if (path_is_manifest(path) || (errno != ENOENT && errno != ELOOP))
            path_report_error(path, errno, walk->arena, walk->diagnostics);
    } else if (S_ISLNK(status.st_mode)) {
        VECTOR_PUSH(&walk->links, path);
    } else if (S_ISDIR(status.st_mode) && first_visit(walk, &status)) {
        visit_directory(walk, path);
    } else if (S_ISREG(status.st_mode) && path_is_manifest(path) && first_visit(walk, &status)) {
        VECTOR_PUSH(walk->files, path);
    }
}

/* Nearly every repository has some of these, and nobody deploys from them. */
static bool is_for_tools(const char *path)
{
    const char *slash = strrchr(path, '/');
    return list_has(".git, .github, .gitlab, .gitea, .forgejo, .vscode, .idea, .devcontainer, .renovate, .taskfiles",
                    slash ? slash + 1 : path);
}

void report_hidden_folders(const string_vector *folders, struct arena *arena, diagnostic_vector *diagnostics)
{
    size_t hidden = 0;
    const char *example = NULL;
    for (size_t i = 0; i < folders->count; i++)
        if (!is_for_tools(folders->items[i]) && !hidden++)
            example = folders->items[i];
    if (hidden)
        note(&(struct walk){arena, .diagnostics = diagnostics}, example,
             hidden > 1 ? arena_format(arena, "skipped this hidden folder and %zu more", hidden - 1)
                        : "skipped this hidden folder",
             "to read one, name it");
}

void find_manifest_files(const char *directory, struct arena *arena, string_vector *files,
                         diagnostic_vector *diagnostics)
{
    struct walk walk = {.arena = arena, .files = files, .diagnostics = diagnostics};
    visit(&walk, directory, true);
    for (size_t i = 0; i < walk.links.count; i++)
        visit(&walk, walk.links.items[i], true);

    report_hidden_folders(&walk.hidden, arena, diagnostics);
    map_free(&walk.seen);
    free(walk.links.items);
    free(walk.hidden.items);
}
