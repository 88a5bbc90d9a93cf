#include "repository/scan.h"

#include "base/path.h"
#include "base/text.h"
#include "yaml/find_files.h"

static void take_file(struct evaluation *evaluation, struct file_scan *scan, struct file_entry *file)
{
    if (!file->walked)
        ARENA_PUSH(evaluation->arena, &scan->files, file);
    file->walked = true;
}

static void take_link(struct evaluation *evaluation, struct file_scan *scan, struct file_entry *link)
{
    struct file_entry *target = NULL;
    enum follow_result result = entry_follow(&evaluation->tree, link->parent, link->name, &target);
    if (target && target->type == ENTRY_FOLDER)
        scan_directory(evaluation, scan, target);
    else if (target && (path_is_manifest(link->name) || file_is_kustomization(link->name)))
        take_file(evaluation, scan, target);
    else if (result == FOLLOW_OUTSIDE && (path_is_manifest(link->name) || path_is_directory(link->real)))
        ARENA_PUSH(evaluation->arena, &scan->outside, link->path);
}

void scan_directory(struct evaluation *evaluation, struct file_scan *scan, struct file_entry *folder)
{
    if (folder->walked)
        return;
    folder->walked = true;
    entry_list(&evaluation->tree, folder);
    if (folder->error)
        ARENA_PUSH(evaluation->arena, &scan->unreadable, folder);
    bool chart = entry_file(&evaluation->tree, folder, "Chart.yaml"), kustomized = false;
    if (chart)
        ARENA_PUSH(evaluation->arena, &scan->charts, folder);
    for (size_t i = 0; i < folder->children.count; i++) {
        struct file_entry *child = folder->children.items[i];
        if (file_is_kustomization(child->name) && child->type != ENTRY_FOLDER && !kustomized) {
            ARENA_PUSH(evaluation->arena, &scan->kustomizations, folder);
            kustomized = true;
        }
        if (child->name[0] == '.' &&
            (child->type == ENTRY_FOLDER || (child->type == ENTRY_LINK && path_is_directory(child->real))))
            ARENA_PUSH(evaluation->arena, &scan->hidden, child->path);
        else if (file_name_is_junk(child->name) || (chart && text_equal(child->name, "templates")))
            continue;
        else if (child->type == ENTRY_FOLDER)
            scan_directory(evaluation, scan, child);
        else if (child->type == ENTRY_LINK)
            take_link(evaluation, scan, child);
        else if (child->type == ENTRY_FILE && (path_is_manifest(child->name) || file_is_kustomization(child->name)))
            take_file(evaluation, scan, child);
    }
}
