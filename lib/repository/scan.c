#include "repository/scan.h"

#include "base/path.h"
#include "base/text.h"
#include "yaml/find_files.h"

static void take_file(struct evaluation *evaluation, struct census *census, struct entry *file)
{
    if (!file->walked)
        ARENA_PUSH(evaluation->arena, &census->files, file);
    file->walked = true;
}

static void take_link(struct evaluation *evaluation, struct census *census, struct entry *link)
{
    struct entry *target = NULL;
    enum reach reach = entry_follow(&evaluation->entries, link->parent, link->name, &target);
    if (target && target->type == ENTRY_FOLDER)
        census_take(evaluation, census, target);
    else if (target && (walk_is_manifest(link->name) || source_is_kustomization(link->name)))
        take_file(evaluation, census, target);
    else if (reach == REACH_OUTSIDE && (walk_is_manifest(link->name) || path_is_directory(link->real)))
        ARENA_PUSH(evaluation->arena, &census->outside, link->path);
}

void census_take(struct evaluation *evaluation, struct census *census, struct entry *folder)
{
    if (folder->walked)
        return;
    folder->walked = true;
    entry_list(&evaluation->entries, folder);
    if (folder->error)
        ARENA_PUSH(evaluation->arena, &census->unreadable, folder);
    bool chart = entry_file(&evaluation->entries, folder, "Chart.yaml"), kustomized = false;
    if (chart)
        ARENA_PUSH(evaluation->arena, &census->charts, folder);
    for (size_t i = 0; i < folder->children.count; i++) {
        struct entry *child = folder->children.items[i];
        if (source_is_kustomization(child->name) && child->type != ENTRY_FOLDER && !kustomized) {
            ARENA_PUSH(evaluation->arena, &census->kustomizations, folder);
            kustomized = true;
        }
        if (child->name[0] == '.' &&
            (child->type == ENTRY_FOLDER || (child->type == ENTRY_LINK && path_is_directory(child->real))))
            ARENA_PUSH(evaluation->arena, &census->hidden, child->path);
        else if (walk_is_litter(child->name) || (chart && text_equal(child->name, "templates")))
            continue;
        else if (child->type == ENTRY_FOLDER)
            census_take(evaluation, census, child);
        else if (child->type == ENTRY_LINK)
            take_link(evaluation, census, child);
        else if (child->type == ENTRY_FILE && (walk_is_manifest(child->name) || source_is_kustomization(child->name)))
            take_file(evaluation, census, child);
    }
}
