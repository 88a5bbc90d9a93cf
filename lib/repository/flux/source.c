/* Resolves a path in a Flux source: in this repository, or in the artifact of an ArtifactGenerator. */
#include "repository/flux/flux.h"

#include "base/glob.h"
#include "base/text.h"
#include "repository/local_source.h"

const struct resource *flux_source_find(struct evaluation *evaluation, const struct object_lookup *lookup,
                                        const struct resource *from, const struct node *reference)
{
    const char *namespace = node_get_nonempty(reference, "namespace");
    return object_lookup_find(evaluation, lookup, node_get_nonempty(reference, "kind"),
                              namespace ? namespace : from->namespace, node_get_nonempty(reference, "name"));
}

static struct source_path source_path_of(struct evaluation *evaluation, const struct object_lookup *lookup,
                                         const struct resource *from, const struct node *reference, const char *path)
{
    const struct resource *source = flux_source_find(evaluation, lookup, from, reference);
    return (struct source_path){from, source ? node_nonempty_at(&source->root, "spec.url") : NULL,
                                text_compare(node_get_nonempty(reference, "name"), "flux-system") == 0, path};
}

/* One item of `copy`. It works like cp: a folder keeps its name, and a pattern drops what is before its first star. */
struct copy {
    struct evaluation *evaluation;
    const struct node *written;
    struct file_entry *artifact, *base;
    const char *prefix, *pattern, *to;
};

static bool excluded(const struct copy *copy, const struct file_entry *file, const char *inner)
{
    const struct node *patterns = node_get(copy->written, "exclude");
    for (size_t i = 0; i < node_length(patterns); i++) {
        const char *pattern = node_is_scalar(&patterns->items[i]) ? patterns->items[i].text : "";
        if (glob_matches(pattern, strchr(pattern, '/') ? inner : file->name, true) ||
            glob_matches(pattern, arena_format(copy->evaluation->arena, "%s%s", copy->prefix, inner), true))
            return true;
    }
    return false;
}

static void copy_file(const struct copy *copy, struct file_entry *file, const char *path)
{
    parsed_file_of(&copy->evaluation->cache, file);
    entry_copy(&copy->evaluation->tree, copy->artifact, path, file);
}

static void copy_below(const struct copy *copy, struct file_entry *folder)
{
    struct evaluation *evaluation = copy->evaluation;
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0; i < folder->children.count && evaluation_spend(evaluation, OBJECT_COST / 2, copy->written->mark);
         i++) {
        struct file_entry *child = folder->children.items[i],
                          *file = entry_file(&evaluation->tree, folder, child->name);
        const char *inner = entry_relative_path(child, copy->base);
        if (child->type == ENTRY_FOLDER && !text_equal(child->name, ".git"))
            copy_below(copy, child);
        else if (file && glob_matches(copy->pattern, inner, true) && !excluded(copy, child, inner))
            copy_file(copy, file, arena_format(evaluation->arena, "%s/%s", copy->to, inner));
    }
}

static const struct node *source_with_alias(const struct resource *generator, const char *from)
{
    const struct node *sources = node_at(&generator->root, "spec.sources");
    for (size_t i = 0; i < node_length(sources); i++) {
        const char *alias = node_get_nonempty(&sources->items[i], "alias");
        if (alias && text_starts(from + 1, alias) && from[1 + strlen(alias)] == '/')
            return &sources->items[i];
    }
    return NULL;
}

static bool run_copy(struct copy copy, const struct object_lookup *lookup, const struct resource *generator)
{
    struct evaluation *evaluation = copy.evaluation;
    const char *from = node_get_nonempty(copy.written, "from"), *to = node_get_nonempty(copy.written, "to");
    const char *strategy = node_get_nonempty(copy.written, "strategy");
    const struct node *source = from ? source_with_alias(generator, from) : NULL;
    if (!source || !to || !text_starts(to, "@artifact/") || (strategy && !text_equal(strategy, "Overwrite")))
        return false;
    from = strchr(from, '/') + 1;
    size_t fixed = strcspn(from, "*?[{");
    bool pattern = from[fixed] != '\0';
    while (pattern && fixed && from[fixed - 1] != '/')
        fixed--;
    copy.prefix = arena_text(evaluation->arena, from, fixed);
    copy.pattern = pattern ? from + fixed : "**";
    copy.to = to + strlen("@artifact/");
    if (!local_source_search(evaluation, source_path_of(evaluation, lookup, generator, source, copy.prefix),
                             &copy.base))
        return false;
    if (!pattern && *copy.prefix && (copy.base->type == ENTRY_FOLDER || text_ends(to, "/")))
        copy.to = arena_format(evaluation->arena, "%s/%s", copy.to, copy.base->name);
    if (copy.base->type == ENTRY_FILE)
        copy_file(&copy, copy.base, copy.to);
    else
        copy_below(&copy, copy.base);
    return true;
}

/* NULL, with a report, if one of its copies cannot be made. */
static struct file_entry *make_artifact(struct evaluation *evaluation, const struct object_lookup *lookup,
                                        const struct resource *generator, const char *name)
{
    const struct node *artifacts = node_at(&generator->root, "spec.artifacts"), *copies = NULL;
    for (size_t i = 0; i < node_length(artifacts); i++)
        if (text_compare(node_get_nonempty(&artifacts->items[i], "name"), name) == 0)
            copies = node_get(&artifacts->items[i], "copy");
    if (!node_length(copies))
        return NULL;
    struct file_entry *artifact = map_get_bytes(&evaluation->artifacts, &copies->items, sizeof copies->items);
    if (artifact)
        return artifact;
    artifact = file_tree_add_artifact(&evaluation->tree);
    for (size_t i = 0; i < copies->count; i++) {
        if (run_copy((struct copy){evaluation, &copies->items[i], .artifact = artifact}, lookup, generator))
            continue;
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_GENERATOR, .inputs = copies},
                          (struct diagnostic){.position.mark = copies->items[i].mark,
                                              .key = name,
                                              .fix = "to check it too, pipe in what is deployed from it"},
                          "the artifact %s is not evaluated\nthis is not a plain copy from this repository", name);
        evaluation->deployments_incomplete = true;
        return NULL;
    }
    return *map_slot_bytes(&evaluation->artifacts, &copies->items, sizeof copies->items) = artifact;
}

struct file_entry *flux_source_folder(struct evaluation *evaluation, const struct object_lookup *lookup,
                                      const struct resource *from, const struct node *reference, const char *path,
                                      struct mark mark)
{
    const struct resource *generator = flux_source_find(evaluation, lookup, from, reference);
    if (!generator || generator->kind != KIND_ARTIFACT_GENERATOR)
        return local_source_folder(evaluation, source_path_of(evaluation, lookup, from, reference, path), mark);
    const char *name = node_get_nonempty(reference, "name");
    struct file_entry *artifact = make_artifact(evaluation, lookup, generator, name);
    struct file_entry *folder = artifact ? entry_folder(&evaluation->tree, artifact, path + strspn(path, "/")) : NULL;
    if (artifact && !folder)
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = mark,
                                           .key = from->name,
                                           .fix = "correct the path, or what the ArtifactGenerator copies",
                                           .severity = LEVEL_WARNING},
                       "the artifact %s has no folder %s", name, path);
    return folder;
}
