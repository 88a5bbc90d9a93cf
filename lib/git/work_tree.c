#include "git/work_tree.h"

#include "base/path.h"
#include "base/text.h"
#include "git/find_commit.h"
#include "git/stored_file.h"

#include <stdlib.h>

enum { MODE_LINK = 0120000, MODE_SUBMODULE = 0160000 };

struct tree_entry {
    unsigned long mode;
    const char *object;
    const char *real;
};

/* Its commits are NULL where it is absent. */
struct submodule {
    const char *real, *at_revision, *in_index;
    bool outside; /* the sparse checkout */
};

struct listing {
    struct work_tree *tree;
    struct map by_path;
    VECTOR(struct submodule *) submodules;
};

/* A diff against the empty tree fetches all objects of the commit at once. */
const char *work_tree_fetch_command(const struct work_tree *tree, const char *commit)
{
    struct git *git = &tree->revision->git;
    const char *command = git_command(git, tree->top);
    return arena_format(git->arena, "%s diff --shortstat $(%s hash-object -t tree /dev/null) %s", command, command,
                        commit);
}

bool work_tree_fail(const struct work_tree *tree, const char *what)
{
    struct git *git = &tree->revision->git;
    const char *last_error = git->last_error;
    if (!git_read_line(git, tree->top,
                       GIT_ARGS("config", "--get-regexp", "^(remote\\..*\\.promisor|extensions\\.partialclone)$")))
        return git_fail(git, arena_format(git->arena, "look for damage with: %s fsck", git_command(git, tree->top)),
                        "git cannot read %s of \"%s\" in %s: %s", what, tree->name, tree->top, last_error);
    return git_fail(git,
                    ARENA_JOIN(git->arena, "fetch what it lacks with: ", work_tree_fetch_command(tree, tree->commit)),
                    "the partial clone %s lacks %s of \"%s\"", tree->top, what, tree->name);
}

/* The entry of a folder, with those above it. NULL if a file or a link is in the way. */
static struct overlay_entry *add_folder(struct overlay *overlay, const char *real, bool hidden)
{
    struct overlay_entry *entry = overlay_nearest(overlay, real);
    if (entry && text_equal(entry->real, real))
        return entry->type == ENTRY_FOLDER ? entry : NULL;
    struct overlay_entry *parent = entry ? add_folder(overlay, path_parent(overlay->arena, real), hidden) : NULL;
    enum entry_type type = !parent || parent->on_disk ? overlay_type(NULL, real) : ENTRY_OTHER;
    if ((entry && !parent) || type == ENTRY_FILE || type == ENTRY_LINK)
        return NULL;
    bool on_disk = type == ENTRY_FOLDER;
    return overlay_add(overlay, parent, (struct overlay_entry){real, ENTRY_FOLDER, on_disk, hidden && !on_disk});
}

/* Makes a path of the disk a hidden entry, unless the overlay has its own there. */
static void add_hidden(struct overlay *overlay, const char *real)
{
    struct overlay_entry *entry = map_get(&overlay->entries, real);
    struct overlay_entry *folder = entry ? NULL : add_folder(overlay, path_parent(overlay->arena, real), true);
    if (folder)
        overlay_add(overlay, folder, (struct overlay_entry){real, overlay_type(NULL, real), true, true});
    else if (entry && entry->hidden)
        entry->on_disk = true;
}

void work_tree_share(struct revision *revision, const char *real)
{
    const struct overlay_entry *nearest = overlay_nearest(&revision->old, real);
    if (nearest && !nearest->on_disk)
        add_hidden(&revision->old, real);
}

void work_tree_hide_ignored(const struct work_tree *tree)
{
    for (size_t i = 0; i < tree->ignored.count; i++) {
        if (overlay_nearest(&tree->revision->new, tree->ignored.items[i])->hidden)
            continue;
        add_hidden(&tree->revision->old, tree->ignored.items[i]);
        add_hidden(&tree->revision->new, tree->ignored.items[i]);
    }
}

static void add_file(struct work_tree *tree, struct overlay *overlay, struct overlay_entry *folder,
                     struct tree_entry file)
{
    struct overlay_entry entry = {file.real, ENTRY_FILE};
    struct stored_file stored = {tree, file.object, .of_index = overlay == &tree->revision->new};
    const char *target = file.mode == MODE_LINK ? stored_link_target(&stored, file.real) : NULL;
    entry.type = target ? ENTRY_LINK : ENTRY_FILE;
    if (target)
        entry.target = target;
    else
        entry.source = arena_duplicate(overlay->arena, &stored, sizeof stored);
    overlay_add(overlay, folder, entry);
}

static struct submodule *submodule_at(struct listing *listing, const char *real)
{
    struct arena *arena = listing->tree->revision->git.arena;
    struct submodule *submodule = MAP_GET_OR_ADD(&listing->by_path, real, arena, struct submodule);
    if (!submodule->real)
        ARENA_PUSH(arena, &listing->submodules, submodule);
    submodule->real = real;
    return submodule;
}

/* Rejects the paths that git would never commit or check out, such as those with ".." or ".git". */
static bool is_safe(const char *path)
{
    for (size_t length = 0;; path += length + 1) {
        length = strcspn(path, "/");
        char name[sizeof ".git"] = {0};
        memcpy(name, path, length < sizeof name ? length : 0);
        if (!length ||
            (*path == '.' && (text_equal(name, ".") || text_equal(name, "..") || text_equal_folded(name, ".git"))))
            return false;
        if (!path[length])
            return true;
    }
}

/* Each record is "MODE TYPE OBJECT\tPATH". The files of a folder mostly follow each other. */
static bool add_revision(struct listing *listing, char *list, size_t length)
{
    struct work_tree *tree = listing->tree;
    struct overlay *old = &tree->revision->old;
    struct overlay_entry *folder = NULL;
    for (char *record = list, *path = NULL; record < list + length; record = path + strlen(path) + 1) {
        char *tab = record + strcspn(record, "\t"), *object = tab;
        path = tab + !!*tab;
        *tab = '\0';
        while (object > record && object[-1] != ' ')
            object--;
        struct tree_entry entry = {strtoul(record, NULL, 8), object, path_join(old->arena, tree->top, path)};
        size_t folder_length = (size_t)(strrchr(entry.real, '/') - entry.real);
        bool safe = is_safe(path) && !map_get(&old->entries, entry.real);
        if (safe && (!folder || strncmp(folder->real, entry.real, folder_length) != 0 || folder->real[folder_length]))
            folder = add_folder(old, path_parent(old->arena, entry.real), false);
        if (!safe || !folder)
            return git_fail(&tree->revision->git,
                            "compare with another commit; git would not check this one out either",
                            "the revision \"%s\" has the forbidden path \"%s\"", tree->name, path);
        if (entry.mode == MODE_SUBMODULE)
            submodule_at(listing, entry.real)->at_revision = entry.object;
        else
            add_file(tree, old, folder, entry);
    }
    return true;
}

/*
 * Each record is "TAG MODE OBJECT STAGE\tPATH". The tag is S for a file that may be left out of the work tree, and in
 * lower case for one that git assumes to be unchanged.
 */
static void add_index(struct listing *listing, char *list, size_t length)
{
    struct work_tree *tree = listing->tree;
    struct overlay *new = &tree->revision->new;
    for (char *record = list; record < list + length; record += strlen(record) + 1) {
        char *object = NULL, *tab = strchr(record, '\t');
        if (!tab || text_starts(record, "H 100"))
            continue;
        struct tree_entry entry = {strtoul(record + 1, &object, 8), .real = path_join(new->arena, tree->top, tab + 1)};
        entry.object = arena_text(new->arena, object + 1, strcspn(object + 1, " "));
        bool outside = ascii_among(*record, "Ss") && is_safe(tab + 1) && !path_exists(entry.real);
        *map_slot(&tree->changed, tab + 1) = tree;
        tree->sparse |= outside;
        if (entry.mode == MODE_SUBMODULE) {
            struct submodule *submodule = submodule_at(listing, entry.real);
            submodule->in_index = entry.object;
            submodule->outside = outside;
            continue;
        }
        struct overlay_entry *folder = outside ? add_folder(new, path_parent(new->arena, entry.real), false) : NULL;
        if (folder && !map_get(&new->entries, entry.real))
            add_file(tree, new, folder, entry);
    }
}

/* Where its old commit cannot be read, the old side has the files of today, so that they give no rows of their own. */
static bool add_submodule(struct revision *revision, const struct submodule *submodule)
{
    struct git *git = &revision->git;
    const char *real = submodule->real, *wanted = submodule->at_revision;
    bool on_disk = path_is_directory(real) && text_equal(path_real(git->arena, real), real);
    const char *checked_out = NULL;
    if (on_disk && path_exists(path_join(git->arena, real, ".git"))) {
        if (!commit_check_work_tree(git, real))
            return false;
        checked_out = commit_resolve(git, real, "HEAD");
    }
    struct overlay_entry *old = wanted ? add_folder(&revision->old, real, false) : NULL;
    struct overlay_entry *new = submodule->in_index ? add_folder(&revision->new, real, false) : NULL;
    const char *today = checked_out && text_compare(checked_out, wanted) != 0 ? checked_out : submodule->in_index;
    today = submodule->in_index && (on_disk || submodule->outside) ? today : NULL;
    if (text_compare(wanted, today) != 0)
        ARENA_PUSH(git->arena, &revision->uncompared,
                   (struct uncompared){real,
                                       UNKNOWN_SUBMODULE,
                                       {wanted, today},
                                       "it is a submodule, and may hold any Route",
                                       "review what changes in it, then accept this row",
                                       {old, new}});
    if (old && checked_out && commit_resolve(git, real, wanted))
        return work_tree_add(revision, real, wanted, wanted);
    if (old && on_disk && submodule->in_index)
        old->on_disk = true;
    return true;
}

/* The three commands run at once. */
static bool add_files(struct listing *listing)
{
    struct work_tree *tree = listing->tree;
    struct git *git = &tree->revision->git;
    struct git_process others, index;
    size_t lengths[3] = {0};
    git_start(git, &others, tree->top,
              GIT_ARGS("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"));
    git_start(git, &index, tree->top, GIT_ARGS("ls-files", "-z", "--stage", "-v"));
    char *committed = git_read(git, tree->top, GIT_ARGS("ls-tree", "-r", "-z", tree->commit), &lengths[0]);
    if (!committed)
        work_tree_fail(tree, "the folders");
    char *staged = git_collect(git, &index, &lengths[1]);
    const char *error = git->last_error;
    if (committed && staged)
        add_index(listing, staged, lengths[1]);
    bool ok = committed && add_revision(listing, committed, lengths[0]);
    char *ignored = git_collect(git, &others, &lengths[2]);
    if (ok && (!staged || !ignored))
        return git_fail(git, NULL, "git cannot list the files of %s: %s", tree->top, staged ? git->last_error : error);
    for (const char *path = ignored; ok && path < ignored + lengths[2]; path += strlen(path) + 1)
        ARENA_PUSH(git->arena, &tree->ignored,
                   path_join(git->arena, tree->top, arena_text(git->arena, path, strlen(path) - text_ends(path, "/"))));
    return ok;
}

bool work_tree_add(struct revision *revision, const char *top, const char *name, const char *commit)
{
    struct arena *arena = revision->git.arena;
    struct listing listing = {ARENA_MAKE(arena, struct work_tree, revision, top, name, commit)};
    struct overlay_entry *old = add_folder(&revision->old, top, false);
    if (!old || !add_folder(&revision->new, top, false))
        return git_fail(&revision->git, "compare each repository by itself", "%s was no folder at the revision", top);
    old->on_disk = false;
    ARENA_PUSH(arena, &revision->work_trees, listing.tree);
    ARENA_PUSH(arena, &listing.tree->ignored, path_join(arena, top, ".git"));
    bool ok = add_files(&listing);
    map_free(&listing.by_path);
    for (size_t i = 0; ok && i < listing.submodules.count; i++)
        ok = add_submodule(revision, listing.submodules.items[i]);
    return ok;
}

void work_tree_free(struct work_tree *tree)
{
    git_finish(&tree->revision->git, &tree->blobs);
    git_finish(&tree->revision->git, &tree->attributes);
    map_free(&tree->filters);
    map_free(&tree->missing);
    map_free(&tree->changed);
}
