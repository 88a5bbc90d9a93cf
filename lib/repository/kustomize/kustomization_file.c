#include "repository/kustomize/kustomization_file.h"

#include "base/did_you_mean.h"
#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "name/url_credentials.h"
#include "repository/api_install.h"
#include "repository/gitignore.h"
#include "repository/kustomize/kustomization_fields.h"
#include "yaml/node_edit.h"

static void report_parse_error(struct evaluation *evaluation, struct parse_error error)
{
    if (error.limit)
        evaluation_stop(evaluation, error.mark, error.message, error.fix);
    else
        report_invalid(evaluation, (struct diagnostic){.position.mark = error.mark, .fix = error.fix}, "%s",
                       error.message);
}

static void read_fields(struct evaluation *evaluation, struct kustomization *kustomization, struct file_entry *file)
{
    const struct parsed_file *contents = kustomization->file;
    const struct parsed_document *document = contents->documents.count ? contents->documents.items : NULL;
    const struct node *root = document ? document->parsed.node : NULL;
    kustomization->fields = node_empty(NODE_MAPPING, (struct mark){contents->offset + 1, 1});
    if (document && !document->error.limit && (document->templated || document->parsed.unrendered.line)) {
        report_unrendered(
            evaluation, unknown_file(evaluation, UNKNOWN_TEMPLATE, file),
            (struct diagnostic){.position.mark = root ? document->parsed.unrendered : document->error.mark,
                                .fix = "to check it, fill it in first"},
            "this kustomization is a template, which is not evaluated");
    } else if (document && (!root || document->error.limit)) {
        report_parse_error(evaluation, document->error);
    } else if (root && root->type != NODE_MAPPING && root->type != NODE_NULL) {
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = root->mark, .fix = "put the list under resources:"},
                       "a kustomization must be a mapping, not %s", node_type_name(root->type));
    }
    kustomization->broken = evaluation->trace->events != NULL;
    if (kustomization->broken || !root)
        return;
    for (size_t i = 0; i < node_pairs(root); i++)
        kustomization_read_field(evaluation, &kustomization->fields, node_key(root, i), node_value(root, i));
    /* The last of two equal keys wins. */
    for (const struct repeat *repeat = document->parsed.repeats;
         repeat < document->parsed.repeats + document->parsed.repeat_count; repeat++)
        if (repeat->top_level && repeat->type != REPEAT_MERGE_KEY)
            kustomization_read_field(evaluation, &kustomization->fields, &repeat->key, &repeat->value);
    kustomization->broken = evaluation->trace->events != NULL;
    kustomization->component = text_compare(node_get_text(&kustomization->fields, "kind"), "Component") == 0;
}

/* Some repositories keep Flux Kustomizations in a kustomization.yaml. That only breaks Flux's scan of a folder. */
static bool holds_objects(const struct parsed_file *contents)
{
    return contents->documents.count && contents->documents.items[0].gitops && contents->documents.items[0].kind_name;
}

struct kustomization *kustomization_of(struct evaluation *evaluation, struct file_entry *folder)
{
    static const char *const names[] = {"kustomization.yaml", "kustomization.yml", "Kustomization"};
    if (folder->kustomization)
        return folder->kustomization->file ? folder->kustomization : NULL;
    struct kustomization *kustomization = folder->kustomization = ARENA_NEW(evaluation->arena, struct kustomization, 1);
    struct trace *outer = trace_start(evaluation);
    kustomization->folder = folder;
    kustomization->diagnostics = evaluation->trace;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct file_entry *file = entry_file(&evaluation->tree, folder, names[i]);
        struct parsed_file *contents = file ? evaluation_load(evaluation, file, PARSE_ALL) : NULL;
        if (!contents || holds_objects(contents))
            continue;
        contents->referenced = true;
        if (kustomization->file) {
            report_invalid(evaluation,
                           (struct diagnostic){.position.mark = {contents->offset + 1, 1}, .fix = "keep one of them"},
                           "this folder has more than one kustomization file");
            continue;
        }
        kustomization->file = contents;
        read_fields(evaluation, kustomization, file);
    }
    evaluation->trace = outer;
    return kustomization->file ? kustomization : NULL;
}

size_t kustomization_field_count(const struct kustomization *kustomization)
{
    const struct node *own = &kustomization->fields;
    return node_pairs(own) - (node_get(own, "apiVersion") != NULL) - (node_get(own, "kind") != NULL);
}

bool kustomization_is_inline(const struct node *item)
{
    return item->type == NODE_STRING && strstr(item->text, "kind") && strpbrk(item->text, "\n{");
}

static bool path_is_remote(const char *path)
{
    size_t host = strcspn(path, "/:");
    return strstr(path, "://") || text_starts(path, "git@") || text_starts(path, "git::") || strstr(path, "?ref=") ||
           (*path != '.' && path[host] && memchr(path, '.', host) && strchr(path + host + 1, '/'));
}

const char *kustomization_pipe_advice(struct evaluation *evaluation, const struct file_entry *folder)
{
    const char *path = folder->real[0] != '/' ? "FOLDER" : shell_path(evaluation->arena, folder->path);
    return arena_format(evaluation->arena, "to check it too, run: kustomize build %s | gwhost-lint", path);
}

/* Why a missing file may exist at deployment, or NULL. Also gives `spelling` the names in its folder. */
static const char *missing_file_reason(struct evaluation *evaluation, struct file_entry *folder, const char *path,
                                       struct spelling *spelling)
{
    const char *slash = strrchr(path, '/'), *name = spelling->word = slash ? slash + 1 : path;
    struct file_entry *near =
        entry_folder(&evaluation->tree, folder, arena_text(evaluation->arena, path, (size_t)(name - path)));
    size_t stem = strcspn(name + (*name == '.'), ".") + (*name == '.');
    if (near)
        entry_list(&evaluation->tree, near);
    for (size_t i = 0; near && i < near->children.count; i++) {
        const char *other = near->children.items[i]->name;
        spelling_consider(spelling, other);
        if (stem && strncmp(other, name, stem) == 0 && other[stem] == '.' && strlen(other) > strlen(name) + 1)
            return arena_format(evaluation->arena, "it may be generated from %s", other);
    }
    if (variable_find(path))
        return "its name has a variable";
    if (ignore_files_match(evaluation, ".gitignore", folder, path))
        return "git ignores it, so it may be created at deployment";
    for (const char *end = path + strlen(path); !near && end > path; end--)
        if (*end == '/')
            near = entry_folder(&evaluation->tree, folder, arena_text(evaluation->arena, path, (size_t)(end - path)));
    if (near)
        entry_list(&evaluation->tree, near);
    return near && !near->children.count ? "its folder is empty, as a submodule is until it is fetched" : NULL;
}

static const char *shown_path(const struct node *path, enum path_use use)
{
    return use == USE_SECRET_INPUT ? "this file of a secretGenerator" : path->text;
}

static void report_missing(struct evaluation *evaluation, struct file_entry *folder, const struct node *path,
                           enum path_use use)
{
    struct spelling spelling = {0};
    const char *reason = missing_file_reason(evaluation, folder, path->text, &spelling);
    if (!reason && (use == USE_GENERATOR_INPUT || use == USE_SECRET_INPUT))
        reason = "the input of a generator may be created at deployment";
    const char *fix = spelling.best ? arena_format(evaluation->arena, "did you mean %s?", spelling.best)
                      : reason      ? "otherwise add it, or correct the path"
                                    : "add it, or correct the path";
    report_invalid(evaluation,
                   (struct diagnostic){.position.mark = path->mark,
                                       .key = path->text,
                                       .fix = fix,
                                       .severity = reason != NULL ? LEVEL_WARNING : LEVEL_ERROR,
                                       .file_missing = !spelling.best},
                   reason ? "%s does not exist\n%s" : "%s does not exist%s", shown_path(path, use),
                   reason ? reason : "");
}

struct file_entry *kustomization_follow(struct evaluation *evaluation, struct file_entry *folder,
                                        const struct node *path, enum path_use use)
{
    struct file_entry *found = NULL;
    if (!node_is_scalar(path) || !path->count) {
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = path->mark, .fix = "write the name of a file or a folder"},
                       "this must be a path, not %s", node_type_name(path->type));
        return NULL;
    }
    enum follow_result result = entry_follow(&evaluation->tree, folder, path->text, &found);
    struct diagnostic diagnostic = {.position.mark = path->mark, .key = path->text};
    if (found && (use == USE_RESOURCE || found->type == ENTRY_FILE))
        return found;
    if (found) {
        diagnostic.fix = "name a file in it";
        report_invalid(evaluation, diagnostic, "%s is a folder, and must be a file", path->text);
    } else if (result == FOLLOW_OUTSIDE) {
        diagnostic.fix = kustomization_pipe_advice(evaluation, folder);
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_PATH, .inputs = path}, diagnostic,
                          "%s leads out of the work tree, so it is not read", shown_path(path, use));
    } else if (path_is_remote(path->text)) {
        /* The fixed key, which is in stored fingerprints, keeps a new version from being a new finding. */
        const char *shown = urls_hide_credentials(evaluation->arena, shown_path(path, use), true);
        diagnostic = (struct diagnostic){
            .position.mark = path->mark, .key = "remote", .fix = kustomization_pipe_advice(evaluation, folder)};
        diagnostic.install = api_install_of_url(evaluation->arena, path->text);
        bool only_crds = diagnostic.install && !diagnostic.install->possible;
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_REMOTE, .routine = only_crds, .inputs = path},
                          diagnostic, "this remote resource is not fetched\n%.*s", (int)strcspn(shown, "?"), shown);
    } else {
        report_missing(evaluation, folder, path, use);
    }
    return NULL;
}

const struct node *kustomization_documents(struct evaluation *evaluation, struct file_entry *folder,
                                           const struct node *path)
{
    struct file_entry *file = kustomization_follow(evaluation, folder, path, USE_FILE);
    if (!file)
        return NULL;
    struct parsed_file *contents = evaluation_load(evaluation, file, PARSE_ALL);
    struct node *list = ARENA_NEW(evaluation->arena, struct node, contents->documents.count + 1);
    *list = (struct node){NODE_SEQUENCE, .mark = path->mark, .items = list + 1};
    trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = contents});
    if (contents->oversized)
        evaluation_stop_oversized(evaluation, contents, path->mark);
    for (size_t i = 0; i < contents->documents.count; i++) {
        const struct parsed_document *document = &contents->documents.items[i];
        if (document->error.message) {
            report_parse_error(evaluation, document->error);
            return NULL;
        }
        if (document->parsed.node && document->parsed.node->type != NODE_NULL)
            list[++list->count] = *document->parsed.node;
    }
    return evaluation_spend(evaluation, list->count * sizeof *list, path->mark) ? list : NULL;
}

const struct node *kustomization_inline(struct evaluation *evaluation, const struct node *string)
{
    struct parse_error error = {string->mark, "this must be text", .fix = "write it as a block, after |-"};
    const struct node *documents =
        node_is_scalar(string) ? evaluation_parse(evaluation, string, READ_BY_KUSTOMIZE, &error) : NULL;
    if (!documents)
        report_parse_error(evaluation, error);
    return documents;
}
