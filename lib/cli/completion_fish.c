#include "cli/completion.h"

static void write_values(FILE *stream, const struct option *option)
{
    bool pair = option_takes_pair(option), list = option_takes_list(option);
    fputs(pair ? " -a '{" : list ? " -a '(__fish_append , " : " -a '", stream);
    completion_write_choices(stream, option, pair ? "," : " ");
    fputs(pair ? "}={" : "", stream);
    completion_write_words(stream, option->after_equals, ",");
    fputs(pair ? "}'" : list ? ")'" : "'", stream);
}

void completion_write_fish(FILE *stream, const struct session *session)
{
    const char *name = session->tool->name;
    const struct option *option = NULL;
    fprintf(stream, "# Made by: %s --completion fish\n", name);
    if (!session->tool->operands_are_paths)
        fprintf(stream, "complete -c %s -f\n", name);
    for (size_t i = 0; (option = completion_next(session, &i));) {
        fprintf(stream, "complete -c %s -l %s", name, option->name);
        if (option->letter)
            fprintf(stream, " -s %c", option->letter);
        if (option->argument)
            fputs(option->path ? " -r -F" : " -x", stream);
        if (option->choices)
            write_values(stream, option);
        fputs(" -d '", stream);
        for (const char *next = option->help; *next; next++)
            fprintf(stream, "%s%c", *next == '\'' ? "\\" : "", *next);
        fputs("'\n", stream);
    }
}
