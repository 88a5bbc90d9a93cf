#include "repository/file_tree.h"

#include "base/path.h"
#include "base/text.h"

#include <limits.h>

static struct file_entry *add(struct file_tree *tree, struct file_entry *parent, const char *name, const char *real)
{
    void **slot = map_slot(&tree->by_path, real);
    if (!*slot) {
        struct file_entry *entry = *slot = ARENA_NEW(tree->arena, struct file_entry, 1);
        *entry = (struct file_entry){real + strlen(real) - strlen(name),
                                     parent ? path_join(tree->arena, parent->path, name) : real, real, parent,
                                     .type = ENTRY_FOLDER};
    }
    return *slot;
}

static struct file_entry *add_child(struct file_tree *tree, struct file_entry *folder, const char *name)
{
    return add(tree, folder, name, path_join(tree->arena, folder->real, name));
}

static bool folder_has(const struct file_tree *tree, const struct file_entry *folder, const char *name)
{
    return overlay_type(tree->overlay, path_join(tree->arena, folder->real, name)) != ENTRY_OTHER;
}

/* `name` need not have a NUL at `length`. */
static struct file_entry *child(struct file_tree *tree, struct file_entry *folder, const char *name, size_t length)
{
    char real[PATH_MAX];
    if (folder->type != ENTRY_FOLDER || strlen(folder->real) + length + 2 > sizeof real)
        return NULL;
    char *start = stpcpy(stpcpy(real, folder->real), text_ends(folder->real, "/") ? "" : "/");
    memcpy(start, name, length);
    start[length] = '\0';
    struct file_entry *entry = map_get(&tree->by_path, real);
    if (!entry && (!folder->listed || overlay_hides(tree->overlay, real))) {
        entry = add_child(tree, folder, start);
        entry->type = overlay_type(tree->overlay, real);
        entry->ignored = overlay_hides(tree->overlay, real);
    }
    return entry && entry->type != ENTRY_OTHER ? entry : NULL;
}

/* `real` is absolute and has no links. */
static struct file_entry *descend(struct file_tree *tree, const char *real)
{
    struct file_entry *entry = add(tree, NULL, "", "/");
    for (size_t length = 0; entry && *(real += length) && *++real;)
        entry = child(tree, entry, real, length = strcspn(real, "/"));
    return entry;
}

static struct file_entry *resolve(struct file_tree *tree, const char *path)
{
    const char *real = overlay_resolve(tree->overlay, tree->arena, path);
    return real ? descend(tree, real) : NULL;
}

struct file_entry *file_tree_open(struct file_tree *tree, const char *path)
{
    struct file_entry *folder = resolve(tree, path);
    if (!folder)
        return NULL;
    for (struct file_entry *above = folder; above && !above->given; above = above->parent) {
        above->top = folder_has(tree, above, ".git");
        above->ignored = false;
        if (*path != '/') { /* so that a base beside the directory is shown by a relative path too */
            const char *inner = path_relative(tree->arena, path_join(tree->arena, above->real, "?"));
            above->path = arena_text(tree->arena, inner, strlen(inner) - 1);
        }
    }
    folder->path = path;
    folder->given = true;
    tree->working = resolve(tree, ".");
    return folder;
}

static int name_order(const void *a, const void *b)
{
    return strcmp((*(struct file_entry *const *)a)->name, (*(struct file_entry *const *)b)->name);
}

struct listing {
    struct file_tree *tree;
    struct file_entry *folder;
};

static void add_listed(void *context, const char *name, enum entry_type type)
{
    const struct listing *listing = context;
    struct file_entry *entry = add_child(listing->tree, listing->folder, name);
    entry->type = type;
    ARENA_PUSH(listing->tree->arena, &listing->folder->children, entry);
}

void entry_list(struct file_tree *tree, struct file_entry *folder)
{
    if (!folder->listed && folder->type == ENTRY_FOLDER)
        folder->error = overlay_list(tree->overlay, folder->real, add_listed, &(struct listing){tree, folder});
    folder->listed = true;
    VECTOR_SORT(&folder->children, name_order);
}

struct file_entry *entry_top(struct file_entry *entry)
{
    while (entry && !entry->top)
        entry = entry->parent;
    return entry;
}

const char *entry_relative_path(const struct file_entry *entry, const struct file_entry *folder)
{
    for (const struct file_entry *above = entry; above; above = above->parent)
        if (above == folder)
            return entry->real + strlen(folder->real) + (entry != folder && !text_ends(folder->real, "/"));
    return NULL;
}

static bool may_read(const struct file_tree *tree, const struct file_entry *entry, struct file_entry *from)
{
    const struct file_entry *top = entry_top(from);
    if (top)
        return entry_relative_path(entry, top) && !strstr(entry->real + strlen(top->real) - 1, "/.git/");
    bool folder = entry->type == ENTRY_FOLDER;
    for (const struct file_entry *above = entry; above; above = above->parent)
        if (above == from || above->given || (above == tree->working && above->parent))
            return true;
    return folder && (folder_has(tree, entry, "kustomization.yaml") || folder_has(tree, entry, "kustomization.yml"));
}

static enum follow_result follow(struct file_tree *tree, struct file_entry *folder, const char *path, bool named,
                                 struct file_entry **found)
{
    struct file_entry *entry = folder;
    const struct file_entry *top = entry_top(folder);
    size_t missing = 0; /* Kustomize drops "name/.." before it looks at the disk */
    *found = NULL;
    if (*path == '/')
        return FOLLOW_OUTSIDE;
    for (size_t length = 0; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        if (length == 2 && text_starts(path, "..")) {
            if (!missing && (!entry->parent || entry == top))
                return FOLLOW_OUTSIDE;
            entry = missing ? entry : entry->parent;
            missing -= missing > 0;
        } else if (length > 1 || (length && *path != '.')) {
            struct file_entry *next = missing ? NULL : child(tree, entry, path, length);
            if (next && named)
                next->ignored = false;
            next = next && !next->ignored ? next : NULL;
            if (next && next->type == ENTRY_LINK) {
                next = next->target = next->target ? next->target : resolve(tree, next->real);
                if (next && !may_read(tree, next, folder))
                    return FOLLOW_OUTSIDE;
            }
            entry = next ? next : entry;
            missing += !next;
        }
    }
    if (missing)
        return FOLLOW_MISSING;
    *found = may_read(tree, entry, folder) ? entry : NULL;
    return *found ? FOLLOW_FOUND : FOLLOW_OUTSIDE;
}

enum follow_result entry_follow(struct file_tree *tree, struct file_entry *folder, const char *path,
                                struct file_entry **found)
{
    return follow(tree, folder, path, true, found);
}

struct file_entry *entry_find(struct file_tree *tree, struct file_entry *folder, const char *path)
{
    struct file_entry *found = NULL;
    follow(tree, folder, path, false, &found);
    return found;
}

struct file_entry *entry_file(struct file_tree *tree, struct file_entry *folder, const char *path)
{
    struct file_entry *found = entry_find(tree, folder, path);
    return found && found->type == ENTRY_FILE ? found : NULL;
}

struct file_entry *entry_folder(struct file_tree *tree, struct file_entry *folder, const char *path)
{
    struct file_entry *found = entry_find(tree, folder, path);
    return found && found->type == ENTRY_FOLDER ? found : NULL;
}

struct file_entry *file_tree_add_artifact(struct file_tree *tree)
{
    struct file_entry *artifact = add(tree, NULL, "", arena_format(tree->arena, "artifact-%zu", ++tree->artifacts));
    artifact->top = artifact->listed = true;
    return artifact;
}

void entry_copy(struct file_tree *tree, struct file_entry *artifact, const char *path, struct file_entry *file)
{
    struct file_entry *entry = artifact;
    for (size_t length = 0; *path && entry->type == ENTRY_FOLDER; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        if (strspn(path, ".") >= length && length <= 2)
            continue;
        struct file_entry *next = add_child(tree, entry, arena_text(tree->arena, path, length));
        if (!next->listed)
            ARENA_PUSH(tree->arena, &entry->children, next);
        next->listed = true;
        entry = next;
    }
    if (entry != artifact && !entry->children.count) {
        entry->type = ENTRY_FILE;
        entry->contents = file->contents;
    }
}
