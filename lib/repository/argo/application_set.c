/* Argo CD's ApplicationSet: its template and templatePatch, filled with the parameters of its generators. */
#include "repository/argo/argo.h"

#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/argo/fields.h"
#include "repository/argo/generator.h"
#include "repository/argo/source.h"
#include "repository/kustomize/strategic_merge.h"
#include "repository/local_source.h"
#include "repository/unevaluated_fields.h"
#include "yaml/node_edit.h"

/* The other options only choose what is printed for a missing key, and such an action is never filled. */
static enum template_syntax syntax_of(const struct node *spec)
{
    const struct node *options = node_get(spec, "goTemplateOptions");
    bool strict = false;
    for (size_t i = 0; i < node_length(options); i++)
        strict = node_is(&options->items[i], "missingkey=error");
    return !node_true(node_get(spec, "goTemplate")) ? SYNTAX_PLAIN : strict ? SYNTAX_GO_STRICT : SYNTAX_GO;
}

/* The schema makes a generator's template spell out some fields, and an empty one there overrides nothing. */
static struct node without_empty(struct arena *arena, const struct node *node)
{
    if (!node_pairs(node))
        return *node;
    struct node *items = ARENA_NEW(arena, struct node, node_children(node)), *next = items;
    for (size_t i = 0; i < node_pairs(node); i++) {
        next[0] = *node_key(node, i);
        next[1] = without_empty(arena, node_value(node, i));
        next += next[1].count && next[1].type != NODE_NULL ? 2 : 0;
    }
    return (struct node){NODE_MAPPING, .count = (uint32_t)(next - items) / 2, .mark = node->mark, .items = items};
}

static struct node template_of(const struct set_expansion *expansion, const struct node *generator)
{
    struct arena *arena = expansion->evaluation->arena;
    struct node root = *node_at(&expansion->set->root, "spec.template");
    for (size_t i = 0; i < node_pairs(generator); i++) {
        const struct node *written = node_get(node_value(generator, i), "template");
        if (node_pairs(written) && evaluation_spend_object(expansion->evaluation, written, written->mark)) {
            struct node own = without_empty(arena, written);
            root = merge_values(arena, &root, &own);
        }
    }
    root = node_set(arena, &root, "apiVersion", node_string(expansion->set->api_version, root.mark));
    return node_set(arena, &root, "kind", node_string("Application", root.mark));
}

/* Whether a template of a patch, whatever its conditions choose, sets only fields that cannot affect routing. */
static bool is_harmless_patch(struct arena *arena, const char *text)
{
    char action[VARIABLE_MAX];
    size_t harmless_indent = SIZE_MAX;
    for (size_t length = 0; *text; text += length + (text[length] == '\n')) {
        size_t indent = strspn(text, " ");
        const char *line = text + indent;
        length = strcspn(text, "\n");
        size_t control = template_action(line, action), name = variable_name_length(line);
        const char *rest = line + (control && action_is_control(action) ? control : 0);
        rest += strspn(rest, " \r");
        if (!*rest || ascii_among(*rest, "\n#") || indent > harmless_indent ||
            (indent == harmless_indent && *line == '-'))
            continue;
        if (!name || line[name] != ':')
            return false;
        const char *key = arena_text(arena, line, name);
        bool harmless = list_has("annotations, automated, finalizers, ignoreDifferences, info, labels, retry, "
                                 "revisionHistoryLimit, syncOptions",
                                 key);
        rest = line + name + 1 + strspn(line + name + 1, " \r");
        if (!harmless && (!list_has("metadata, spec, syncPolicy", key) || (*rest && *rest != '\n')))
            return false;
        harmless_indent = harmless ? indent : SIZE_MAX;
    }
    return true;
}

/* False if the patch has an action that is not evaluated, and may matter. */
static bool apply_patch(const struct set_expansion *expansion, const struct parameters *parameters,
                        const struct node *patch, struct node *root)
{
    struct evaluation *evaluation = expansion->evaluation;
    struct node text = parameters_fill(evaluation, expansion->syntax, parameters, *patch);
    struct parse_error error;
    if (!node_is_scalar(&text) || !evaluation_spend(evaluation, text.count, text.mark))
        return false;
    if (has_unfilled_action(&text))
        return is_harmless_patch(evaluation->arena, text.text);
    const struct node *documents = evaluation_parse(evaluation, &text, READ_BY_KUBECTL, &error);
    return documents && (!documents->count ||
                         (node_pairs(documents->items) && !merge_patch(evaluation->arena, root, documents->items)));
}

static void skip_files(struct evaluation *evaluation, struct file_entry *folder, bool recurse, struct mark mark)
{
    for (size_t i = 0; i < folder->children.count && evaluation_spend(evaluation, MATCH_COST, mark); i++) {
        struct file_entry *child = folder->children.items[i];
        if (child->contents)
            child->contents->skipped = true;
        else if (child->type == ENTRY_FOLDER && recurse)
            skip_files(evaluation, child, true, mark);
    }
}

/* The folders of an Application that is filtered out must not be read as if nothing referred to them. */
static void skip_sources(const struct set_expansion *expansion, const struct parameters *rejected,
                         const struct node *template)
{
    struct evaluation *evaluation = expansion->evaluation;
    struct parameters known = {rejected->values, .incomplete = true}; /* a nested generator gives only a part */
    struct node root = parameters_fill(evaluation, expansion->syntax, &known, *template);
    const struct node *sources = node_at(&root, "spec.sources");
    for (size_t i = 0; i < (node_length(sources) ? sources->count : 1); i++) {
        const struct node *source = node_length(sources) ? &sources->items[i] : node_at(&root, "spec.source");
        struct source_path location = {expansion->set, node_get_nonempty(source, "repoURL"),
                                       .path = node_get_nonempty(source, "path")};
        struct file_entry *folder = NULL;
        if (location.path && local_source_search(evaluation, location, &folder))
            skip_files(evaluation, folder, node_true(node_at(source, "directory.recurse")), root.mark);
    }
}

void application_set_expand(struct evaluation *evaluation, const struct resource *set, resource_vector *applications)
{
    struct arena *arena = evaluation->arena;
    const struct node *spec = node_get(&set->root, "spec"), *generators = node_get(spec, "generators");
    const struct node *patch = node_get(spec, "templatePatch");
    parameters_vector rejected = {0};
    struct set_expansion expansion = {evaluation, set, syntax_of(spec), &rejected};
    bool uncertain = report_unevaluated_fields(evaluation, &argo_application_set_fields, &set->root,
                                               resource_id(arena, set), argo_render_advice(arena, set));
    bool all_patched = true;
    for (size_t i = 0; node_pairs(node_get(spec, "template")) && i < node_length(generators); i++) {
        const struct node *generator = &generators->items[i];
        struct node template = template_of(&expansion, generator);
        parameters_vector sets = {0};
        generator_run(&expansion, generator, &sets);
        for (; rejected.count; rejected.count--)
            skip_sources(&expansion, &rejected.items[rejected.count - 1], &template);
        for (size_t j = 0; j < sets.count && evaluation_spend(evaluation, OBJECT_COST, generator->mark); j++) {
            struct node root = parameters_fill(evaluation, expansion.syntax, &sets.items[j], template);
            bool patched = !patch || apply_patch(&expansion, &sets.items[j], patch, &root);
            all_patched &= patched;
            if (!*set->name || (patched && !node_at(&root, "metadata.name"))) {
                report_invalid(evaluation,
                               (struct diagnostic){.position.mark = template.mark,
                                                   .key = ARENA_JOIN(arena, "no name ", set->name),
                                                   .fix = "give both the set and its template a metadata.name",
                                                   .severity = LEVEL_WARNING},
                               "%s makes no Applications\nit or its template has no name", resource_id(arena, set));
                break;
            }
            struct resource application = {.document = set->document,
                                           .uncertain = uncertain || !patched || sets.items[j].uncertain};
            resource_update(&application, root);
            ARENA_PUSH(arena, applications, application);
        }
    }
    if (!all_patched)
        set_report(&expansion, UNKNOWN_FIELD, node_key_mark(spec, "templatePatch"), set->name,
                   "templatePatch is not evaluated");
}
