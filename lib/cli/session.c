#include "cli/session.h"

#include "base/text.h"
#include "cli/completion.h"
#include "cli/help.h"
#include "output/diagnostic_text.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER };
enum { OUTPUT_BUFFER = 64 << 10 };

const char *const row_formats[] = {"table", "tsv", "json", NULL};
static const char *const colors[] = {"auto", "always", "never", NULL};

#define FIELD(name) offsetof(struct session, name)

static const struct option general_options[] = {
    {"color", 0, OPTION_CHOICE, FIELD(color), "WHEN", .help = "when to use colour", CHOICES(colors)},
    {"quiet", 'q', OPTION_FLAG, FIELD(quiet), .help = "print only errors"},
    {"completion", 0, OPTION_CHOICE, FIELD(shell), "SHELL", .help = "print a completion script", CHOICES(shells)},
    {"help", 'h', OPTION_FLAG, FIELD(help), .help = "show this help"},
    {"version", 0, OPTION_FLAG, FIELD(version), .help = "show the version"},
    {0},
};

void session_options(struct session *session, const struct option *options, void *target)
{
    session->groups[session->group_count++] = (struct option_group){options, target};
}

static struct writer open_writer(FILE *stream, int color)
{
    const char *no_color = getenv("NO_COLOR");
    bool terminal = isatty(fileno(stream));
    bool wanted = terminal && !(no_color && *no_color) && text_compare(getenv("TERM"), "dumb") != 0;
    return (struct writer){stream, color == COLOR_ALWAYS || (color == COLOR_AUTO && wanted), terminal};
}

bool session_start(struct session *session, char **arguments)
{
    static char out_buffer[OUTPUT_BUFFER], error_buffer[BUFSIZ];
    session_options(session, general_options, session);
    session->shell = -1;
    const char *problem = options_parse(session->groups, session->group_count, *arguments ? arguments + 1 : arguments,
                                        &session->operands, &session->arena);
    session->out = open_writer(stdout, session->color);
    session->errors = open_writer(stderr, session->color);
    setvbuf(stdout, out_buffer, _IOFBF, sizeof out_buffer);
    setvbuf(stderr, error_buffer, _IOFBF, sizeof error_buffer);
    if (problem)
        session->status = session_fail(session, "%s", problem);
    else if (session->help)
        help_write(session);
    else if (session->shell >= 0)
        shells[session->shell].write(stdout, session);
    else if (session->version)
        printf("%s %s\n", session->tool->name, GWHOST_VERSION);
    else
        return true;
    return false;
}

PRINTF_LIKE(3, 0) static void say(struct session *session, enum level level, const char *format, va_list arguments)
{
    if (session->quiet && level != LEVEL_ERROR)
        return;
    struct arena scratch = {0};
    struct diagnostic diagnostic = diagnostic_vformat(&scratch, (struct diagnostic){.level = level}, format, arguments);
    fflush(stdout);
    diagnostic_write(&session->errors, session->tool->name, &diagnostic);
    fflush(stderr);
    arena_free(&scratch);
}

int session_fail(struct session *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(session, LEVEL_ERROR, format, arguments);
    va_end(arguments);
    return EXIT_TROUBLE;
}

bool session_reject(struct session *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(session, LEVEL_ERROR, format, arguments);
    va_end(arguments);
    return false;
}

void session_print(struct session *session, enum level level, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say(session, level, format, arguments);
    va_end(arguments);
}

void session_count_uncertain(struct session *session, struct uncertain_answers *answers, const char *uncertainty)
{
    if (uncertainty && !answers->count++)
        answers->first = arena_string(&session->arena, uncertainty);
}

void session_note_uncertain(struct session *session, struct uncertain_answers answers, const char *noun)
{
    if (answers.count == 1)
        session_print(session, LEVEL_NOTE, "1 %s is uncertain: %s; -o json says which", noun, answers.first);
    else if (answers.count)
        session_print(session, LEVEL_NOTE, "%zu %ss are uncertain, the first because %s; -o json has each reason",
                      answers.count, noun, answers.first);
}

void session_summary(struct session *session, const char *line)
{
    fflush(stdout);
    if (session->errors.terminal)
        writer_wrapped(&session->errors, line, 0);
    else
        writer_format(&session->errors, "%s\n", line);
}

bool session_report(struct session *session, bool strict)
{
    diagnostic_vector *diagnostics = &session->diagnostics;
    diagnostics_sort(diagnostics);
    size_t errors = diagnostics_count(diagnostics, LEVEL_ERROR), warnings = 0;
    for (size_t i = 0; i < diagnostics->count; i++)
        warnings += diagnostics->items[i].level == LEVEL_WARNING && !diagnostics->items[i].caution;
    for (size_t i = 0; i < diagnostics->count; i++)
        if ((!diagnostics->items[i].unknown && diagnostics->items[i].rule != RULE_API_VERSION) || session->ungrouped)
            diagnostics->items[i].group = NULL;
    diagnostics_merge_groups(diagnostics);
    if (!session->ungrouped)
        diagnostics_merge_notes(diagnostics, NOTES_PER_RULE, false);
    enum level min = !session->quiet ? LEVEL_NOTE : strict ? LEVEL_WARNING : LEVEL_ERROR;
    for (size_t i = 0; i < diagnostics->count; i++)
        if (diagnostics->items[i].level >= min)
            diagnostic_write(&session->errors, session->tool->name, &diagnostics->items[i]);
    fflush(stderr);
    diagnostics->count = 0;
    if (strict && warnings && !errors)
        session_fail(session, "%zu warning%s about the input, and --strict allows none", warnings,
                     text_plural(warnings));
    return !errors && !(strict && warnings);
}

bool session_hostnames(struct session *session, const char *option, const string_vector *texts,
                       enum name_profile profile, struct hostnames *names)
{
    struct hostname *items = ARENA_NEW(&session->arena, struct hostname, texts->count);
    *names = (struct hostnames){items, texts->count};
    for (size_t i = 0; i < texts->count; i++) {
        const char *problem = hostname_parse(&session->arena, texts->items[i], profile, &items[i]);
        if (problem)
            return session_reject(session, "%s: %s", option, problem);
    }
    return true;
}

bool session_reserve_input(struct session *session, const char *path)
{
    if (session->stdin_taken && text_equal(path, "-"))
        return session_reject(session, "standard input can be read only once; give the other input as a file");
    session->stdin_taken |= text_equal(path, "-");
    return true;
}

bool session_reserve_inputs(struct session *session, const string_vector *paths)
{
    for (size_t i = 0; i < paths->count; i++)
        if (!session_reserve_input(session, paths->items[i]))
            return false;
    return true;
}

bool session_stdin_is_terminal(struct session *session)
{
    if (!isatty(STDIN_FILENO))
        return false;
    help_write_usage(&session->errors, session->tool);
    fprintf(stderr, "Name some input, or pipe it in. %s --help has options and examples.\n", session->tool->name);
    return true;
}

size_t session_format(struct session *session, int chosen)
{
    size_t format = chosen != FORMAT_DEFAULT ? (size_t)chosen : session->out.terminal ? FORMAT_TABLE : FORMAT_TSV;
    session->out.aligned = format != FORMAT_TSV;
    return format;
}

bool session_check_explain(struct session *session, bool explain, const struct option *formats, int chosen)
{
    return !explain || chosen <= FORMAT_JSON ||
           session_reject(session, "--explain has its own layout; leave out -o %s",
                          option_choice(formats, (size_t)chosen));
}

int session_finish(struct session *session, int status)
{
    /* The errno of an earlier failed write is lost, so write one more byte to get it again. */
    if (ferror(stdout))
        fputc('\n', stdout);
    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE)
        status = session_fail(session, "cannot write the output: %s", strerror(errno ? errno : EIO));
    fflush(stderr);
    for (size_t i = 0; i < session->group_count; i++)
        options_free(&session->groups[i]);
    free(session->operands.items);
    free(session->diagnostics.items);
    arena_free(&session->arena);
    return status;
}
