#include "cli/completion.h"

/* Bash splits words at '='. This finds the option whose value is being typed, and adds '=' to it for the B of A=B. */
static const char prologue[] =
    "{\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} at=$((COMP_CWORD - 1)) second='' lead='' words=''\n"
    "    if [[ $word == = ]]; then\n"
    "        word='' second='='\n"
    "    elif [[ ${COMP_WORDS[at]} == = ]]; then\n"
    "        at=$((at - 1)) second='='\n"
    "    fi\n"
    "    if [[ $second && ${COMP_WORDS[at]} != -* ]]; then\n"
    "        at=$((at - 1))\n"
    "        [[ ${COMP_WORDS[at]} != = ]] || at=$((at - 1))\n"
    "    else\n"
    "        second=''\n"
    "    fi\n"
    "    COMPREPLY=()\n"
    "    case ${COMP_WORDS[at]}$second in\n";

static const char epilogue[] =
    "    esac\n"
    "    if [[ $words == FILES ]]; then\n"
    "        compopt -o filenames 2>/dev/null\n"
    "        mapfile -t COMPREPLY < <(compgen -f -- \"$word\")\n"
    "    else\n"
    "        [[ $words != *= ]] || compopt -o nospace 2>/dev/null\n"
    "        mapfile -t COMPREPLY < <(compgen -P \"$lead\" -W \"$words\" -- \"${word#\"$lead\"}\")\n"
    "    fi\n"
    "}\n";

static void write_case(FILE *stream, const struct option *option)
{
    bool pair = option_takes_pair(option);
    fprintf(stream, "    --%s", option->name);
    if (option->letter)
        fprintf(stream, " | -%c", option->letter);
    fprintf(stream, ") %swords='%s", option_takes_list(option) ? "lead=${word%\"${word##*,}\"} " : "",
            option->path && !pair ? "FILES" : "");
    completion_write_choices(stream, option, pair ? "= " : " ");
    fprintf(stream, "%s' ;;\n", pair && option->choices ? "=" : "");
    if (!pair)
        return;
    fprintf(stream, "    --%s=) words='%s", option->name, option->path ? "FILES" : "");
    completion_write_words(stream, option->after_equals, " ");
    fputs("' ;;\n", stream);
}

void completion_write_bash(FILE *stream, const struct session *session)
{
    const char *name = session->tool->name;
    const struct option *option = NULL;
    fprintf(stream, "# shellcheck shell=bash\n# Made by: %s --completion bash\n_%s() %s", name, name, prologue);
    for (size_t i = 0; (option = completion_next(session, &i));)
        if (option->argument)
            write_case(stream, option);
    fprintf(stream, "    *)\n        words='%s'\n        [[ $word != -* ]] || words='",
            session->tool->operands_are_paths ? "FILES" : "");
    for (size_t i = 0; (option = completion_next(session, &i));) {
        fprintf(stream, "%s--%s", i > 1 ? " " : "", option->name);
        if (option->letter)
            fprintf(stream, " -%c", option->letter);
    }
    fprintf(stream, "'\n        ;;\n%scomplete -F _%s %s\n", epilogue, name, name);
}
