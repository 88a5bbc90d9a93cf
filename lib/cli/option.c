#include "cli/option.h"

#include "base/buffer.h"
#include "base/did_you_mean.h"
#include "base/text.h"

#include <stdlib.h>

struct parser {
    const struct option_group *groups;
    size_t group_count;
    char *const *next;
    struct arena *arena;
};

const char *option_choice(const struct option *option, size_t index)
{
    const char *name = NULL;
    if (option->choices)
        memcpy(&name, (const char *)option->choices + index * option->stride, sizeof name);
    return name;
}

const char *option_choices_describe(struct arena *arena, const struct option *option)
{
    struct buffer text = {0};
    for (size_t i = 0; option_choice(option, i); i++)
        buffer_join(&text, option_choice(option, i + 1) ? ", " : " or ", option_choice(option, i));
    return buffer_finish(&text, arena);
}

static const char *choose(struct arena *arena, const struct option *option, const char *value, int *index)
{
    struct spelling spelling = {.word = value};
    for (size_t i = 0; option_choice(option, i); i++) {
        if (text_equal(value, option_choice(option, i))) {
            *index = (int)i;
            return NULL;
        }
        spelling_consider(&spelling, option_choice(option, i));
    }
    return arena_format(
        arena, "--%s cannot be \"%s\"; %s %s%s", option->name, value, spelling.best ? "did you mean" : "use",
        spelling.best ? spelling.best : option_choices_describe(arena, option), spelling.best ? "?" : "");
}

/* `value` is what was joined to the option, or NULL. */
static const char *apply(struct parser *parser, const struct option *option, void *target, const char *value)
{
    void *field = (char *)target + option->offset;
    if (option->type == OPTION_FLAG) {
        *(bool *)field = true;
        return value ? arena_format(parser->arena, "--%s takes no value", option->name) : NULL;
    }
    if (!value && *parser->next && !text_starts(*parser->next, "--"))
        value = *parser->next++;
    if (!value || !*value)
        return arena_format(parser->arena, "--%s needs a value: %s", option->name,
                            option->type == OPTION_CHOICE ? option_choices_describe(parser->arena, option)
                                                          : option->argument);
    if (option->type == OPTION_CHOICE)
        return choose(parser->arena, option, value, field);
    if (option->type == OPTION_TEXT)
        *(const char **)field = value;
    else if (option->type == OPTION_LIST)
        VECTOR_PUSH((string_vector *)field, value);
    else if (!bytes_number(value, strlen(value), option->max, field) || *(uint32_t *)field < option->min)
        return arena_format(parser->arena, "--%s cannot be \"%s\"; give a whole number from %u to %u", option->name,
                            value, (unsigned)option->min, (unsigned)option->max);
    return NULL;
}

/* Finds an option by its name, or by its letter if `name` is NULL. */
static const struct option *find(const struct parser *parser, const char *name, char letter, void **target)
{
    for (size_t i = 0; i < parser->group_count; i++) {
        *target = parser->groups[i].target;
        for (const struct option *option = parser->groups[i].options; option->name; option++)
            if (name ? text_equal(option->name, name) : option->letter == letter)
                return option;
    }
    return NULL;
}

/* Abbreviations are suggested but never taken: a script that used one would break when an option is added. */
static const char *unknown(const struct parser *parser, const char *written, const char *name)
{
    struct spelling spelling = {.word = name};
    const char *longer = NULL;
    for (size_t i = 0; i < parser->group_count; i++) {
        for (const struct option *option = parser->groups[i].options; option->name; option++) {
            spelling_consider(&spelling, option->name);
            if (!longer && strlen(name) > 2 && (strstr(option->name, name) || text_starts(name, option->name)))
                longer = option->name;
        }
    }
    const char *meant = text_equal(name, "format") ? "output" : spelling.best ? spelling.best : longer;
    if (meant)
        return arena_format(parser->arena, "there is no option %s; did you mean --%s?", written, meant);
    return arena_format(parser->arena,
                        "there is no option %s; see --help, or put -- before an operand that starts with a dash",
                        written);
}

static const char *parse_long(struct parser *parser, const char *argument)
{
    const char *equals = strchr(argument, '=');
    const char *written = arena_text(parser->arena, argument, strcspn(argument, "="));
    void *target = NULL;
    const struct option *option = find(parser, written + 2, 0, &target);
    return option ? apply(parser, option, target, equals ? equals + 1 : NULL) : unknown(parser, written, written + 2);
}

static const char *parse_letters(struct parser *parser, const char *argument)
{
    void *target = NULL;
    if (find(parser, argument + 1, 0, &target))
        return unknown(parser, argument, argument + 1);
    for (const char *letter = argument + 1; *letter; letter++) {
        const struct option *option = find(parser, NULL, *letter, &target);
        if (!option)
            return unknown(parser, argument, argument + 1);
        if (option->type != OPTION_FLAG)
            return apply(parser, option, target, letter[1] ? letter + 1 + (letter[1] == '=') : NULL);
        apply(parser, option, target, NULL);
    }
    return NULL;
}

const char *options_parse(const struct option_group *groups, size_t group_count, char *const *arguments,
                          string_vector *operands, struct arena *arena)
{
    struct parser parser = {groups, group_count, arguments, arena};
    const char *problem = NULL;
    bool only_operands = false;
    while (!problem && *parser.next) {
        const char *argument = *parser.next++;
        if (only_operands || argument[0] != '-' || !argument[1])
            VECTOR_PUSH(operands, argument);
        else if (text_equal(argument, "--"))
            only_operands = true;
        else
            problem = argument[1] == '-' ? parse_long(&parser, argument) : parse_letters(&parser, argument);
    }
    return problem;
}

void options_free(const struct option_group *group)
{
    for (const struct option *option = group->options; option->name; option++)
        if (option->type == OPTION_LIST)
            free(((string_vector *)(void *)((char *)group->target + option->offset))->items);
}
