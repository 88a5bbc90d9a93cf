#include "cli/help.h"

#include <string.h>

enum { WIDTH = 80, HELP_COLUMN = 30 };

/* Writes words from `column` on, going back to `indent` on each new line. */
static void write_wrapped(FILE *stream, const char *text, size_t column, size_t indent)
{
    for (bool first = true; *text; first = false) {
        size_t length = strcspn(text, " ");
        if (!first && column + 1 + length >= WIDTH) {
            fprintf(stream, "\n%*s", (int)indent, "");
            column = indent;
        } else if (!first) {
            fputc(' ', stream);
            column++;
        }
        fwrite(text, 1, length, stream);
        column += length;
        text += length + (text[length] == ' ');
    }
    fputc('\n', stream);
}

void help_write_usage(FILE *stream, const struct tool *tool)
{
    for (const char *line = tool->usage; *line;) {
        size_t length = strcspn(line, "\n");
        fprintf(stream, "%s %s %.*s\n", line == tool->usage ? "Usage:" : "      ", tool->name, (int)length, line);
        line += length + (line[length] == '\n');
    }
}

static void write_option(FILE *stream, struct arena *arena, const struct option *option)
{
    const char *letter = option->letter ? arena_format(arena, "-%c,", option->letter) : "";
    const char *head = arena_format(arena, "  %3s --%s%s%s", letter, option->name, option->argument ? " " : "",
                                    option->argument ? option->argument : "");
    if (strlen(head) + 2 > HELP_COLUMN)
        fprintf(stream, "%s\n%*s", head, HELP_COLUMN, "");
    else
        fprintf(stream, "%-*s", HELP_COLUMN, head);
    const char *help = option->help;
    if (option->type == OPTION_CHOICE)
        help = arena_format(arena, "%s: %s", help, option_choices_describe(arena, option));
    write_wrapped(stream, help, HELP_COLUMN, HELP_COLUMN);
}

void help_write(FILE *stream, struct session *session)
{
    const struct tool *tool = session->tool;
    help_write_usage(stream, tool);
    fputc('\n', stream);
    write_wrapped(stream, tool->summary, 0, 0);
    for (size_t i = 0; i < session->group_count; i++) {
        fputc('\n', stream);
        for (const struct option *option = session->groups[i].options; option->name; option++)
            write_option(stream, &session->arena, option);
    }
    fputc('\n', stream);
    write_wrapped(stream,
                  arena_format(&session->arena,
                               "Exit status: %s; 2 for wrong usage, unreadable input or a failed write. See %s(1).",
                               tool->exit_status, tool->name),
                  0, 0);
    fputs("\nExamples:\n", stream);
    for (const char *line = tool->examples; *line;) {
        size_t length = strcspn(line, "\n");
        fprintf(stream, "  %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
}
