#include "repository/cluster_name.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/undeployed.h"

#define COMMON_WORDS    \
    ENVIRONMENT_FOLDERS \
    ", apps, applications, cluster, flux, flux-system, argo, argocd, k8s, kubernetes, kustomize, deploy"

/* Folders above the work tree, or above the directory that was given, are not used for names. */
static bool is_inner(const struct file_entry *folder)
{
    return folder->parent && !folder->top && (folder->walked || folder->real[0] != '/' || entry_top(folder->parent));
}

static const char *below_marker(const struct file_entry *folder, const char *markers)
{
    for (; is_inner(folder); folder = folder->parent)
        if (list_has(markers, folder->parent->name) && !folder->parent->top &&
            !list_has("base, bases, common, shared", folder->name))
            return folder->name;
    return NULL;
}

const char *cluster_name_marked(const struct file_entry *folder)
{
    return below_marker(folder, ENVIRONMENT_FOLDERS);
}

bool entry_is_for_tests(struct arena *arena, const struct file_entry *folder)
{
    const struct file_entry *given = folder;
    while (given && !given->given)
        given = given->parent;
    return given && given != folder && path_test_folder(ARENA_JOIN(arena, entry_relative_path(folder, given), "/"));
}

const char *cluster_name_of_flux(const struct file_entry *folder)
{
    return below_marker(folder, "clusters");
}

static bool path_has(const struct file_entry *folder, const char *name)
{
    for (; folder; folder = folder->parent)
        if (text_equal(folder->name, name))
            return true;
    return false;
}

void cluster_name_narrow(string_vector *common, const struct file_entry *folder, bool first, struct arena *arena)
{
    VECTOR_KEEP(common, i, !first && path_has(folder, common->items[i]));
    for (; first && folder; folder = folder->parent)
        ARENA_PUSH(arena, common, folder->name);
}

static void add_distinct(struct buffer *name, const struct file_entry *folder, const string_vector *common,
                         const char *skipped)
{
    if (!is_inner(folder))
        return;
    add_distinct(name, folder->parent, common, skipped);
    if (!strings_find(common, folder->name, false) && !list_has(skipped, folder->name))
        buffer_join(name, "-", folder->name);
}

const char *cluster_name_distinct(struct arena *arena, const struct file_entry *folder, const string_vector *common)
{
    struct buffer name = {0};
    add_distinct(&name, folder, common, COMMON_WORDS);
    if (!name.length)
        add_distinct(&name, folder, common, NULL);
    if (!name.length)
        buffer_add(&name, is_inner(folder) ? folder->name : "main");
    return buffer_finish(&name, arena);
}

const char *cluster_name_among(const struct file_entry *folder, const struct map *names)
{
    for (; is_inner(folder); folder = folder->parent)
        if (map_get(names, folder->name))
            return folder->name;
    return NULL;
}
