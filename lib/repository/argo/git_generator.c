/* The git generator of an ApplicationSet, for this repository. */
#include "repository/argo/generator.h"

#include "base/text.h"
#include "repository/argo/source.h"
#include "repository/glob_budget.h"
#include "repository/local_source.h"
#include "yaml/node_edit.h"

struct git_search {
    const struct set_expansion *expansion;
    const struct node *git, *items;
    const char **patterns;  /* of the items */
    struct file_entry *top; /* of its repository */
    bool files;
    parameters_vector *sets;
};

/* The fields of .path, as Go templates have them. */
static struct node path_fields(const struct git_search *search, const struct file_entry *found)
{
    struct arena *arena = search->expansion->evaluation->arena;
    const struct file_entry *folder = search->files ? found->parent : found;
    const char *path = folder == search->top ? "." : entry_relative_path(folder, search->top);
    const char *name = folder == search->top ? "." : folder->name;
    struct mark mark = search->git->mark;
    struct node fields = node_set(arena, NULL, "path", node_string(path, mark));
    struct node segments = node_empty(NODE_SEQUENCE, mark);
    fields = node_set(arena, &fields, "basename", node_string(name, mark));
    fields = node_set(arena, &fields, "basenameNormalized", node_string(parameter_normalize(arena, name), mark));
    if (search->files) {
        fields = node_set(arena, &fields, "filename", node_string(found->name, mark));
        fields =
            node_set(arena, &fields, "filenameNormalized", node_string(parameter_normalize(arena, found->name), mark));
    }
    for (size_t length = 0; *path; path += length + (path[length] == '/'))
        segments =
            node_append(arena, &segments, node_string(arena_text(arena, path, length = strcspn(path, "/")), mark));
    return node_set(arena, &fields, "segments", segments);
}

/* `data` is the mapping in a file, or NULL. */
static void add_match(const struct git_search *search, const struct file_entry *found, const struct node *data,
                      bool unreadable)
{
    struct evaluation *evaluation = search->expansion->evaluation;
    struct arena *arena = evaluation->arena;
    const char *prefix = node_get_nonempty(search->git, "pathParamPrefix");
    if (!evaluation_spend(evaluation, 2 * (OBJECT_COST + node_children(data) * sizeof *data), search->git->mark))
        return;
    struct node fields = path_fields(search, found), own = node_set(arena, NULL, "path", fields);
    if (search->expansion->syntax == SYNTAX_PLAIN) {
        const struct node *segments = node_get(&fields, "segments");
        own = node_set(arena, NULL, "path", *node_get(&fields, "path"));
        for (size_t i = 1; node_value(&fields, i) != segments; i++)
            own =
                node_set(arena, &own, ARENA_JOIN(arena, "path.", node_key(&fields, i)->text), *node_value(&fields, i));
        for (size_t i = 0; i < node_length(segments); i++)
            own = node_set(arena, &own, arena_format(arena, "path[%zu]", i), segments->items[i]);
    }
    own = prefix ? node_set(arena, NULL, prefix, own) : own;
    struct node values = data && node_pairs(data) ? *data : node_empty(NODE_MAPPING, search->git->mark);
    for (size_t i = 0; i < node_pairs(&own); i++)
        values = node_put(arena, &values, *node_key(&own, i), *node_value(&own, i));
    ARENA_PUSH(arena, search->sets, (struct parameters){values, .incomplete = unreadable});
}

static void add_file(const struct git_search *search, struct file_entry *file)
{
    const struct parsed_file *contents = evaluation_load(search->expansion->evaluation, file, PARSE_ALL);
    const struct parsed_document *document = contents->documents.count ? contents->documents.items : NULL;
    const struct node *data = document ? document->parsed.node : NULL;
    bool list = data && data->type == NODE_SEQUENCE;
    for (size_t i = 0; i < (list ? data->count : 1); i++)
        add_match(search, file, list ? &data->items[i] : data, contents->oversized || (document && !data));
}

/* In a pattern for files, a star crosses folders, as it does in git's own. In one for folders, not even two do. */
static bool is_chosen(const struct git_search *search, const struct file_entry *entry)
{
    bool chosen = false;
    for (size_t i = 0; i < node_length(search->items); i++) {
        const char *pattern = search->patterns[i], *path = entry_relative_path(entry, search->top);
        /* Each generator sees the whole repository, so the paths that start otherwise must cost no more. */
        if (strncmp(pattern, path, strcspn(pattern, "*?[{\\")) != 0 ||
            !evaluation_glob(search->expansion->evaluation, pattern, path, !search->files, search->git->mark))
            continue;
        if (node_true(node_get(&search->items->items[i], "exclude")))
            return false;
        chosen = true;
    }
    return chosen;
}

static void search_below(const struct git_search *search, struct file_entry *folder)
{
    struct evaluation *evaluation = search->expansion->evaluation;
    entry_list(&evaluation->tree, folder);
    for (size_t i = 0;
         i < folder->children.count && evaluation_spend(evaluation, search->items->count, search->git->mark); i++) {
        struct file_entry *child = folder->children.items[i];
        if (child->type == ENTRY_FOLDER && (search->files ? !text_equal(child->name, ".git") : child->name[0] != '.')) {
            if (!search->files && is_chosen(search, child))
                add_match(search, child, NULL, false);
            search_below(search, child);
        } else if (search->files && child->type == ENTRY_FILE && is_chosen(search, child)) {
            add_file(search, child);
        }
    }
}

bool git_generator_run(const struct set_expansion *expansion, const struct node *git, parameters_vector *sets)
{
    struct arena *arena = expansion->evaluation->arena;
    struct git_search search = {expansion, git, node_get(git, "directories"), .sets = sets};
    search.files = !node_length(search.items);
    search.items = search.files ? node_get(git, "files") : search.items;
    search.patterns = ARENA_NEW(arena, const char *, node_length(search.items));
    for (size_t i = 0; i < node_length(search.items); i++) {
        const char *written = node_get_nonempty(&search.items->items[i], "path"), *pattern = written ? written : "";
        size_t fixed = strcspn(pattern, "*?[{");
        search.patterns[i] = search.files ? pattern : argo_single_stars(arena, pattern);
        while (fixed && pattern[fixed] && pattern[fixed - 1] != '/')
            fixed--;
        struct file_entry *found = NULL;
        struct source_path location = {expansion->set, node_get_nonempty(git, "repoURL"),
                                       .path = arena_text(arena, pattern, fixed)};
        search.top = search.top ? search.top : local_source_search(expansion->evaluation, location, &found);
    }
    if (search.top)
        search_below(&search, search.top);
    return search.top != NULL;
}
