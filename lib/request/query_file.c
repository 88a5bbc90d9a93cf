#include "request/query_file.h"

#include "base/did_you_mean.h"
#include "base/path.h"
#include "base/text.h"

#include <stdlib.h>

enum { ERRORS_MAX = 20 };
enum key { KEY_METHOD, KEY_HEADER, KEY_VERDICT, KEY_ROUTE, KEY_BACKEND, KEY_PATH, KEY_LOCATION, KEY_NONE };

static const char *const keys[] = {"method", "header", "verdict", "route", "backend", "path", "location", NULL};

/* The settings of one line, as far as they are read. */
struct line_settings {
    struct arena *arena;
    const char *method;
    header_vector headers;
    struct expectation expected;
    struct buffer expected_text;
    unsigned seen;
};

/* The index of `word` in `names`, else of their end, with advice in `fix`. */
static size_t find_name(struct arena *arena, const char *const *names, const char *word, const char **fix)
{
    struct spelling spelling = {.word = word};
    size_t index = 0;
    while (names[index] && !text_equal(names[index], word))
        index++;
    if (names[index])
        return index;
    struct buffer all = {0};
    for (size_t i = 0; names[i]; i++) {
        spelling_consider(&spelling, names[i]);
        buffer_join(&all, names[i + 1] ? ", " : " or ", names[i]);
    }
    *fix = spelling.best ? arena_format(arena, "did you mean %s?", spelling.best)
                         : arena_format(arena, "use %s", buffer_text(&all));
    buffer_free(&all);
    return index;
}

/* The number of parts between slashes; 0 if one is empty. */
static size_t count_parts(const char *text)
{
    size_t parts = 1;
    if (*text == '/' || text_ends(text, "/") || strstr(text, "//"))
        return 0;
    for (; *text; text++)
        parts += *text == '/';
    return parts;
}

static const char *apply(struct line_settings *settings, enum key key, const char *value)
{
    const char *fix = NULL;
    switch (key) {
    case KEY_METHOD:
        return method_parse(settings->arena, value, &settings->method);
    case KEY_HEADER:
        return header_add(settings->arena, &settings->headers, value);
    case KEY_VERDICT:
        settings->expected.verdict = (int)find_name(settings->arena, verdict_names, value, &fix);
        return fix ? arena_format(settings->arena, "there is no verdict \"%s\"; %s", value, fix) : NULL;
    case KEY_ROUTE:
        settings->expected.route = value;
        return count_parts(value) == 2 || count_parts(value) == 3
                   ? NULL
                   : "write route=NAMESPACE/NAME or route=KIND/NAMESPACE/NAME";
    case KEY_PATH:
        settings->expected.path = value;
        return *value == '/' && !strchr(value, '?') ? NULL
                                                    : "write path=/PATH, as the backend gets it and without a query";
    case KEY_LOCATION:
        settings->expected.location = value;
        return text_starts(value, "http://") || text_starts(value, "https://")
                   ? NULL
                   : "write location=URL, with its scheme and host";
    default:
        ARENA_PUSH(settings->arena, &settings->expected.backends, value);
        return (count_parts(value) == 1 || count_parts(value) == 2) && !strchr(value, ':')
                   ? NULL
                   : "write backend=NAME or backend=NAMESPACE/NAME, without a kind or a port";
    }
}

static const char *read_setting(struct line_settings *settings, char *word)
{
    char *value = strchr(word, '=');
    const char *fix = NULL;
    if (!value)
        return arena_format(settings->arena,
                            "\"%s\" is not KEY=VALUE; write one query a line, and quote a value that has spaces", word);
    *value++ = '\0';
    enum key key = (enum key)find_name(settings->arena, keys, word, &fix);
    if (key == KEY_NONE)
        return arena_format(settings->arena, "there is no key \"%s\"; %s", word, fix);
    if (!*value)
        return arena_format(settings->arena, "%s= needs a value", word);
    if (settings->seen >> key & 1 && key != KEY_HEADER && key != KEY_BACKEND)
        return arena_format(settings->arena, "%s= is given twice; keep one, or write two lines", word);
    settings->seen |= 1U << key;
    if (key >= KEY_VERDICT) {
        buffer_join(&settings->expected_text, " ", word);
        buffer_format(&settings->expected_text, "=%s", value);
    }
    return apply(settings, key, value);
}

/* The width of the blank at the start of the text: a space, a tab or a no-break space. */
static size_t blank_width(const char *text)
{
    return *text == ' ' || *text == '\t' ? 1 : text_starts(text, "\xc2\xa0") ? 2 : 0;
}

/* The start of the next word, or NULL at the end of the line or a comment. */
static const char *next_word(const char *text)
{
    while (blank_width(text))
        text += blank_width(text);
    return *text && *text != '#' ? text : NULL;
}

/* Copies a word without its quotes, which open only at its start or after '=' or ':'. NULL if one is not closed. */
static char *read_word(struct arena *arena, const char **text, bool quotes)
{
    struct buffer word = {0};
    const char *start = *text, *next = start;
    for (; *next && !blank_width(next); next++) {
        if (!ascii_among(*next, "\"'") || (next != start && !(quotes && ascii_among(next[-1], "=:")))) {
            size_t more = strcspn(next + 1, " \t\xc2\"'");
            buffer_append(&word, next, 1 + more);
            next += more;
            continue;
        }
        const char *close = strchr(next + 1, *next);
        if (!close) {
            buffer_free(&word);
            return NULL;
        }
        buffer_append(&word, next + 1, (size_t)(close - next - 1));
        next = close;
    }
    *text = next;
    return buffer_finish(&word, arena);
}

static void add_query(const struct query_reader *reader, struct line_settings *settings, const char *text,
                      struct position position)
{
    const struct request_extras *defaults = reader->defaults;
    struct request_extras extras = *defaults;
    if (settings->method)
        extras.method = settings->method;
    if (settings->headers.count) { /* the first of a name is the one that counts */
        for (size_t i = 0; i < defaults->header_count; i++)
            VECTOR_PUSH(&settings->headers, defaults->headers[i]);
        extras.headers =
            arena_duplicate(reader->arena, settings->headers.items, settings->headers.count * sizeof(struct header));
        extras.header_count = settings->headers.count;
    }
    struct query query = query_make(reader->arena, text, &extras);
    query.position = position;
    query.expected = settings->expected;
    if (settings->expected_text.length)
        query.expected.text = buffer_finish(&settings->expected_text, reader->arena);
    VECTOR_PUSH(reader->queries, query);
}

static bool is_setting(const char *word)
{
    size_t length = strcspn(word, "=:/?");
    return word[length] == '=';
}

void query_line_read(const struct query_reader *reader, const struct origin *file, const struct line *line)
{
    struct line_settings settings = {.arena = reader->arena, .expected = {.verdict = -1}};
    struct position first = {file, {line->number, 1}}, at = first;
    const char *query = NULL, *problem = NULL, *counted = line->text;
    if (line->cut || strlen(line->text) != line->length)
        problem = line->cut ? "this line is longer than the limit of 1 MiB"
                            : "this line has a NUL byte; save the file as text";
    for (const char *next = line->text; !problem && (next = next_word(next));) {
        at.mark.column += (uint32_t)utf8_count(counted, (size_t)(next - counted));
        counted = next;
        char *word = read_word(reader->arena, &next, query != NULL);
        if (!word) {
            problem = "this quote is never closed";
        } else if (query) {
            problem = read_setting(&settings, word);
        } else {
            problem = is_setting(word) ? "a line starts with a name or a URL; put that first" : NULL;
            query = word;
            first = at;
        }
    }
    if (problem)
        diagnostic_add(reader->diagnostics, reader->arena, (struct diagnostic){.level = LEVEL_ERROR, .position = at},
                       "%s", problem);
    else if (query)
        add_query(reader, &settings, query, first);
    free(settings.headers.items);
    buffer_free(&settings.expected_text);
}

void query_file_read(const struct query_reader *reader, const char *path)
{
    const struct origin *file = ARENA_MAKE(reader->arena, struct origin, .file = stream_name(path));
    struct line_reader lines = {0};
    struct line line = {0};
    size_t max = reader->diagnostics->count + ERRORS_MAX;
    stream_open(&lines.stream, path);
    while (!line.cut && reader->diagnostics->count < max && line_next(&lines, &line))
        query_line_read(reader, file, &line);
    if (lines.stream.error)
        path_report_error(file->file, lines.stream.error, reader->arena, reader->diagnostics);
    line_reader_close(&lines);
}
