#include "output/diagnostic_text.h"

enum style level_style(enum level level)
{
    return level == LEVEL_ERROR ? STYLE_BAD : level == LEVEL_WARNING ? STYLE_DOUBTFUL : STYLE_NOTE;
}

void diagnostic_write_head(struct writer *writer, const char *program, struct position position, enum level level)
{
    writer_style(writer, STYLE_BOLD);
    if (position.origin)
        writer_position(writer, position);
    else
        writer_text(writer, program);
    writer_text(writer, ": ");
    writer_style(writer, level_style(level));
    writer_format(writer, "%s:", level_name(level));
    writer_style(writer, STYLE_PLAIN);
    writer_text(writer, " ");
}

void diagnostic_write(struct writer *writer, const char *program, const struct diagnostic *diagnostic)
{
    diagnostic_write_head(writer, program, diagnostic->position, diagnostic->level);
    writer_text(writer, diagnostic->message);
    if (diagnostic->related_message) {
        writer_format(writer, " (%s: ", diagnostic->related_message);
        writer_position(writer, diagnostic->related);
        writer_text(writer, ")");
    }
    if (diagnostic->outcome)
        writer_format(writer, "; %s", diagnostic->outcome);
    if (diagnostic->fix)
        writer_format(writer, "; %s", diagnostic->fix);
    if (diagnostic->position.origin && diagnostic->position.origin->helm_template)
        writer_format(writer, " (from %s)", diagnostic->position.origin->helm_template);
    fputc('\n', writer->stream);
}
