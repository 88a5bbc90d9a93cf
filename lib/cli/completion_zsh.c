#include "cli/completion.h"

/* Inside single quotes and an _arguments specification. */
static void write_escaped(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (*text == '\'')
            fputs("'\\'", stream);
        else if (strchr("[]:", *text))
            fputc('\\', stream);
        fputc(*text, stream);
    }
}

static void write_action(FILE *stream, const struct option *option)
{
    if (option_takes_pair(option)) {
        fprintf(stream, "{if compset -P \"*=\"; then %s", option->path ? "_files" : "compadd ");
        completion_write_words(stream, option->after_equals, " ");
        fputs("; else compadd -S = -- ", stream);
        completion_write_choices(stream, option, " ");
        fputs("; fi}", stream);
    } else if (option->choices) {
        fputs(option_takes_list(option) ? "_sequence compadd - " : "(", stream);
        completion_write_choices(stream, option, " ");
        fputs(option_takes_list(option) ? "" : ")", stream);
    } else {
        fputs(option->path ? "_files" : " ", stream);
    }
}

static void write_option(FILE *stream, const struct option *option)
{
    const char *repeat = option->type == OPTION_LIST ? "\\*" : "", *equals = option->argument ? "=" : "";
    if (option->letter)
        fprintf(stream, "    %s{-%c%s,--%s%s}'[", repeat, option->letter, option->argument ? "+" : "", option->name,
                equals);
    else
        fprintf(stream, "    %s--%s%s'[", repeat, option->name, equals);
    write_escaped(stream, option->help);
    fputc(']', stream);
    if (option->argument) {
        fputc(':', stream);
        write_escaped(stream, option->argument);
        fputc(':', stream);
        write_action(stream, option);
    }
    fputs("' \\\n", stream);
}

void completion_write_zsh(FILE *stream, const struct session *session)
{
    const struct option *option = NULL;
    fprintf(stream, "#compdef %s\n# Made by: %s --completion zsh\n_arguments -s -S \\\n", session->tool->name,
            session->tool->name);
    for (size_t i = 0; (option = completion_next(session, &i));)
        write_option(stream, option);
    fputs(session->tool->operands_are_paths ? "    '*:manifests:_files'\n" : "    '*:name: '\n", stream);
}
