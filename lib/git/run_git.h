/* Runs git to read a repository: without a shell, a network, or any program that the repository configures. */
#ifndef GWHOST_GIT_RUN_GIT_H
#define GWHOST_GIT_RUN_GIT_H

#include "base/buffer.h"
#include "base/diagnostic.h"

#include <stdio.h>
#include <sys/types.h>

#define GIT_ARGS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The context of all git commands. Returned strings are in the arena. */
struct git {
    struct arena *arena;
    diagnostic_vector *diagnostics;
    const char *cwd;
    const char *last_error; /* why the last command failed, in one line */
    int start_error;        /* the errno if it did not even start, else 0 */
    bool failed;            /* git_fail has been called */
};

struct git_process {
    FILE *output; /* NULL unless it runs */
    pid_t id;
    int input, errors;
};

/* Commands need temporary files, which have no name. False after an error. */
bool git_check_temp_dir(struct git *git);

/* Starts a command in a folder. git_finish or git_collect must follow, and fail if it did not start. */
void git_start(struct git *git, struct git_process *process, const char *folder, const char *const *args);

/* The same, with the bytes as a file that the command can open as /dev/stdin. It may be the index, and is undated. */
void git_start_with_file(struct git *git, struct git_process *process, const char *folder, const char *const *args,
                         const struct buffer *bytes, bool is_index);

/* Sends a text and the byte `end` to a command that answers each such question. False if it has ended. */
bool git_ask(const struct git_process *process, const char *text, char end);

/* Closes the output, read or not, and waits. True if the command succeeded. It accepts a zeroed struct. */
bool git_finish(struct git *git, struct git_process *process);

/* The same after reading the output, which is returned as by git_read. */
char *git_collect(struct git *git, struct git_process *process, size_t *length);

/* The output of a command, with a NUL after it; NULL if it fails. */
char *git_read(struct git *git, const char *folder, const char *const *args, size_t *length);

/* The same as text, without its last newline. */
char *git_read_line(struct git *git, const char *folder, const char *const *args);

/* Adds an error, with a fix unless that is NULL. Returns false, for the caller to pass on. */
PRINTF_LIKE(3, 4) bool git_fail(struct git *git, const char *fix, const char *format, ...);

/* The nearest folder at or above the absolute path that has a ".git", or NULL. It does not run git. */
const char *git_find_work_tree(struct arena *arena, const char *path);

/* For suggested commands: "git" or "git -C WORK_TREE". */
const char *git_command(struct git *git, const char *work_tree);

#endif
