#include "repository/scan.h"

#include "base/text.h"
#include "repository/source_language.h"

/* Many repositories have some of these, and nobody deploys from them. */
#define TOOL_FOLDERS                                                                                              \
    ".git, .github, .gitlab, .gitea, .forgejo, .circleci, .vscode, .idea, .devcontainer, .renovate, .taskfiles, " \
    ".husky, "                                                                                                    \
    ".terraform, .terragrunt-cache, .venv, .tox, .direnv, .yarn, .next, .gradle, .mvn"

static bool is_manifest(const char *name)
{
    const char *ending = strrchr(name, '.');
    return file_is_kustomization(name) ||
           (ending && (text_equal_folded(ending, ".yaml") || text_equal_folded(ending, ".yml") ||
                       text_equal_folded(ending, ".json")));
}

/* The metadata files of macOS and the lock files of Emacs. */
static bool is_junk(const char *name)
{
    return text_starts(name, "._") || text_starts(name, ".#");
}

/* Libraries name every kind, and deploy none. */
static bool is_vendored(const struct file_entry *entry)
{
    return entry && !entry->given &&
           (list_has("vendor, node_modules, cue.mod", entry->name) || is_vendored(entry->parent));
}

static bool leads_to_folder(const struct evaluation *evaluation, const struct file_entry *link)
{
    return link->type == ENTRY_LINK && overlay_target_type(evaluation->tree.overlay, link->real) == ENTRY_FOLDER;
}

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
    else if (target && is_manifest(link->name))
        take_file(evaluation, scan, target);
    else if (result == FOLLOW_OUTSIDE && (is_manifest(link->name) || leads_to_folder(evaluation, link)))
        ARENA_PUSH(evaluation->arena, &scan->outside, link);
    else if (result == FOLLOW_MISSING && is_manifest(link->name))
        ARENA_PUSH(evaluation->arena, &scan->dangling, link);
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
        bool hidden = child->name[0] == '.' && (child->type == ENTRY_FOLDER || leads_to_folder(evaluation, child));
        if (hidden && !list_has(TOOL_FOLDERS, child->name))
            ARENA_PUSH(evaluation->arena, &scan->hidden, child);
        else if (hidden || is_junk(child->name) || (chart && text_equal(child->name, "templates")))
            continue;
        else if (child->type == ENTRY_FOLDER)
            scan_directory(evaluation, scan, child);
        else if (child->type == ENTRY_LINK)
            take_link(evaluation, scan, child);
        else if (child->type == ENTRY_FILE && is_manifest(child->name))
            take_file(evaluation, scan, child);
        else if (child->type == ENTRY_FILE && source_language(child) && !is_vendored(folder))
            ARENA_PUSH(evaluation->arena, &scan->sources, child);
    }
}
