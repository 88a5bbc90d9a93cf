#include "yaml/syntax_errors.h"

#include "base/text.h"
#include "name/validate.h"

/* libyaml often reports a template several lines below where it is. */
enum { LINES_BACK = 30, PASTED_LINES_BACK = 2, SHORT_NAME = 12 };

struct source_line {
    const char *text;
    size_t length;
    size_t indent; /* bytes of white space */
    uint32_t number, first_column;
};

static struct source_line line_at(const struct document *document, uint32_t number)
{
    struct source_line line = {.number = number, .first_column = document_first_column(document, number)};
    line.text = document_line(document, number, &line.length);
    if (!line.text)
        return (struct source_line){.text = ""};
    while (line.indent < line.length && ascii_space(line.text[line.indent]))
        line.indent++;
    return line;
}

static struct mark mark_in(struct source_line line, const char *at)
{
    return (struct mark){line.number, line.first_column + (uint32_t)utf8_count(line.text, (size_t)(at - line.text))};
}

static const char *byte_at(struct source_line line, struct mark mark)
{
    const char *at = line.text, *end = line.text + line.length;
    for (uint32_t column = line.first_column; column < mark.column && at < end; column++)
        at += 1 + (end - at > 1 && (at[1] & 0xc0) == 0x80) + (end - at > 2 && (unsigned char)at[0] >= 0xe0) +
              (end - at > 3 && (unsigned char)at[0] >= 0xf0);
    return at < end ? at : end;
}

static bool line_starts(struct source_line line, const char *prefix)
{
    return bytes_start(line.text + line.indent, line.length - line.indent, prefix);
}

static struct parse_error unquoted_wildcard(struct arena *arena, struct source_line line, struct mark mark)
{
    const char *star = byte_at(line, mark), *end = line.text + line.length;
    int length = 0;
    if (bytes_start(star, (size_t)(end - star), "*."))
        for (length = 2; length < NAME_LENGTH_MAX && star + length < end; length++)
            if (!ascii_alphanumeric(star[length]) && !ascii_among(star[length], ".-"))
                break;
    if (length > SHORT_NAME && !memchr(star + 2, '.', (size_t)length - 2)) /* a long run without dots may be a secret */
        length = 0;
    return (struct parse_error){
        .mark = mark,
        .message = "not valid YAML: an unquoted * starts an alias",
        .fix = length ? arena_format(arena, "put the hostname in quotes: \"%.*s\"", length, star)
                      : "put the value in quotes",
    };
}

static bool find_template(const struct document *document, struct mark at, struct mark *found)
{
    for (uint32_t back = 0; back <= LINES_BACK && back < at.line; back++) {
        struct source_line line = line_at(document, at.line - back);
        const char *braces = bytes_find(line.text, line.length, "{{");
        if (!braces || line_starts(line, "#"))
            continue;
        size_t before = (size_t)(braces - line.text);
        bool quoted = memchr(line.text, '"', before) || memchr(line.text, '\'', before);
        if (!back || !quoted) {
            *found = mark_in(line, braces);
            return true;
        }
    }
    return false;
}

/* Finds text that is often pasted or left in by mistake. libyaml fails on that line or soon after. */
static bool find_pasted_text(const struct document *document, struct parse_error *error)
{
    static const struct {
        const char *text;
        bool first; /* on its line */
        const char *message, *fix;
    } pasted[] = {
        {"<<<<<<<", true, "not valid YAML: this is a merge conflict marker", "resolve the conflict"},
        {"=======", true, "not valid YAML: this is a merge conflict marker", "resolve the conflict"},
        {"```", true, "not valid YAML: this is a Markdown fence", "remove the line"},
        {"//", true, "not valid JSON or YAML: a comment cannot start with //", "remove it, or start it with #"},
        {"/*", true, "not valid JSON or YAML: a comment cannot start with /*", "remove it, or start it with #"},
        {":\xc2\xa0", false, "not valid YAML: a no-break space (U+00A0) follows this colon", "put a plain space there"},
    };
    for (uint32_t back = 0; back <= PASTED_LINES_BACK && back < error->mark.line; back++) {
        struct source_line line = line_at(document, error->mark.line - back);
        for (size_t i = 0; i < COUNT_OF(pasted); i++) {
            const char *found = bytes_find(line.text, line.length, pasted[i].text);
            if (found && (!pasted[i].first || found == line.text + line.indent)) {
                *error = (struct parse_error){mark_in(line, found), pasted[i].message, .fix = pasted[i].fix};
                return true;
            }
        }
    }
    return false;
}

static const char *general_fix(const struct document *document, const char *problem)
{
    if (strstr(problem, "escape"))
        return "double the backslash, or save the file as UTF-8 if it is in another encoding";
    if (document->summary.flow || strstr(problem, "','"))
        return "look for a missing comma, quote or bracket here or just above";
    if (strstr(problem, "mapping values"))
        return "line this key up with its neighbours, or quote a value that holds \": \"";
    if (strstr(problem, "cannot start"))
        return "put the value in quotes";
    return "check the indentation of this line, and the quotes and colons just above it";
}

struct parse_error syntax_explain_template(struct mark mark)
{
    return (struct parse_error){mark, "this {{ }} is an unrendered template, which is not valid YAML",
                                "render it first: helm template CHART | gwhost-intersect, or any other gwhost tool",
                                .unrendered = true};
}

struct parse_error syntax_explain(struct arena *arena, const struct document *document, const char *problem,
                                  struct mark at, const char *context, struct mark context_at)
{
    if (context && strstr(context, "alias"))
        return unquoted_wildcard(arena, line_at(document, context_at.line), context_at);
    bool unclosed = context && strstr(context, "quoted scalar") && strstr(problem, "unexpected");
    bool no_colon = context && strstr(context, "simple key");
    struct parse_error error = {.mark = unclosed || no_colon ? context_at : at};

    struct source_line line = line_at(document, error.mark.line);
    const char *byte = byte_at(line, error.mark);
    if (strstr(problem, "tab") || (byte < line.text + line.length && *byte == '\t')) {
        error.message = "not valid YAML: a tab is used for indentation";
        error.fix = "indent with spaces";
    } else if (find_template(document, error.mark, &error.mark)) {
        return syntax_explain_template(error.mark);
    } else if (find_pasted_text(document, &error)) {
        return error;
    } else if (unclosed) {
        error.message = "not valid YAML: this quote is never closed";
        error.fix = "add the closing quote";
    } else if (no_colon) {
        error.message = "not valid YAML: this line has no \"key: value\"";
        error.fix = "put a colon and a space after the key, or indent the line if it continues a value";
    } else {
        error.message =
            arena_format(arena, "not valid %s: %s", document->summary.flow ? "JSON or YAML" : "YAML", problem);
        error.fix = general_fix(document, problem);
    }
    return error;
}

struct parse_error syntax_explain_control(struct arena *arena, const struct document *document, size_t offset)
{
    char byte = document->text[offset];
    const char *fix = "remove it";
    if (byte == '\0')
        fix = "this is binary data, or UTF-16 joined to another encoding; give each text file by itself";
    else if (byte == '\037' && !offset)
        fix = "this looks like gzip: unpack it first, or run helm template on a chart";
    else if (byte == '\033')
        fix = "turn off colour in the program that wrote this";
    return (struct parse_error){
        .mark = document_locate(document, offset),
        .message = arena_format(arena, "not valid YAML: the control character 0x%02x is not allowed", (unsigned)byte),
        .fix = fix,
    };
}
