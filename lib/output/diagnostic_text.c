#include "output/diagnostic_text.h"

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
    writer_format(writer, "%s: ", position.origin ? "" : program);
    writer_style(writer, level_style(level));
    writer_format(writer, "%s:", level_name(level));
    writer_style(writer, STYLE_PLAIN);
    return width + strlen(": :") + strlen(level_name(level));
}

void diagnostic_write_detail(struct writer *writer, const char *label, enum style style, const char *text)
{
    if (!text)
        return;
    writer_spaces(writer, DETAIL_INDENT - strlen(": ") - strlen(label));
    writer_styled(writer, style, label);
    writer_text(writer, ": ");
    writer_wrapped(writer, text, DETAIL_INDENT);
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

void diagnostic_write(struct writer *writer, const char *program, const struct diagnostic *diagnostic)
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
