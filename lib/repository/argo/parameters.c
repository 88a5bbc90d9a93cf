/* An action is evaluated only if it is one pipeline of known values and functions. There are no conditions or loops. */
#include "repository/argo/parameters.h"

#include "base/buffer.h"
#include "base/text.h"
#include "base/variable_syntax.h"
#include "repository/template_text.h"
#include "yaml/node_edit.h"

enum { ARGUMENTS_MAX = 8, NAME_LENGTH_MAX = 253 };

const struct node *parameter_find(const struct node *values, const char *name)
{
    uint32_t index = 0;
    size_t length = strcspn(name, ".");
    if (bytes_number(name, length, UINT32_MAX, &index) && index < node_length(values))
        return name[length] ? parameter_find(&values->items[index], name + length + 1) : &values->items[index];
    const struct node *longest = NULL;
    for (size_t i = 0; i < node_pairs(values); i++) {
        const struct node *key = node_key(values, i);
        if (node_is(key, name))
            return key + 1;
        if (node_is_scalar(key) && text_starts(name, key->text) && name[strlen(key->text)] == '.' &&
            (!longest || key->count > longest->count))
            longest = key;
    }
    return longest ? parameter_find(longest + 1, name + strlen(longest->text) + 1) : NULL;
}

const char *parameter_text(const struct node *value)
{
    if (!value || !node_is_scalar(value) || value->type == NODE_NULL)
        return NULL;
    return value->type != NODE_BOOLEAN ? value->text : node_true(value) ? "true" : "false";
}

const char *parameter_normalize(struct arena *arena, const char *text)
{
    char *name = arena_text(arena, text, strnlen(text, NAME_LENGTH_MAX)), *end = name;
    for (; *end; end++)
        *end = (char)(ascii_alphanumeric(*end) || *end == '.' ? ascii_lower(*end) : '-');
    while (end > name && ascii_among(end[-1], "-."))
        *--end = '\0';
    return name + strspn(name, "-.");
}

/* In the functions below, NULL is a value that is not known, and a null node one that is known to be absent. */
struct pipeline {
    struct evaluation *evaluation;
    enum template_syntax syntax;
    const struct parameters *parameters;
    const char *next;
};

static const struct node absent = {NODE_NULL, .text = ""};

static const struct node *make_scalar(const struct pipeline *pipeline, enum node_type type, const char *text)
{
    struct node node = node_string(text, pipeline->parameters->values.mark);
    node.type = type;
    return evaluation_spend(pipeline->evaluation, node.count, node.mark)
               ? arena_duplicate(pipeline->evaluation->arena, &node, sizeof node)
               : NULL;
}

static const struct node *look_up(const struct pipeline *pipeline, const struct node *outer, const char *name)
{
    uint32_t index = 0;
    if (outer && name && outer->type == NODE_SEQUENCE)
        return bytes_number(name, strlen(name), UINT32_MAX, &index) && index < outer->count ? &outer->items[index]
                                                                                            : NULL;
    if (!outer || !name || (outer->type != NODE_MAPPING && outer != &absent))
        return NULL;
    const struct node *key = node_find_key(outer, name);
    return key ? key + 1 : outer == &pipeline->parameters->values && pipeline->parameters->incomplete ? NULL : &absent;
}

static bool is_empty(const struct node *value)
{
    return value->type == NODE_BOOLEAN   ? !node_true(value)
           : value->type == NODE_INTEGER ? node_is(value, "0")
                                         : value->type == NODE_NULL || !value->count;
}

static const char *replace_all(const struct pipeline *pipeline, const char *old, const char *new, const char *text)
{
    struct buffer result = {0};
    for (const char *found; (found = strstr(text, old)) &&
                            evaluation_spend(pipeline->evaluation, strlen(new), pipeline->parameters->values.mark);
         text = found + strlen(old)) {
        buffer_append(&result, text, (size_t)(found - text));
        buffer_add(&result, new);
    }
    buffer_add(&result, text);
    return buffer_finish(&result, pipeline->evaluation->arena);
}

/* Only %s is known, and only for a string. */
static const char *format_strings(const struct pipeline *pipeline, const struct node **arguments, size_t count)
{
    struct buffer result = {0};
    const char *next = arguments[0]->text;
    size_t used = 1;
    for (; *next; next++) {
        if (*next != '%')
            buffer_add_byte(&result, *next);
        else if (next[1] == 's' && used < count && arguments[used]->type == NODE_STRING)
            buffer_add(&result, arguments[used++]->text);
        else
            break;
        next += *next == '%';
    }
    const char *text = buffer_finish(&result, pipeline->evaluation->arena);
    return *next || used < count ? NULL : text;
}

/* The text to work on is the last argument. */
static const char *call_on_text(const struct pipeline *pipeline, const char *name, const char **texts, size_t count)
{
    struct arena *arena = pipeline->evaluation->arena;
    const char *text = texts[count - 1];
    if (count == 1 && text_equal(name, "toString"))
        return text;
    if (count == 1 && text_equal(name, "lower"))
        return text_lower(arena_string(arena, text));
    if (count == 1 && text_equal(name, "normalize"))
        return parameter_normalize(arena, text);
    if (count == 1 && text_equal(name, "quote") && !strpbrk(text, "\"\\\n\t"))
        return ARENA_JOIN(arena, "\"", text, "\"");
    if (count == 2 && text_equal(name, "trimPrefix"))
        return text + (text_starts(text, texts[0]) ? strlen(texts[0]) : 0);
    if (count == 2 && text_equal(name, "trimSuffix"))
        return arena_text(arena, text, strlen(text) - (text_ends(text, texts[0]) ? strlen(texts[0]) : 0));
    if (count == 3 && text_equal(name, "replace") && *texts[0])
        return replace_all(pipeline, texts[0], texts[1], text);
    return NULL;
}

static const struct node *call(const struct pipeline *pipeline, const char *name, const struct node **arguments,
                               size_t count)
{
    const char *texts[ARGUMENTS_MAX + 1];
    const struct node *value = arguments[0];
    bool all_texts = true;
    for (size_t i = 0; i < count; i++) {
        texts[i] = parameter_text(arguments[i]);
        if (texts[i] && strstr(texts[i], "{{"))
            return NULL;
        all_texts &= texts[i] != NULL;
    }
    if (count == 2 && text_equal(name, "default"))
        return is_empty(arguments[1]) ? value : arguments[1];
    if (count == 2 && text_equal(name, "hasKey")) {
        value = look_up(pipeline, value, texts[1]);
        return value ? make_scalar(pipeline, NODE_BOOLEAN, value == &absent ? "false" : "true") : NULL;
    }
    if (text_equal(name, "index")) {
        for (size_t i = 1; i < count; i++)
            value = look_up(pipeline, value, texts[i]);
        return value;
    }
    if (count > 2 && text_equal(name, "dig")) { /* the keys, a default, and the mapping */
        value = arguments[count - 1];
        for (size_t i = 0; i < count - 2; i++)
            value = look_up(pipeline, value, texts[i]);
        return value == &absent ? arguments[count - 2] : value;
    }
    const char *text = !all_texts                   ? NULL
                       : text_equal(name, "printf") ? format_strings(pipeline, arguments, count)
                                                    : call_on_text(pipeline, name, texts, count);
    return text ? make_scalar(pipeline, NODE_STRING, text) : NULL;
}

static const char *take(struct pipeline *pipeline, size_t length)
{
    pipeline->next += length;
    return arena_text(pipeline->evaluation->arena, pipeline->next - length, length);
}

/* Skips white space, and returns the byte after it. */
static char peek(struct pipeline *pipeline)
{
    pipeline->next += strspn(pipeline->next, " \t\r\n");
    return *pipeline->next;
}

static const struct node *read_pipeline(struct pipeline *pipeline);

/* A string without escapes, a number, a field such as .a.b, or a pipeline in parentheses. */
static const struct node *read_operand(struct pipeline *pipeline)
{
    char first = peek(pipeline);
    const struct node *value = NULL;
    if (ascii_digit(first))
        return make_scalar(pipeline, NODE_INTEGER, take(pipeline, strspn(pipeline->next, "0123456789")));
    if (first == '.') {
        value = &pipeline->parameters->values;
        pipeline->next += !variable_name_length(pipeline->next + 1);
        while (value && *pipeline->next == '.') {
            pipeline->next++;
            value = look_up(pipeline, value, take(pipeline, variable_name_length(pipeline->next)));
        }
        return value == &absent && pipeline->syntax == SYNTAX_GO_STRICT ? NULL : value;
    }
    if (!ascii_among(first, "(\"`"))
        return NULL;
    pipeline->next++;
    value = first == '(' ? read_pipeline(pipeline)
                         : make_scalar(pipeline, NODE_STRING,
                                       take(pipeline, strcspn(pipeline->next, first == '"' ? "\"\\" : "`")));
    if (*pipeline->next != (first == '(' ? ')' : first))
        return NULL;
    pipeline->next++;
    return *pipeline->next == '.' ? NULL : value;
}

/* `piped` is the result of the command before it, or NULL for the first. */
static const struct node *read_command(struct pipeline *pipeline, const struct node *piped)
{
    const struct node *arguments[ARGUMENTS_MAX + 1];
    size_t count = 0;
    if (!ascii_letter(peek(pipeline)))
        return piped ? NULL : read_operand(pipeline);
    const char *name = take(pipeline, variable_name_length(pipeline->next));
    while (peek(pipeline) && !ascii_among(*pipeline->next, "|)"))
        if (count == ARGUMENTS_MAX || !(arguments[count++] = read_operand(pipeline)))
            return NULL;
    if (piped)
        arguments[count++] = piped;
    return count ? call(pipeline, name, arguments, count) : NULL;
}

static const struct node *read_pipeline(struct pipeline *pipeline)
{
    const struct node *value = read_command(pipeline, NULL);
    while (value && peek(pipeline) == '|') {
        pipeline->next++;
        value = read_command(pipeline, value);
    }
    return value;
}

static const char *evaluate_action(const void *context, char *action)
{
    struct pipeline pipeline = *(const struct pipeline *)context;
    const struct node *values = &pipeline.parameters->values;
    pipeline.next = action;
    if (!evaluation_spend(pipeline.evaluation, strlen(action) + values->count, values->mark))
        return NULL;
    if (pipeline.syntax == SYNTAX_PLAIN)
        return parameter_text(parameter_find(values, action));
    const struct node *value = read_pipeline(&pipeline);
    return *pipeline.next ? NULL : parameter_text(value);
}

struct node parameters_fill(struct evaluation *evaluation, enum template_syntax syntax,
                            const struct parameters *parameters, struct node node)
{
    struct pipeline pipeline = {evaluation, syntax, parameters};
    return template_fill(evaluation, node, (struct template_values){evaluate_action, &pipeline, true});
}

bool has_unfilled_action(const struct node *node)
{
    if (!node)
        return false;
    if (node_is_scalar(node) && node->filled)
        for (const char *next = node->text; (next = strstr(next, "{{")); next += 2)
            if (!text_starts(next + strspn(next, "{- $"), ".Release."))
                return true;
    for (size_t i = 0; i < node_children(node); i++)
        if (has_unfilled_action(&node->items[i]))
            return true;
    return false;
}

bool action_is_control(const char *action)
{
    char word[sizeof "range"] = "";
    size_t length = variable_name_length(action);
    memcpy(word, action, length < sizeof word ? length : 0);
    return (*word && list_has("if, else, end, range, with", word)) || text_starts(action, "/*") ||
           (*action == '$' && strstr(action, ":="));
}

/* Outside quotes, {{ name }} parses as a mapping whose key is a mapping. */
static bool has_complex_key(const struct node *node)
{
    for (size_t i = 0; i < node_children(node); i++)
        if ((node_pairs(node) && i % 2 == 0 && !node_is_scalar(&node->items[i])) || has_complex_key(&node->items[i]))
            return true;
    return false;
}

bool unfilled_shapes_yaml(struct evaluation *evaluation, const struct node *text)
{
    char action[VARIABLE_MAX];
    struct parse_error error;
    if (!has_unfilled_action(text) || !node_is_scalar(text))
        return false;
    for (const char *next = text->text; (next = strstr(next, "{{")); next += 2)
        if (!template_action(next, action) || action_is_control(action))
            return true;
    const struct node *documents = evaluation_parse(evaluation, text, READ_BY_KUSTOMIZE, &error);
    return !documents || has_complex_key(documents);
}
