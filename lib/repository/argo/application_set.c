/* Argo CD's ApplicationSet, with the generators list, git and matrix. */
#include "repository/argo/argo.h"

#include "base/glob.h"
#include "base/text.h"
#include "repository/kustomize/strategic_merge.h"
#include "repository/local_source.h"
#include "repository/template_text.h"
#include "yaml/node_edit.h"

/* Each item is a mapping from the dotted name of a parameter to its value. */
typedef VECTOR(struct node) parameter_sets;

struct set_expansion {
    struct evaluation *evaluation;
    const struct resource *set;
};

/* Accepts both template syntaxes: path.basename, .path.basename, index .path.segments 1. */
static const char *find_parameter(const void *parameters, char *action)
{
    bool indexed = text_starts(action, "index ");
    action += indexed ? strlen("index ") : 0;
    char *name = action + (*action == '.'), *next = name;
    for (const char *byte = name; *byte; byte++)
        if (!indexed || *byte != '"')
            *next++ = (char)(indexed && *byte == ' ' ? '.' : *byte);
    *next = '\0';
    return node_get_text(parameters, name);
}

static struct node fill_parameters(struct evaluation *evaluation, const struct node *parameters, struct node node)
{
    return template_fill(evaluation, node, (struct template_values){find_parameter, parameters, true});
}

static void flatten(struct evaluation *evaluation, struct node *parameters, const char *name, const struct node *value)
{
    struct arena *arena = evaluation->arena;
    if (!evaluation_spend(evaluation, sizeof *value * 2 * (parameters->count + 1), value->mark))
        return;
    if (node_is_scalar(value))
        *parameters = node_set(arena, parameters, name, *value);
    for (size_t i = 0; i < node_length(value); i++)
        flatten(evaluation, parameters, arena_format(arena, "%s.%zu", name, i), &value->items[i]);
    for (size_t i = 0; i < node_pairs(value); i++)
        if (node_is_scalar(node_key(value, i)))
            flatten(evaluation, parameters,
                    arena_format(arena, "%s%s%s", name, *name ? "." : "", node_key(value, i)->text),
                    node_value(value, i));
}

static void set_text(struct arena *arena, struct node *parameters, const char *stem, const char *tail, const char *text)
{
    *parameters =
        node_set(arena, parameters, arena_format(arena, "%s%s", stem, tail), node_string(text, parameters->mark));
}

static const char *normalised(struct arena *arena, const char *text)
{
    char *name = arena_string(arena, text);
    for (char *next = name; *next; next++)
        *next = (char)(ascii_alphanumeric(*next) || *next == '.' ? ascii_lower(*next) : '-');
    return name;
}

/* A git generator; `top` is the top folder of its repository. */
struct git_search {
    struct set_expansion expansion;
    const struct node *git, *items;
    struct file_entry *top;
    bool files;
    parameter_sets *sets;
};

static void add_match(const struct git_search *search, const struct file_entry *found, const struct node *data)
{
    struct evaluation *evaluation = search->expansion.evaluation;
    struct arena *arena = evaluation->arena;
    const struct file_entry *folder = search->files ? found->parent : found;
    const char *prefix = node_get_nonempty(search->git, "pathParamPrefix"),
               *path = entry_relative_path(folder, search->top);
    const char *stem = prefix ? arena_format(arena, "%s.path", prefix) : "path";
    struct node parameters = node_empty(NODE_MAPPING, search->git->mark);
    if (data)
        flatten(evaluation, &parameters, "", data);
    set_text(arena, &parameters, stem, "", path);
    set_text(arena, &parameters, stem, ".path", path);
    set_text(arena, &parameters, stem, ".basename", folder->name);
    set_text(arena, &parameters, stem, ".basenameNormalized", normalised(arena, folder->name));
    if (search->files) {
        set_text(arena, &parameters, stem, ".filename", found->name);
        set_text(arena, &parameters, stem, ".filenameNormalized", normalised(arena, found->name));
    }
    for (size_t i = 0, length = 0; *path; i++, path += length + (path[length] == '/')) {
        const char *segment = arena_text(arena, path, length = strcspn(path, "/"));
        set_text(arena, &parameters, stem, arena_format(arena, "[%zu]", i), segment);
        set_text(arena, &parameters, stem, arena_format(arena, ".segments.%zu", i), segment);
    }
    if (node_get(search->git, "values")) {
        struct node values = fill_parameters(evaluation, &parameters, *node_get(search->git, "values"));
        flatten(evaluation, &parameters, "values", &values);
    }
    ARENA_PUSH(arena, search->sets, parameters);
}

/* In a pattern for files, a star crosses folders, as it does in git's own. */
static bool is_chosen(const struct git_search *search, const struct file_entry *entry)
{
    bool chosen = false;
    for (size_t i = 0; i < node_length(search->items); i++) {
        const char *pattern = node_get_nonempty(&search->items->items[i], "path");
        if (!pattern || !glob_matches(pattern, entry_relative_path(entry, search->top), !search->files))
            continue;
        if (node_true(node_get(&search->items->items[i], "exclude")))
            return false;
        chosen = true;
    }
    return chosen;
}

static void search_below(const struct git_search *search, struct file_entry *folder)
{
    struct evaluation *evaluation = search->expansion.evaluation;
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0;
         i < folder->children.count && evaluation_spend(evaluation, search->items->count, search->git->mark); i++) {
        struct file_entry *child = folder->children.items[i];
        if (child->type == ENTRY_FOLDER && child->name[0] != '.') {
            if (!search->files && is_chosen(search, child))
                add_match(search, child, NULL);
            search_below(search, child);
        } else if (search->files && child->type == ENTRY_FILE && is_chosen(search, child)) {
            const struct parsed_file *contents = evaluation_load(evaluation, child, PARSE_ALL);
            const struct node *data = contents->documents.count ? contents->documents.items->parsed.node : NULL;
            bool list = data && data->type == NODE_SEQUENCE;
            for (size_t j = 0; j < (list ? data->count : 1); j++)
                add_match(search, child, list ? &data->items[j] : data);
        }
    }
}

static bool generate_git(struct set_expansion expansion, const struct node *git, parameter_sets *sets)
{
    struct git_search search = {expansion, git, node_get(git, "directories"), .sets = sets};
    search.files = !node_length(search.items);
    search.items = search.files ? node_get(git, "files") : search.items;
    for (size_t i = 0; !search.top && i < node_length(search.items); i++) {
        const char *pattern = node_get_nonempty(&search.items->items[i], "path");
        size_t fixed = pattern ? strcspn(pattern, "*?[{") : 0;
        while (fixed && pattern[fixed] && pattern[fixed - 1] != '/')
            fixed--;
        struct file_entry *found = NULL;
        search.top =
            local_source_search(expansion.evaluation,
                                (struct source_path){expansion.set, node_get_nonempty(git, "repoURL"),
                                                     .path = arena_text(expansion.evaluation->arena, pattern, fixed)},
                                &found);
    }
    if (search.top)
        search_below(&search, search.top);
    return search.top != NULL;
}

static void generate(struct set_expansion expansion, const struct node *generator, parameter_sets *sets);

/* The second generator may use the parameters of the first. */
static void generate_matrix(struct set_expansion expansion, const struct node *pair, parameter_sets *sets)
{
    struct evaluation *evaluation = expansion.evaluation;
    parameter_sets outer = {0};
    generate(expansion, &pair[0], &outer);
    for (size_t i = 0; i < outer.count && !evaluation->stopped; i++) {
        parameter_sets inner = {0};
        struct node second = fill_parameters(evaluation, &outer.items[i], pair[1]);
        generate(expansion, &second, &inner);
        for (size_t j = 0; j < inner.count && evaluation_spend(evaluation, OBJECT_COST, pair->mark); j++)
            ARENA_PUSH(evaluation->arena, sets, merge_values(evaluation->arena, &inner.items[j], &outer.items[i]));
    }
}

/* Any other generator gives one set without parameters, so that what does not depend on them is still read. */
static void generate(struct set_expansion expansion, const struct node *generator, parameter_sets *sets)
{
    struct evaluation *evaluation = expansion.evaluation;
    const struct node *elements = node_at(generator, "list.elements"), *pair = node_at(generator, "matrix.generators");
    struct diagnostic fields = {.position.mark = generator->mark,
                                .key = expansion.set->name,
                                .fix = "to check them, pipe in what its Applications deploy"};
    bool listed = elements && !node_at(generator, "list.elementsYaml");
    for (size_t i = 0; listed && i < node_length(elements); i++) {
        ARENA_PUSH(evaluation->arena, sets, node_empty(NODE_MAPPING, generator->mark));
        flatten(evaluation, &sets->items[sets->count - 1], "", &elements->items[i]);
    }
    if (node_length(pair) == 2) {
        generate_matrix(expansion, pair->items, sets);
    } else if (node_get(generator, "git")) {
        if (!generate_git(expansion, node_get(generator, "git"), sets))
            report_unrendered(
                evaluation,
                (struct unknown){.cause = UNKNOWN_GENERATOR, .inputs = node_get(&expansion.set->root, "spec")}, fields,
                "the paths of this generator are not in this repository");
    } else if (!listed) {
        report_unrendered(
            evaluation, (struct unknown){.cause = UNKNOWN_GENERATOR, .inputs = node_get(&expansion.set->root, "spec")},
            fields, "the parameters of this generator are not known");
        ARENA_PUSH(evaluation->arena, sets, node_empty(NODE_MAPPING, generator->mark));
    }
}

void application_set_expand(struct evaluation *evaluation, const struct resource *set, resource_vector *applications)
{
    struct arena *arena = evaluation->arena;
    struct set_expansion expansion = {evaluation, .set = set};
    const struct node *spec = node_get(&set->root, "spec"), *generators = node_get(spec, "generators");
    const struct node *template = node_get(spec, "template"), *patch = node_get(spec, "templatePatch");
    if (patch)
        report_unrendered(evaluation, (struct unknown){.cause = UNKNOWN_FIELD, .inputs = patch},
                          (struct diagnostic){.position.mark = patch[-1].mark,
                                              .key = set->name,
                                              .fix = "to check them, pipe in what its Applications deploy"},
                          "templatePatch is not evaluated");
    for (size_t i = 0; node_pairs(template) && i < node_length(generators); i++) {
        const struct node *generator = &generators->items[i];
        const struct node *own = node_pairs(generator) ? node_get(node_value(generator, 0), "template") : NULL;
        struct node root = node_pairs(own) ? merge_values(arena, template, own) : *template;
        parameter_sets sets = {0};
        root = node_set(arena, &root, "apiVersion", node_string(set->api_version, root.mark));
        root = node_set(arena, &root, "kind", node_string("Application", root.mark));
        generate(expansion, generator, &sets);
        for (size_t j = 0; j < sets.count && evaluation_spend(evaluation, OBJECT_COST, generator->mark); j++) {
            struct resource application = {.document = set->document,
                                           .uncertain = patch || node_get(generator, "selector")};
            resource_update(&application, fill_parameters(evaluation, &sets.items[j], root));
            ARENA_PUSH(arena, applications, application);
        }
    }
}
