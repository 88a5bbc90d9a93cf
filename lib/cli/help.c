#include "cli/help.h"

#include <string.h>

enum { HELP_COLUMN = 30 };

void help_write_usage(struct writer *writer, const struct tool *tool)
{
    size_t length = 0;
    for (const char *line = tool->usage; *line; line += length + (line[length] == '\n')) {
        length = strcspn(line, "\n");
        fprintf(writer->stream, "%s %s %.*s\n", line == tool->usage ? "Usage:" : "      ", tool->name, (int)length,
                line);
    }
}

static void write_option(struct writer *writer, struct arena *arena, const struct option *option)
{
    const char *letter = option->letter ? arena_format(arena, "-%c,", option->letter) : "";
    const char *head = arena_format(arena, "  %3s --%s%s%s", letter, option->name, option->argument ? " " : "",
                                    option->argument ? option->argument : "");
    bool fits = strlen(head) + 2 <= HELP_COLUMN;
    writer_format(writer, fits ? "%s" : "%s\n", head);
    writer_spaces(writer, fits ? HELP_COLUMN - strlen(head) : HELP_COLUMN);
    const char *help = option->help;
    if (option->type == OPTION_CHOICE)
        help = arena_format(arena, "%s: %s", help, option_choices_describe(arena, option));
    writer_wrapped(writer, help, HELP_COLUMN);
}

void help_write(struct session *session)
{
    const struct tool *tool = session->tool;
    struct writer *writer = &session->out;
    help_write_usage(writer, tool);
    writer_format(writer, "\n");
    writer_wrapped(writer, tool->summary, 0);
    for (size_t i = 0; i < session->group_count; i++) {
        writer_format(writer, "\n");
        for (const struct option *option = session->groups[i].options; option->name; option++)
            write_option(writer, &session->arena, option);
    }
    writer_format(writer, "\n");
    writer_wrapped(writer,
                   arena_format(&session->arena,
                                "Exit status: %s; 2 for wrong usage, unreadable input or a failed write. See %s(1).",
                                tool->exit_status, tool->name),
                   0);
    writer_format(writer, "\nExamples:\n");
    writer_lines(writer, "  ", tool->examples);
}
