#include "output/diagnostic_text.h"

#include "name/url_credentials.h"

#include <string.h>

#define OTHERS " (and %zu more like it, which gwhost-lint --all lists)"

enum style level_style(enum level level)
{
    return level == LEVEL_ERROR ? STYLE_BAD : level == LEVEL_WARNING ? STYLE_WARNING : STYLE_NOTE;
}

size_t diagnostic_write_head(struct writer *writer, const char *program, struct position position, enum level level)
{
    writer_style(writer, STYLE_BOLD);
    size_t width = position.origin ? writer_position(writer, position) : strlen(program);
    size_t rest = strlen(": :") + strlen(level_name(level));
    bool broken = writer->terminal && writer->splits_words && width + rest > writer_width(writer);
    writer_format(writer, broken ? "%s:\n  " : "%s: ", position.origin ? "" : program);
    writer_style(writer, level_style(level));
    writer_format(writer, "%s:", level_name(level));
    writer_style(writer, STYLE_PLAIN);
    return broken ? rest : width + rest;
}

/* The length of the first word of a command, as a shell divides them. */
static size_t shell_word_length(const char *command)
{
    const char *next = command;
    for (char quote = 0; *next && (quote || *next != ' '); next++) {
        if (*next == '\\' && quote != '\'' && next[1])
            next++;
        else if (quote ? *next == quote : *next == '\'' || *next == '"')
            quote = (char)(quote ? 0 : *next);
    }
    return (size_t)(next - command);
}

/* A shell would run each line of a command, so a line that is broken ends with a backslash. */
static void write_command(struct writer *writer, const char *command)
{
    size_t limit = writer->splits_words ? writer_width(writer) - strlen(" \\") : SIZE_MAX, column = DETAIL_INDENT;
    writer_spaces(writer, DETAIL_INDENT);
    for (size_t length = 0; *command; command += length + (command[length] == ' ')) {
        length = shell_word_length(command);
        size_t width = text_width(command, length);
        if (column > DETAIL_INDENT && column + 1 + width > limit) {
            writer_format(writer, " \\\n");
            writer_spaces(writer, column = DETAIL_INDENT);
        } else if (column > DETAIL_INDENT) {
            writer_spaces(writer, 1);
            column++;
        }
        writer_bytes(writer, command, length);
        column += width;
    }
    writer_format(writer, "\n");
}

/* A command that does not fit starts a line of its own. */
static void write_advice(struct writer *writer, const char *text)
{
    static const char *const leads[] = {"run: ", "output of: "};
    const char *command = NULL;
    for (size_t i = 0; i < COUNT_OF(leads); i++) {
        const char *lead = strstr(text, leads[i]);
        command = lead && (!command || lead < command) ? lead + strlen(leads[i]) : command;
    }
    if (!command || DETAIL_INDENT + text_width(text, strlen(text)) <= writer_width(writer)) {
        writer_wrapped(writer, text, DETAIL_INDENT);
        return;
    }
    struct buffer words = {0};
    buffer_append(&words, text, (size_t)(command - 1 - text));
    writer_wrapped(writer, buffer_text(&words), DETAIL_INDENT);
    buffer_free(&words);
    write_command(writer, command);
}

void diagnostic_write_detail(struct writer *writer, const char *label, enum style style, const char *text)
{
    if (!text)
        return;
    writer_spaces(writer, DETAIL_INDENT - strlen(": ") - strlen(label));
    writer_styled(writer, style, label);
    writer_text(writer, ": ");
    write_advice(writer, text);
}

void diagnostic_write_location(struct writer *writer, struct position position)
{
    writer_styled(writer, STYLE_DIM, "   --> ");
    writer_position(writer, position);
    fputc('\n', writer->stream);
}

static void write_wrapped(struct writer *writer, const struct diagnostic *diagnostic, size_t column, const char *source)
{
    struct buffer text = {0};
    buffer_add(&text, diagnostic->message);
    if (diagnostic->others)
        buffer_format(&text, OTHERS, diagnostic->others);
    if (diagnostic->outcome)
        buffer_join(&text, "; ", diagnostic->outcome);
    if (source)
        buffer_format(&text, " (from %s)", source);
    writer_continue_wrapped(writer, buffer_text(&text), column, DETAIL_INDENT);
    buffer_free(&text);
    diagnostic_write_detail(writer, "see", STYLE_NOTE, diagnostic->related_message);
    if (diagnostic->related_message)
        diagnostic_write_location(writer, diagnostic->related);
    diagnostic_write_detail(writer, "fix", STYLE_GOOD, diagnostic->fix);
}

static void write_diagnostic(struct writer *writer, const char *program, const struct diagnostic *diagnostic)
{
    const char *source = diagnostic->position.origin ? diagnostic->position.origin->helm_template : NULL;
    size_t column = diagnostic_write_head(writer, program, diagnostic->position, diagnostic->level);
    if (writer->terminal) {
        write_wrapped(writer, diagnostic, column, source);
        return;
    }
    writer_format(writer, " %s", diagnostic->message);
    if (diagnostic->others)
        writer_format(writer, OTHERS, diagnostic->others);
    if (diagnostic->related_message) {
        writer_format(writer, " (%s: ", diagnostic->related_message);
        writer_position(writer, diagnostic->related);
        writer_text(writer, ")");
    }
    if (diagnostic->outcome)
        writer_format(writer, "; %s", diagnostic->outcome);
    if (diagnostic->fix)
        writer_format(writer, "; %s", diagnostic->fix);
    if (source)
        writer_format(writer, " (from %s)", source);
    fputc('\n', writer->stream);
}

void diagnostic_write(struct writer *writer, const char *program, const struct diagnostic *diagnostic)
{
    struct arena scratch = {0};
    struct diagnostic shown = diagnostic_hide_credentials(&scratch, *diagnostic);
    write_diagnostic(writer, program, &shown);
    arena_free(&scratch);
}
