#include "selector/label_selector.h"

#include "base/buffer.h"
#include "base/rfc1123.h"
#include "base/text.h"
#include "base/vector.h"

#include <errno.h>
#include <stdlib.h>

#define SPACES " \t\r\n"

enum { LABEL_PART_MAX = 63, VALUES_SHOWN = 20 };

struct requirement requirement_make(struct arena *arena, const char *key, enum selector_operator test,
                                    const char **values, size_t count)
{
    const char **sorted = arena_duplicate(arena, values, count * sizeof *values);
    array_sort(sorted, count, sizeof *sorted, string_order);
    return (struct requirement){key, test, values, sorted, count};
}

/* As Go's strconv.ParseInt in base 10. */
static bool read_integer(const char *text, long long *number)
{
    char *end = NULL;
    errno = 0;
    *number = strtoll(text, &end, 10);
    return ascii_digit(text[ascii_among(*text, "+-")]) && !*end && !errno;
}

bool requirement_holds(const struct requirement *requirement, const char *value)
{
    enum selector_operator test = requirement->test;
    long long number = 0, bound = 0;
    if (test == SELECTOR_GREATER || test == SELECTOR_LESS)
        return value && read_integer(value, &number) && read_integer(requirement->values[0], &bound) &&
               (test == SELECTOR_GREATER ? number > bound : number < bound);
    bool found = value && (test >= SELECTOR_EXISTS ||
                           bsearch(&value, requirement->sorted, requirement->value_count, sizeof value, string_order));
    return found == (test == SELECTOR_IN || test == SELECTOR_EXISTS);
}

bool selector_matches(const struct selector *selector, const char *(*value_of)(const void *labels, const char *key),
                      const void *labels)
{
    for (size_t i = 0; selector && i < selector->count; i++)
        if (!requirement_holds(&selector->requirements[i], value_of(labels, selector->requirements[i].key)))
            return false;
    return selector != NULL;
}

struct selector_parser {
    struct arena *arena;
    const char *next;    /* never at a space */
    const char *problem; /* the first, or NULL */
};

static void expect(struct selector_parser *parser, bool found, const char *what)
{
    if (!found && !parser->problem)
        parser->problem = *parser->next ? arena_format(parser->arena, "expected %s at \"%.40s\"", what, parser->next)
                                        : arena_format(parser->arena, "expected %s at the end", what);
}

static size_t word_length(const char *text)
{
    return strcspn(text, "=!(),<>" SPACES);
}

static void advance(struct selector_parser *parser, size_t length)
{
    parser->next += length + strspn(parser->next + length, SPACES);
}

/* Skips a symbol or a whole word, if it is next. */
static bool take(struct selector_parser *parser, const char *token)
{
    bool found = text_starts(parser->next, token) && word_length(parser->next) == word_length(token);
    advance(parser, found ? strlen(token) : 0);
    return found;
}

static bool is_label_value(const char *text)
{
    for (size_t i = 0; text[i]; i++)
        if (!ascii_alphanumeric(text[i]) && !(i && text[i + 1] && ascii_among(text[i], "-_.")))
            return false;
    return strlen(text) <= LABEL_PART_MAX;
}

static bool is_label_key(const char *text)
{
    const char *slash = strchr(text, '/'), *name = slash ? slash + 1 : text;
    return *name && is_label_value(name) && (!slash || rfc1123_is_subdomain(text, (size_t)(slash - text)));
}

static bool is_bound(const char *text)
{
    long long number = 0;
    return is_label_value(text) && read_integer(text, &number);
}

static const char *take_word(struct selector_parser *parser, bool (*valid)(const char *), const char *what)
{
    const char *word = arena_text(parser->arena, parser->next, word_length(parser->next));
    expect(parser, valid(word), what);
    advance(parser, strlen(word));
    return word;
}

/* Any value may be empty, but Kubernetes' parser fails on an even number of commas before the ")". */
static void take_set(struct selector_parser *parser, string_vector *values)
{
    size_t commas = 0;
    expect(parser, take(parser, "("), "\"(\"");
    do {
        const char *value = take_word(parser, is_label_value, "a valid label value");
        commas = *value || !values->count ? 0 : commas + 1;
        ARENA_PUSH(parser->arena, values, value);
    } while (take(parser, ","));
    expect(parser, !commas || commas % 2, "a value");
    expect(parser, take(parser, ")"), "\",\" or \")\"");
}

static struct requirement take_requirement(struct selector_parser *parser)
{
    static const struct {
        const char *token;
        enum selector_operator test;
    } operators[] = {{"==", SELECTOR_IN},        {"=", SELECTOR_IN},      {"!=", SELECTOR_NOT_IN}, {"in", SELECTOR_IN},
                     {"notin", SELECTOR_NOT_IN}, {">", SELECTOR_GREATER}, {"<", SELECTOR_LESS}};
    enum selector_operator test = take(parser, "!") ? SELECTOR_DOES_NOT_EXIST : SELECTOR_EXISTS;
    const char *key = take_word(parser, is_label_key, "a valid label key");
    string_vector values = {0};
    for (size_t i = 0; test == SELECTOR_EXISTS && i < COUNT_OF(operators); i++) {
        if (!take(parser, operators[i].token))
            continue;
        test = operators[i].test;
        if (ascii_letter(*operators[i].token))
            take_set(parser, &values);
        else if (test >= SELECTOR_GREATER)
            ARENA_PUSH(parser->arena, &values, take_word(parser, is_bound, "an integer without a sign"));
        else
            ARENA_PUSH(parser->arena, &values, take_word(parser, is_label_value, "a valid label value"));
    }
    expect(parser, !*parser->next || *parser->next == ',', test == SELECTOR_EXISTS ? "an operator" : "\",\"");
    return requirement_make(parser->arena, key, test, values.items, values.count);
}

const struct selector *selector_parse(struct arena *arena, const char *text, const char **problem)
{
    struct selector_parser parser = {arena, .next = text + strspn(text, SPACES)};
    VECTOR(struct requirement) requirements = {0};
    for (bool more = *parser.next; more && !parser.problem; more = take(&parser, ","))
        ARENA_PUSH(arena, &requirements, take_requirement(&parser));
    struct selector selector = {requirements.items, requirements.count};
    *problem = parser.problem;
    return *problem ? NULL : arena_duplicate(arena, &selector, sizeof selector);
}

const char *selector_describe(struct arena *arena, const struct selector *selector)
{
    struct buffer text = {0};
    for (size_t i = 0; i < selector->count; i++) {
        const struct requirement *requirement = &selector->requirements[i];
        buffer_join(&text, ", ", requirement->test == SELECTOR_DOES_NOT_EXIST ? "!" : "");
        buffer_add(&text, requirement->key);
        if (requirement->test == SELECTOR_IN && requirement->value_count == 1) {
            buffer_format(&text, "=%s", requirement->values[0]);
        } else if (requirement->test >= SELECTOR_GREATER) {
            buffer_format(&text, "%c%s", requirement->test == SELECTOR_GREATER ? '>' : '<', requirement->values[0]);
        } else if (requirement->value_count) {
            buffer_add(&text, requirement->test == SELECTOR_IN ? " in (" : " notin (");
            for (size_t value = 0; value < requirement->value_count && value < VALUES_SHOWN; value++)
                buffer_format(&text, "%s%s", value ? ", " : "", requirement->values[value]);
            if (requirement->value_count > VALUES_SHOWN)
                buffer_format(&text, " and %zu more", requirement->value_count - VALUES_SHOWN);
            buffer_add(&text, ")");
        }
    }
    return buffer_finish(&text, arena);
}
