/* One run of a tool: its options, help, diagnostics and exit status. */
#ifndef GWHOST_CLI_SESSION_H
#define GWHOST_CLI_SESSION_H

#include "base/diagnostic.h"
#include "cli/option.h"
#include "name/hostname.h"
#include "output/writer.h"

enum { EXIT_YES = 0, EXIT_NO = 1, EXIT_TROUBLE = 2 };
enum { GROUPS_MAX = 5 };

/* What a table of formats starts with, in the tools that write rows. */
enum { FORMAT_DEFAULT = -1, FORMAT_TABLE, FORMAT_TSV, FORMAT_JSON };

/* Those three, for a tool that has no others. */
extern const char *const row_formats[];

struct tool {
    const char *name;
    const char *usage; /* one synopsis a line, without the tool's name */
    const char *summary;
    const char *exit_status;
    const char *examples; /* one a line */
    bool operands_are_paths;
};

struct session {
    const struct tool *tool;
    struct option_group groups[GROUPS_MAX];
    size_t group_count;
    string_vector operands;
    struct arena arena;
    diagnostic_vector diagnostics;
    struct writer out, errors;
    int status; /* the exit status if session_start returned false */

    bool stdin_taken;
    bool ungrouped; /* print every part that was not evaluated, not one for each cause */

    bool quiet, help, version;
    int color, shell;
};

/* Adds options to a session that has only `tool` set. */
void session_options(struct session *session, const struct option *options, void *target);

/* Parses the arguments. False if the tool has nothing more to do: after --help, or a usage error. */
bool session_start(struct session *session, char **arguments);

/* Prints an error, and returns EXIT_TROUBLE. */
PRINTF_LIKE(2, 3) int session_fail(struct session *session, const char *format, ...);

/* Prints an error, and returns false. */
PRINTF_LIKE(2, 3) bool session_reject(struct session *session, const char *format, ...);

/* Prints a message on stderr. Under --quiet, only an error is printed. */
PRINTF_LIKE(3, 4) void session_print(struct session *session, enum level level, const char *format, ...);

/* The answers that are uncertain, for the one note of a format that has no place for their reasons. */
struct uncertain_answers {
    size_t count;
    const char *first; /* its reason, in the session's arena */
};

/* Counts an answer, unless `uncertainty` is NULL. */
void session_count_uncertain(struct session *session, struct uncertain_answers *answers, const char *uncertainty);

/* Prints that note, if any was counted. `noun` is what the tool calls an answer. */
void session_note_uncertain(struct session *session, struct uncertain_answers answers, const char *noun);

/* Prints the last line of a run on stderr, after all other output. */
void session_summary(struct session *session, const char *line);

/* Prints the diagnostics so far and forgets them. False if one is an error, or with `strict`, a warning. */
bool session_report(struct session *session, bool strict);

/* Reads the values of an option as hostnames. False, after printing an error, if one is not. */
bool session_hostnames(struct session *session, const char *option, const string_vector *texts,
                       enum name_profile profile, struct hostnames *names);

/* Call before reading a path. False, after printing an error, if it is "-" for the second time. */
bool session_reserve_input(struct session *session, const char *path);
bool session_reserve_inputs(struct session *session, const string_vector *paths);

/* For a tool that would wait for a person to type its input: prints the usage and returns true. */
bool session_stdin_is_terminal(struct session *session);

/* Sets the output up for the chosen format, and returns that. The default is a table on a terminal, else tsv. */
size_t session_format(struct session *session, int chosen);

/* False, after printing an error, if --explain is given with a format that it would override. `formats` is the option
 * -o. */
bool session_check_explain(struct session *session, bool explain, const struct option *formats, int chosen);

/* Checks that all output was written, frees the session, and returns the exit status. */
int session_finish(struct session *session, int status);

#endif
