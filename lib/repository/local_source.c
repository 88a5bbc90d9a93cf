#include "repository/local_source.h"

#include "base/line_reader.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "git/config_path.h"
#include "name/url_credentials.h"
#include "repository/api_install.h"
#include "yaml/node_edit.h"

enum { CONFIG_LINES_MAX = 10000 };

/* The last part of a URL, so that a fork, a mirror and another protocol are all the same repository. */
static const char *repository_name(struct arena *arena, const char *url)
{
    url = urls_hide_credentials(arena, url, false); /* the name is printed */
    size_t end = strcspn(url, "?");
    while (end && ascii_among(url[end - 1], "/ \t\""))
        end--;
    size_t start = end;
    while (start && !ascii_among(url[start - 1], "/:@"))
        start--;
    char *name = text_lower(arena_text(arena, url + start, end - start));
    if (text_ends(name, ".git"))
        name[strlen(name) - strlen(".git")] = '\0';
    return name;
}

void local_source_read_remotes(struct evaluation *evaluation, struct file_entry *folder)
{
    const struct file_entry *top = entry_top(folder);
    const char *path = top ? git_config_path(evaluation->arena, top->real) : NULL;
    struct line_reader reader = {0};
    bool remote = false;
    if (!path)
        return;
    stream_open(&reader.stream, path);
    for (struct line line; line_next(&reader, &line) && line.number < CONFIG_LINES_MAX;) {
        const char *text = line.text + strspn(line.text, " \t");
        remote = *text == '[' ? text_starts(text, "[remote") : remote;
        if (remote && text_starts(text, "url") && strchr(text, '='))
            ARENA_PUSH(evaluation->arena, &evaluation->own_urls, repository_name(evaluation->arena, text));
    }
    line_reader_close(&reader);
}

static bool is_local_source(const struct evaluation *evaluation, const char *url)
{
    const char *name = url && evaluation->own_urls.count ? repository_name(evaluation->arena, url) : NULL;
    for (size_t i = 0; name && i < evaluation->own_urls.count; i++)
        if (text_equal(evaluation->own_urls.items[i], name))
            return true;
    return false;
}

void local_source_note_object(struct evaluation *evaluation, const struct resource *resource)
{
    static const char *const url_fields[] = {"spec.url", "spec.source.repoURL", "spec.template.spec.source.repoURL"};
    if (evaluation->own_urls.count &&
        text_compare(node_nonempty_at(&resource->root, "spec.sourceRef.name"), "flux-system") == 0)
        evaluation->own_url_known = true;
    for (size_t i = 0; kind_has(resource->kind, TRAIT_GITOPS) && i < COUNT_OF(url_fields); i++) {
        const char *url = node_nonempty_at(&resource->root, url_fields[i]);
        if (url && kind_has(resource->kind, TRAIT_FLUX_SOURCE) && text_equal(resource->name, "flux-system") &&
            !variable_find(url) && !is_local_source(evaluation, url))
            ARENA_PUSH(evaluation->arena, &evaluation->own_urls, repository_name(evaluation->arena, url));
        evaluation->own_url_known = evaluation->own_url_known || is_local_source(evaluation, url);
    }
}

static enum tristate source_is_local(const struct evaluation *evaluation, struct source_path location)
{
    if (location.bootstrap || is_local_source(evaluation, location.url))
        return TRISTATE_YES;
    bool git = location.url && !text_starts(location.url, "oci://") && !variable_find(location.url);
    return git && evaluation->own_url_known ? TRISTATE_NO : TRISTATE_UNKNOWN;
}

/* If the source cannot be identified, an empty path more likely means another repository than this one. */
struct file_entry *local_source_search(struct evaluation *evaluation, struct source_path location,
                                       struct file_entry **found)
{
    enum tristate local = source_is_local(evaluation, location);
    const char *path = location.path + strspn(location.path, "/");
    *found = NULL;
    if (local == TRISTATE_NO || !location.from->document || (local == TRISTATE_UNKNOWN && !path[strspn(path, "./")]))
        return NULL;
    struct file_entry *folder = location.from->document->source->folder, *top = entry_top(folder);
    if (top && (*found = entry_find(&evaluation->tree, top, path)))
        return top;
    for (struct file_entry *above = folder; above; above = above->parent)
        if (above->given && (*found = entry_find(&evaluation->tree, above, path)))
            return above;
    for (struct file_entry *above = folder; above && above->parent && above != top && !strstr(path, "..");
         above = above->parent)
        if ((*found = entry_find(&evaluation->tree, above, path)))
            return above;
    return NULL;
}

/* The revision that a source is pinned to, or NULL. Of Flux's fields, the first that is set counts. */
static const char *source_revision(struct source_path location)
{
    static const char *const fields[] = {"spec.ref.commit", "spec.ref.digest", "spec.ref.name", "spec.ref.semver",
                                         "spec.ref.tag"};
    for (size_t i = 0; location.source && i < COUNT_OF(fields); i++)
        if (node_nonempty_at(&location.source->root, fields[i]))
            return node_nonempty_at(&location.source->root, fields[i]);
    const struct node *sources = node_at(&location.from->root, "spec.sources");
    for (size_t i = 0; i < node_length(sources); i++)
        if (text_compare(node_get_nonempty(&sources->items[i], "repoURL"), location.url) == 0 &&
            text_compare(node_get_nonempty(&sources->items[i], "path"), location.path) == 0)
            return node_get_nonempty(&sources->items[i], "targetRevision");
    return node_nonempty_at(&location.from->root, "spec.source.targetRevision");
}

/* The revision or the branch of a source; NULL for the usual names of the default branch. */
static const char *other_revision(struct source_path location)
{
    const char *revision = source_revision(location);
    if (!revision && location.source)
        revision = node_nonempty_at(&location.source->root, "spec.ref.branch");
    if (revision && text_starts(revision, "refs/heads/"))
        revision += strlen("refs/heads/");
    return revision && !list_has("HEAD, main, master", revision) ? revision : NULL;
}

void report_assumed_source(struct evaluation *evaluation, struct mark mark, const char *subject, const char *url,
                           const char *otherwise)
{
    if (!(evaluation->cache.interests & INTEREST_ROUTE_HINTS))
        return;
    struct node source = node_string(url ? repository_name(evaluation->arena, url) : otherwise, mark);
    report_unrendered(
        evaluation, (struct unknown){.cause = UNKNOWN_REMOTE, .routine = true, .assumed = true, .inputs = &source},
        (struct diagnostic){.position.mark = mark, .key = ARENA_JOIN(evaluation->arena, "the source of ", subject)},
        "in one version it is missing or unusable, or is another repository or revision");
}

/* An object is read without its name, and one of Flux without its namespace, but neither can be synced so. */
static bool is_identified(struct source_path location)
{
    return *location.from->name &&
           (!location.source_id || (*location.from->namespace && (!location.source || *location.source->namespace)));
}

struct file_entry *local_source_folder(struct evaluation *evaluation, struct source_path location, struct mark mark)
{
    struct file_entry *found = NULL, *top = local_source_search(evaluation, location, &found);
    bool identified = is_identified(location);
    if (top && found->type == ENTRY_FOLDER) {
        const char *source = !identified          ? ""
                             : location.url       ? repository_name(evaluation->arena, location.url)
                             : location.source_id ? location.source_id
                                                  : "";
        /* The work tree is read whatever the revision, so another one may deploy anything. */
        report_assumed_source(evaluation, mark, ARENA_JOIN(evaluation->arena, "./", entry_relative_path(found, top)),
                              NULL, ARENA_JOIN(evaluation->arena, source, "@", other_revision(location)));
        return found;
    }
    report_assumed_source(evaluation, mark, ARENA_JOIN(evaluation->arena, "the remote path ", location.path), NULL,
                          identified ? "usable" : "unusable");
    enum tristate local = source_is_local(evaluation, location);
    const char *id = resource_id(evaluation->arena, location.from);
    const struct node *inputs = location.inputs ? location.inputs : node_get(&location.from->root, "spec");
    struct diagnostic fields = {.position.mark = mark,
                                .key = location.from->name,
                                .fix = "to check it too, pipe in the rendered manifests of that path"};
    if (variable_find(location.path) || strstr(location.path, "{{")) { /* an action may be too long for a variable */
        fields.fix = "give the variable's value with --var, or pipe in what it deploys";
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_PATH, .inputs = inputs}, fields,
                          "the path %s of %s is not followed\nit has a variable without a value", location.path, id);
        evaluation->deployments_incomplete = true;
    } else if (strstr(location.path, "..")) {
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_PATH, .inputs = inputs}, fields,
                          "the path %s of %s is not read\nit leads out of its source", location.path, id);
    } else if (local == TRISTATE_YES) {
        fields.fix = "correct the path, unless it is on another branch";
        fields.severity = LEVEL_WARNING;
        report_invalid(evaluation, fields,
                       "%s deploys a folder that does not exist\n%s is not a folder of this repository", id,
                       location.path);
    } else {
        fields.fix = location.remote_fix ? location.remote_fix : fields.fix;
        fields.install =
            api_install_of_source(evaluation->arena, location.url, location.path, source_revision(location));
        report_unrendered(
            evaluation, (struct unknown){.cause = UNKNOWN_REMOTE, .routine = fields.install != NULL, .inputs = inputs},
            fields, "%s has a remote source\nit deploys the path \"%s\" of %s%s, which is not fetched", id,
            location.path, location.url ? "the repository " : "another source",
            location.url ? repository_name(evaluation->arena, location.url) : "");
    }
    return NULL;
}
