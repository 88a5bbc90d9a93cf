/* Resolves a path in a Flux source: in this repository, or in the artifact of an ArtifactGenerator. */
#include "repository/flux/flux.h"

#include "base/text.h"
#include "repository/flux/flux_fields.h"
#include "repository/glob_budget.h"
#include "repository/local_source.h"
#include "yaml/node_edit.h"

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
    const char *name = node_get_nonempty(reference, "name"), *namespace = node_get_nonempty(reference, "namespace");
    return (struct source_path){from,
                                source ? node_nonempty_at(&source->root, "spec.url") : NULL,
                                text_compare(name, "flux-system") == 0,
                                path,
                                source,
                                ARENA_JOIN(evaluation->arena, namespace ? namespace : from->namespace, "/", name)};
}

/* Resolves the path into `found`, which is NULL if it is not in this repository. */
static struct source_filter search_source(struct evaluation *evaluation, const struct object_lookup *lookup,
                                          const struct resource *from, const struct node *reference, const char *path,
                                          struct file_entry **found)
{
    const struct resource *source = flux_source_find(evaluation, lookup, from, reference);
    return (struct source_filter){
        local_source_search(evaluation, source_path_of(evaluation, lookup, from, reference, path), found),
        source ? node_get(&source->root, "spec") : NULL};
}

/* One item of `copy`. It works like cp: a folder keeps its name, and a pattern drops what is before its first star. */
struct copy {
    struct evaluation *evaluation;
    const struct node *written;
    struct file_entry *artifact, *base;
    const char *prefix, *pattern, *to;
    struct source_filter filter;
};

static bool excluded(const struct copy *copy, const struct file_entry *file, const char *inner)
{
    const struct node *patterns = node_get(copy->written, "exclude");
    const char *whole = ARENA_JOIN(copy->evaluation->arena, copy->prefix, inner);
    for (size_t i = 0; i < node_length(patterns); i++) {
        const char *pattern = node_is_scalar(&patterns->items[i]) ? patterns->items[i].text : "";
        if (evaluation_glob(copy->evaluation, pattern, strchr(pattern, '/') ? inner : file->name, true,
                            patterns->mark) ||
            evaluation_glob(copy->evaluation, pattern, whole, true, patterns->mark))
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
        if (source_excludes(evaluation, &copy->filter, folder, child->name))
            continue;
        if (child->type == ENTRY_FOLDER && !text_equal(child->name, ".git"))
            copy_below(copy, child);
        else if (file && evaluation_glob(evaluation, copy->pattern, inner, true, copy->written->mark) &&
                 !excluded(copy, child, inner))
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
    copy.filter = search_source(evaluation, lookup, generator, source, copy.prefix, &copy.base);
    if (!copy.filter.top)
        return false;
    if (!pattern && *copy.prefix && (copy.base->type == ENTRY_FOLDER || text_ends(to, "/")))
        copy.to = arena_format(evaluation->arena, "%s/%s", copy.to, copy.base->name);
    if (copy.base->type == ENTRY_FILE)
        copy_file(&copy, copy.base, copy.to);
    else
        copy_below(&copy, copy.base);
    return true;
}

static const struct node *artifact_named(const struct resource *generator, const char *name)
{
    const struct node *artifacts = node_at(&generator->root, "spec.artifacts"), *found = NULL;
    for (size_t i = 0; i < node_length(artifacts); i++)
        if (text_compare(node_get_nonempty(&artifacts->items[i], "name"), name) == 0)
            found = &artifacts->items[i];
    return found;
}

/* A copy of a generator with only that artifact and the sources that it uses. Any other object stays as it is. */
static struct resource narrowed(struct evaluation *evaluation, const struct resource *object, const char *name)
{
    struct arena *arena = evaluation->arena;
    const struct node *artifact = object->kind == KIND_ARTIFACT_GENERATOR ? artifact_named(object, name) : NULL,
                      *copies = node_get(artifact, "copy");
    struct resource copy = *object;
    if (!artifact)
        return copy;
    VECTOR(struct node) used = {0};
    for (size_t i = 0; i < node_length(copies) && evaluation_spend(evaluation, OBJECT_COST, copies->mark); i++) {
        const char *from = node_get_nonempty(&copies->items[i], "from");
        const struct node *source = from ? source_with_alias(object, from) : NULL;
        if (source)
            ARENA_PUSH(arena, &used, *source);
    }
    copy.root = node_set_at(arena, &copy.root, "spec.artifacts", *artifact);
    copy.root = node_set_at(arena, &copy.root, "spec.sources", node_splice(arena, NULL, 0, 0, used.items, used.count));
    return copy;
}

/* NULL, with a report, if one of its copies cannot be made. */
static struct file_entry *make_artifact(struct evaluation *evaluation, const struct object_lookup *lookup,
                                        const struct resource *generator, const char *name)
{
    const struct node *copies = node_get(artifact_named(generator, name), "copy");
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
                                      struct mark mark, struct source_filter *filter)
{
    const struct resource *generator = flux_source_find(evaluation, lookup, from, reference);
    struct file_entry *folder = NULL;
    if (!generator || generator->kind != KIND_ARTIFACT_GENERATOR) {
        *filter = search_source(evaluation, lookup, from, reference, path, &folder);
        return local_source_folder(evaluation, source_path_of(evaluation, lookup, from, reference, path), mark);
    }
    const char *name = node_get_nonempty(reference, "name");
    struct file_entry *artifact = make_artifact(evaluation, lookup, generator, name);
    *filter = (struct source_filter){generator->document ? entry_top(generator->document->source->folder) : NULL};
    folder = artifact ? entry_folder(&evaluation->tree, artifact, path + strspn(path, "/")) : NULL;
    if (artifact && !folder)
        report_invalid(evaluation,
                       (struct diagnostic){.position.mark = mark,
                                           .key = from->name,
                                           .fix = "correct the path, or what the ArtifactGenerator copies",
                                           .severity = LEVEL_WARNING},
                       "the artifact %s has no folder %s", name, path);
    return folder;
}

bool flux_report_source_fields(struct evaluation *evaluation, const struct object_lookup *lookup,
                               const struct resource *from, const struct node *reference)
{
    static const char fix[] =
        "gwhost reads this work tree instead; to check what Flux fetches, run it on a copy of that";
    const struct resource *found = flux_source_find(evaluation, lookup, from, reference);
    if (!found)
        return false;
    struct resource source = narrowed(evaluation, found, node_get_nonempty(reference, "name"));
    const struct node *inner = node_at(&source.root, "spec.sources");
    bool any = flux_report_fields(evaluation, &source, fix);
    for (size_t i = 0; i < node_length(inner); i++)
        any |= flux_report_fields(evaluation, flux_source_find(evaluation, lookup, &source, &inner->items[i]), fix);
    return any;
}

struct node flux_source_inputs(struct evaluation *evaluation, const struct object_lookup *lookup,
                               const struct resource *source, const char *name)
{
    struct arena *arena = evaluation->arena;
    struct resource own = narrowed(evaluation, source, name);
    const struct node *inner = node_at(&own.root, "spec.sources");
    VECTOR(struct node) specs = {0};
    ARENA_PUSH(arena, &specs, flux_relevant_spec(arena, &own));
    for (size_t i = 0; i < node_length(inner); i++)
        ARENA_PUSH(arena, &specs,
                   flux_relevant_spec(arena, flux_source_find(evaluation, lookup, &own, &inner->items[i])));
    return node_splice(arena, NULL, 0, 0, specs.items, specs.count);
}
