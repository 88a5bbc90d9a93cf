#include "repository/substitute_variables.h"

#include "base/line_reader.h"
#include "base/path.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/flux/envsubst.h"
#include "yaml/embedded_yaml.h"
#include "yaml/limits.h"
#include "yaml/node_edit.h"

void variables_define(struct variables *variables, struct arena *arena, struct variable variable)
{
    *map_slot(&variables->by_name, variable.name) = arena_duplicate(arena, &variable, sizeof variable);
}

const char *variables_read(struct variables *variables, struct arena *arena, const char *text, struct position position)
{
    size_t length = variable_name_length(text);
    if (!length || (text[length] && text[length] != '='))
        return "write NAME=VALUE, with only letters, digits and underscores in the name and no space around the =";
    variables_define(variables, arena,
                     (struct variable){arena_text(arena, text, length),
                                       text[length] ? arena_string(arena, text + length + 1) : NULL, position});
    return NULL;
}

/* Removes "export", the quotes around a value, and a comment after it. NULL if a quote is not closed. */
static const char *plain_assignment(struct arena *arena, const char *line)
{
    line += text_starts(line, "export ") ? strlen("export") + strspn(line + strlen("export"), " ") : 0;
    const char *value = strchr(line, '=');
    if (!value++)
        return line;
    bool quoted = ascii_among(*value, "\"'");
    const char *end = quoted ? strchr(value + 1, *value) : strstr(value, " #"), *start = value + quoted;
    if (!end)
        return quoted ? NULL : line;
    size_t length = (size_t)(end - start);
    if (!quoted)
        bytes_trim(&start, &length);
    return arena_format(arena, "%.*s%.*s", (int)(value - line), line, (int)length, start);
}

void variables_read_file(struct variables *variables, struct arena *arena, const char *path,
                         diagnostic_vector *diagnostics)
{
    struct line_reader reader = {0};
    struct position position = path_position(arena, stream_name(path));
    const char *problem = NULL;
    stream_open(&reader.stream, path);
    for (struct line line; !problem && line_next(&reader, &line);) {
        position.mark = (struct mark){line.number, 1};
        bytes_trim(&line.text, &line.length);
        if (!line.length || line.text[0] == '#')
            continue;
        const char *text = plain_assignment(arena, arena_text(arena, line.text, line.length));
        problem = line.cut                               ? "keep a line within the limit of 1 MiB"
                  : memchr(line.text, '\0', line.length) ? "remove its NUL byte, or save the file as text"
                  : text                                 ? variables_read(variables, arena, text, position)
                                                         : "close the quote on the same line";
    }
    if (problem)
        diagnostic_add(diagnostics, arena,
                       (struct diagnostic){.level = LEVEL_ERROR, .position = position, .fix = problem},
                       "this line does not define a variable");
    else if (reader.stream.error)
        path_report_error(position.origin->file, reader.stream.error, arena, diagnostics);
    line_reader_close(&reader);
}

struct substitution {
    const struct variables *variables;
    struct arena *arena;
    const struct variable_use **uses;
    const struct node *scalar;
    uint32_t lines; /* of the scalar, so far */
    size_t work;
};

static const struct variable *look_up(const struct variables *variables, const char *name, bool braced)
{
    const struct variable *given = variables->given ? map_get(&variables->given->by_name, name) : NULL;
    const struct variable *own = braced || !variables->flux ? map_get(&variables->by_name, name) : NULL;
    return given && (given->value || !own) ? given : own;
}

static void record_use(struct substitution *substitution, struct variable_use use)
{
    const struct node *scalar = substitution->scalar;
    use.line = scalar->mark.line + (scalar->file ? substitution->lines : scalar->margin ? substitution->lines + 1 : 0);
    use.next = *substitution->uses;
    *substitution->uses = arena_duplicate(substitution->arena, &use, sizeof use);
}

static const char *fill_text(struct substitution *substitution, const char *text);

/* `text` is one whole variable. */
static const char *fill_variable(struct substitution *substitution, const char *text)
{
    struct arena *arena = substitution->arena;
    const struct variables *variables = substitution->variables;
    bool braced = text[1] == '{', counted = braced && text[2] == '#';
    const char *name = variable_name(arena, text), *rest = text + 1 + braced + counted + strlen(name);
    const char *form = braced && rest[1] ? fill_text(substitution, arena_text(arena, rest, strlen(rest) - 1)) : "";
    const struct variable *variable = look_up(variables, name, braced);
    const char *value = variable ? variable->value : !variables->incomplete && envsubst_default(form) ? "" : NULL;
    bool plain = !counted && (!*form || envsubst_default(form));
    if (value && !plain && (variable_find(value) || variable_find(form)))
        value = NULL;
    if (value)
        value = counted ? arena_format(arena, "%zu", strlen(value))
                        : envsubst_apply(arena, value, form, &substitution->work);
    if (value && variable && variable->definition.origin)
        record_use(substitution, (struct variable_use){name, .definition = variable->definition});
    if (!variable && braced && variables->advise_undefined && !ascii_among(form[*form == ':'], "-+=?"))
        record_use(substitution,
                   (struct variable_use){name, .undefined_fix = variables->advise_undefined(variables->context, name)});
    const char *filler =
        !value && braced && variables->find_filler ? variables->find_filler(variables->context, name) : NULL;
    if (filler)
        record_use(substitution, (struct variable_use){name, .filler = filler});
    if (!value && variables->deferred && braced && (variable || variables->incomplete))
        *map_slot(variables->deferred, name) = variables->deferred;
    return value ? value : braced ? arena_format(arena, "%.*s%s}", (int)(rest - text), text, form) : text;
}

static const char *fill_text(struct substitution *substitution, const char *text)
{
    struct buffer filled = {0};
    while (*text && substitution->work <= OBJECT_MAX) {
        size_t length = *text == '$' ? variable_length(text) : 0, before = filled.length;
        if (length) {
            buffer_add(&filled, fill_variable(substitution, arena_text(substitution->arena, text, length)));
        } else {
            substitution->lines += *text == '\n';
            buffer_add_byte(&filled, *text);
            length = substitution->variables->flux && text_starts(text, "$$") ? 2 : 1;
        }
        text += length;
        substitution->work += filled.length - before;
    }
    buffer_add(&filled, text);
    return buffer_finish(&filled, substitution->arena);
}

/* Flux and envsubst replace text before it is parsed, so a value can be a whole list, or nothing. */
static bool fill_scalar(void *context, struct node *scalar)
{
    struct substitution *substitution = context;
    substitution->work += sizeof *scalar;
    if (scalar->type != NODE_STRING || substitution->work > OBJECT_MAX || !memchr(scalar->text, '$', scalar->count))
        return false;
    substitution->scalar = scalar;
    substitution->lines = 0;
    bool whole = variable_length(scalar->text) == scalar->count;
    const char *text = fill_text(substitution, scalar->text);
    if (text_equal(text, scalar->text))
        return false;
    scalar->text = text;
    scalar->count = (uint32_t)strlen(text);
    scalar->filled = true;
    struct node parsed;
    struct parse_error error;
    if (whole && !*text)
        scalar->type = NODE_NULL;
    else if (whole && ascii_among(*text, "[{\"'") && !text_starts(text, "{{") &&
             embedded_parse(substitution->arena, scalar, READ_BY_KUBECTL, &parsed, &error) && parsed.count == 1)
        *scalar = parsed.items[0];
    return true;
}

size_t variables_fill(const struct variables *variables, struct arena *arena, struct node *object,
                      const struct variable_use **uses)
{
    struct substitution substitution = {variables, arena, .uses = uses};
    const struct node *metadata = node_get(object, "metadata");
    if (text_compare(node_get_text(object, "kind"), "Secret") != 0) {
        node_rewrite(arena, object, fill_scalar, &substitution);
    } else if (metadata) {
        struct node filled = *metadata;
        if (node_rewrite(arena, &filled, fill_scalar, &substitution))
            *object = node_set(arena, object, "metadata", filled);
    }
    return substitution.work;
}
