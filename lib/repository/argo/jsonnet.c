/* The record of a Jsonnet file that Argo CD runs: what it imports, and the command that renders it. */
#include "repository/argo/source.h"

#include "base/buffer.h"
#include "base/path.h"
#include "base/text.h"
#include "repository/compared_text.h"
#include "repository/helm/route_shapes.h"
#include "yaml/node_edit.h"

#include <stdlib.h>

typedef VECTOR(struct file_entry *) entry_vector;

/* The operand of import, importstr and importbin must be a literal, so the text shows all of them. */
static const string_vector *imports_of(struct evaluation *evaluation, struct file_entry *file)
{
    struct node text;
    if (file->imports)
        return file->imports;
    string_vector *imports = file->imports = ARENA_NEW(evaluation->arena, string_vector, 1);
    if (!parsed_file_text(&evaluation->cache, parsed_file_of(&evaluation->cache, file), &text))
        return imports;
    for (const char *next = text.text; (next = strstr(next, "import"));) {
        next += strlen("import");
        next += text_starts(next, "str") || text_starts(next, "bin") ? 3 : 0;
        next += strspn(next, " \t\r\n(@");
        if (!ascii_among(*next, "'\""))
            continue;
        size_t length = strcspn(++next, "'\"\n");
        ARENA_PUSH(evaluation->arena, imports, arena_text(evaluation->arena, next, length));
        next += length;
    }
    return imports;
}

/* Jsonnet looks beside the importing file, and then in the libraries from the last to the first. */
static void add_with_imports(struct evaluation *evaluation, struct unknown *unknown, struct file_entry *file,
                             const entry_vector *libraries, struct mark mark)
{
    entry_vector files = {0};
    struct map seen = {0};
    VECTOR_PUSH(&files, file);
    *map_slot(&seen, file->real) = file;
    for (size_t i = 0; i < files.count; i++) {
        const string_vector *imports = imports_of(evaluation, files.items[i]);
        unknown_add_entry(evaluation, unknown, files.items[i]);
        for (size_t j = 0; j < imports->count && evaluation_spend(evaluation, 1 + libraries->count, mark); j++) {
            struct file_entry *found = entry_file(&evaluation->tree, files.items[i]->parent, imports->items[j]);
            for (size_t k = libraries->count; !found && k--;)
                found = entry_file(&evaluation->tree, libraries->items[k], imports->items[j]);
            if (found && !map_get(&seen, found->real)) {
                *map_slot(&seen, found->real) = found;
                VECTOR_PUSH(&files, found);
            }
        }
    }
    free(files.items);
    map_free(&seen);
}

static bool may_be_secret(const struct node *name)
{
    static const char *const words[] = {"secret", "pass", "token", "key", "credential"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (key_mentions(name, words[i]))
            return true;
    return false;
}

/* For a name without a value, jsonnet takes the value from the environment. */
static void add_variables(struct arena *arena, struct buffer *command, const char *option, const struct node *variables)
{
    for (size_t i = 0; i < node_length(variables); i++) {
        const struct node *variable = &variables->items[i];
        const char *name = node_get_nonempty(variable, "name"), *value = node_get_text(variable, "value");
        if (name)
            buffer_format(command, " --%s-%s %s", option, node_true(node_get(variable, "code")) ? "code" : "str",
                          shell_quote(arena, may_be_secret(node_get(variable, "name"))
                                                 ? name
                                                 : ARENA_JOIN(arena, name, "=", value ? value : "")));
    }
}

void argo_report_jsonnet(const struct argo_source *source, struct file_entry *file, const char *path, struct mark mark)
{
    struct evaluation *evaluation = source->evaluation;
    struct arena *arena = evaluation->arena;
    const struct node *written = node_at(source->written, "directory.jsonnet"), *paths = node_get(written, "libs");
    struct node settings = written ? argo_expand_environment(source, *written) : node_empty(NODE_MAPPING, mark);
    struct unknown unknown = {.cause = UNKNOWN_JSONNET, .inputs = &settings};
    struct buffer fix = {0};
    entry_vector libraries = {0};
    ARENA_PUSH(arena, &libraries, source->folder);
    buffer_format(&fix, "to check it too, run: jsonnet -J %s", shell_path(arena, source->folder->path));
    for (size_t i = 0; i < node_length(paths); i++) {
        const char *name = node_is_scalar(&paths->items[i]) ? paths->items[i].text : "";
        name += strspn(name, "/");
        struct file_entry *library = entry_folder(&evaluation->tree, source->top, name);
        if (library)
            ARENA_PUSH(arena, &libraries, library);
        buffer_format(&fix, " -J %s",
                      shell_path(arena, library ? library->path : path_join(arena, source->top->path, name)));
    }
    add_variables(arena, &fix, "ext", node_get(&settings, "extVars"));
    add_variables(arena, &fix, "tla", node_get(&settings, "tlas"));
    buffer_format(&fix, " %s | gwhost-lint", shell_path(arena, file->path));
    argo_scope(arena, source->application, &unknown);
    if (unknown.namespace)
        buffer_format(&fix, " -n %s", shell_quote(arena, unknown.namespace));
    add_with_imports(evaluation, &unknown, file, &libraries, mark);
    const char *text = file->contents->text;
    unknown.incidental = !unknown.evidence && text && !source_topics(text);
    trace_add(evaluation, (struct trace_event){TRACE_FILE, .file = parsed_file_of(&evaluation->cache, file)});
    report_unrendered(evaluation, unknown,
                      (struct diagnostic){.position.mark = mark, .key = path, .fix = buffer_finish(&fix, arena)},
                      "%s is Jsonnet, which is not run", path);
}
