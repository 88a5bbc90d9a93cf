#include "repository/unread_files.h"

#include "base/did_you_mean.h"
#include "base/path.h"
#include "base/text.h"
#include "repository/file_evidence.h"
#include "repository/helm/values_routes.h"
#include "repository/kustomize/kustomization_file.h"
#include "repository/source_language.h"

/* For what has no lines in the source map. Without evidence it is a note on stderr, and no finding. */
static void report_path(struct evaluation *evaluation, const struct file_entry *entry, struct unknown unknown,
                        const char *message, const char *fix)
{
    struct arena *arena = evaluation->arena;
    struct origin origin = {entry->path, .context = evaluation->origin->context, .discovered = true};
    struct diagnostic fields = {
        .position = {arena_duplicate(arena, &origin, sizeof origin), {entry->evidence_line, entry->evidence_line > 0}},
        .fix = fix,
        .key = unknown_causes[unknown.cause].name,
        .unknown = arena_duplicate(arena, &unknown, sizeof unknown)};
    diagnostic_add(evaluation->diagnostics, arena, fields, "%s", message);
}

static bool was_used(const struct file_entry *file)
{
    return file->searched || (file->contents && (file->contents->referenced || file->contents->is_input));
}

static bool is_ytt(const struct file_entry *file)
{
    for (size_t i = 0; file->contents && i < file->contents->documents.count; i++)
        if (file->contents->documents.items[i].ytt && !file->contents->referenced)
            return true;
    return false;
}

void unread_separate_templates(struct evaluation *evaluation, struct file_scan *scan)
{
    for (size_t i = 0; i < scan->files.count; i++) {
        if (!is_ytt(scan->files.items[i]) && !text_ends(scan->files.items[i]->name, ".tf.json"))
            continue;
        ARENA_PUSH(evaluation->arena, &scan->sources, scan->files.items[i]);
        scan->files.items[i]->walked = false;
    }
    VECTOR_KEEP(&scan->files, i, scan->files.items[i]->walked);
}

static void report_source(struct evaluation *evaluation, struct file_entry *file)
{
    static const struct source_language ytt = {.name = "ytt", .cause = UNKNOWN_TEMPLATE};
    const struct source_language *language = is_ytt(file) ? &ytt : source_language(file);
    struct arena *arena = evaluation->arena;
    if (was_used(file) || !entry_evidence(&evaluation->tree, file) ||
        (language->needs_manifest && !file_has_object(evaluation->tree.overlay, file->real)))
        return;
    struct unknown unknown = unknown_file(evaluation, language->cause, file);
    unknown.routine = true;
    const char *command = language == &ytt    ? ARENA_JOIN(arena, "ytt -f ", shell_path(arena, file->parent->path))
                          : language->command ? ARENA_JOIN(arena, language->command, " ", shell_path(arena, file->path))
                                              : NULL;
    report_path(evaluation, file, unknown,
                arena_format(arena, "this %s file names %s, and is not evaluated", language->name,
                             unknown.evidence & EVIDENCE_GATEWAY_API ? "Gateway API" : "an Ingress"),
                command ? ARENA_JOIN(arena, "to check it, run: ", command, " | gwhost-lint")
                        : "to check it, pipe in the manifests that it makes, or those of the cluster");
}

/* The first enabled mapping that names a parent. */
static const struct node *find_route(const struct node *node)
{
    const struct node *found = values_enabled(node) && values_name_parent(node) ? node : NULL;
    for (size_t i = 0; !found && values_enabled(node) && i < node_children(node); i++)
        found = node_is_scalar(&node->items[i]) ? NULL : find_route(&node->items[i]);
    return found;
}

/* The record of a chart covers the values in its folder. */
static bool is_in_reported_chart(struct evaluation *evaluation, struct file_entry *folder)
{
    const struct file_entry *templates = folder && folder->walked && entry_file(&evaluation->tree, folder, "Chart.yaml")
                                             ? entry_folder(&evaluation->tree, folder, "templates")
                                             : NULL;
    return (templates && templates->evidence & EVIDENCE_GATEWAY_API) ||
           (folder && folder->walked && is_in_reported_chart(evaluation, folder->parent));
}

/* A helmfile, a playbook, or values that a script, Terraform or a ResourceSet gives to Helm. */
static void report_values(struct evaluation *evaluation, struct file_entry *file)
{
    static const char fix[] = "to check it, pipe in the manifests that are made from this file";
    const struct parsed_file *contents = file->contents;
    bool used = contents->in_config_map || contents->in_secret ? contents->is_input : was_used(file);
    for (size_t i = 0; i < contents->documents.count && !used; i++) {
        const struct parsed_document *document = &contents->documents.items[i];
        if (!document->values_with_parents || is_in_reported_chart(evaluation, file->parent))
            continue;
        evaluation_load(evaluation, file, PARSE_ALL);
        const struct node *route = document->parsed.node ? find_route(document->parsed.node) : NULL;
        if (!route && !((document->templated || document->error.message) && entry_evidence(&evaluation->tree, file)))
            continue;
        struct unknown unknown = unknown_file(evaluation, UNKNOWN_TEMPLATE, file);
        if (contents->in_secret) { /* a position in the source map would show its lines */
            report_path(evaluation, file, unknown, "this file of a Secret looks like a Route, and is not evaluated",
                        fix);
            return;
        }
        report_unrendered(
            evaluation, unknown,
            (struct diagnostic){
                .position.mark = route ? route->mark : document->error.mark, .key = "values", .fix = fix},
            "this looks like a Route, but is not evaluated\nthe file is no manifest, and no release in the input "
            "uses it as values");
    }
}

bool unread_report_patches(struct evaluation *evaluation, const struct file_scan *scan)
{
    bool any = false;
    for (size_t i = 0; i < scan->files.count; i++) {
        struct file_entry *file = scan->files.items[i];
        if (!file->contents->documents.count || !file->contents->documents.items[0].listener_patch || was_used(file) ||
            kustomization_of(evaluation, file->parent) ||
            (file->parent->parent && file->parent->parent->walked &&
             kustomization_of(evaluation, file->parent->parent)))
            continue;
        struct unknown unknown = unknown_file(evaluation, UNKNOWN_TEMPLATE, file);
        unknown.evidence |= EVIDENCE_GATEWAY_API;
        any = true;
        report_unrendered(
            evaluation, unknown,
            (struct diagnostic){.position.mark = {file->contents->offset + 1, 1},
                                .key = "patch",
                                .fix = "to check the result, name it in the patches of a kustomization"},
            "this patch to listeners is not applied\nnothing in the input names it, so a script may apply it");
    }
    return any;
}

static bool has_near_name(const struct file_entry *file)
{
    return IS_TYPO_OF(file->name, "kustomization.yaml") || IS_TYPO_OF(file->name, "kustomization.yml") ||
           list_has("kustomize.yaml, kustomize.yml", file->name);
}

static void report_misnamed(struct evaluation *evaluation, struct file_entry *file)
{
    const struct parsed_document *first = file->contents->documents.count ? file->contents->documents.items : NULL;
    if (!first || first->gitops || file_is_kustomization(file->name) || was_used(file))
        return;
    bool typed = first->kind_name && list_has("Kustomization, Component", first->kind_name) && first->kustomize_config;
    if (!typed && !(has_near_name(file) && text_compare(first->kind_name, "") == 0))
        return;
    const struct node *root = evaluation_load(evaluation, file, PARSE_ALL)->documents.items->parsed.node;
    if ((typed || node_get(root, "resources")) && !entry_file(&evaluation->tree, file->parent, "kustomization.yaml") &&
        !entry_file(&evaluation->tree, file->parent, "kustomization.yml") &&
        !entry_file(&evaluation->tree, file->parent, "Kustomization"))
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = {file->contents->offset + 1, 1},
                                           .key = "misnamed",
                                           .severity = LEVEL_WARNING,
                                           .fix = "rename it to kustomization.yaml, unless a script does that"},
                       "Kustomize does not read a file named %s\nits namespace and patches are not applied",
                       file->name);
}

static void search_unread(struct evaluation *evaluation, struct unknown *unknown, const file_entry_vector *entries)
{
    for (size_t i = 0; i < entries->count; i++) {
        struct file_entry *entry = entries->items[i];
        if (!was_used(entry) && !(entry->contents && entry->contents->reached) &&
            entry_evidence(&evaluation->tree, entry))
            unknown_add_entry(evaluation, unknown, entry);
    }
}

static void report_hidden(struct evaluation *evaluation, struct file_entry *folder, bool gitops)
{
    static const char fix[] = "to read it, name it on the command line";
    struct unknown unknown = {.cause = UNKNOWN_HIDDEN_FOLDER};
    struct file_scan inner = {0};
    if (folder->type == ENTRY_FOLDER)
        scan_directory(evaluation, &inner, folder);
    search_unread(evaluation, &unknown, &inner.charts);
    search_unread(evaluation, &unknown, &inner.files);
    search_unread(evaluation, &unknown, &inner.sources);
    if (gitops && unknown.evidence)
        diagnostic_add(evaluation->diagnostics, evaluation->arena,
                       (struct diagnostic){
                           .level = LEVEL_NOTE, .position = path_position(evaluation->arena, folder->path), .fix = fix},
                       "skipped this hidden folder, which neither Flux nor Argo CD deploys");
    else if (unknown.evidence || folder->type != ENTRY_FOLDER || inner.hidden.count || (!gitops && inner.files.count))
        report_path(evaluation, folder, unknown,
                    unknown.evidence & EVIDENCE_GATEWAY_API ? "skipped this hidden folder, which names Gateway API"
                                                            : "skipped this hidden folder",
                    fix);
}

void unread_report(struct evaluation *evaluation, const struct file_scan *scan, bool gitops)
{
    for (size_t i = 0; i < scan->files.count && !evaluation->stopped; i++) {
        if (!scan->files.items[i]->contents || scan->files.items[i]->contents->oversized)
            continue;
        report_misnamed(evaluation, scan->files.items[i]);
        report_values(evaluation, scan->files.items[i]);
    }
    for (size_t i = 0; i < scan->sources.count; i++)
        report_source(evaluation, scan->sources.items[i]);
    for (size_t i = 0; i < scan->hidden.count; i++)
        report_hidden(evaluation, scan->hidden.items[i], gitops);
    for (size_t i = 0; i < scan->outside.count; i++)
        report_path(evaluation, scan->outside.items[i], (struct unknown){.cause = UNKNOWN_LINK},
                    "skipped this link, which leads out of the work tree", "to read it, name it on the command line");
    for (size_t i = 0; i < scan->dangling.count; i++)
        report_path(evaluation, scan->dangling.items[i], (struct unknown){.cause = UNKNOWN_LINK},
                    "skipped this link, which leads to no file", "correct it, or create the file");
}
