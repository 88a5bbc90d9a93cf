#include "git/run_git.h"

#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { CHUNK = 1 << 16, ERROR_MAX = 4096 };

typedef VECTOR(char *) arg_vector;

/*
 * git sets these for a hook, and they would override the repository. git must discover each one from its folder, which
 * is also when it checks the owner. Configuration variables stay, since they may set safe.directory.
 */
#define UNSET_VARIABLES                                                                                            \
    "GIT_DIR, GIT_WORK_TREE, GIT_IMPLICIT_WORK_TREE, GIT_COMMON_DIR, GIT_INDEX_FILE, GIT_PREFIX, GIT_GRAFT_FILE, " \
    "GIT_SHALLOW_FILE, GIT_OBJECT_DIRECTORY, GIT_ALTERNATE_OBJECT_DIRECTORIES, GIT_QUARANTINE_PATH, "              \
    "GIT_NO_LAZY_FETCH, GIT_ALLOW_PROTOCOL, GIT_OPTIONAL_LOCKS, GIT_FLUSH, LC_ALL"

static void add_args(struct arena *arena, arg_vector *vector, const char *const *args)
{
    for (; *args; args++)
        ARENA_PUSH(arena, vector, arena_string(arena, *args));
}

/*
 * An older git does not know GIT_NO_LAZY_FETCH, and a repository can override protocol.allow for one protocol, but not
 * an empty GIT_ALLOW_PROTOCOL. LC_ALL is set because errors are recognised by their English text.
 */
static char **environment(struct arena *arena, bool own_index)
{
    arg_vector variables = {0};
    for (char **variable = environ; variable && *variable; variable++)
        if (!list_has(UNSET_VARIABLES, arena_text(arena, *variable, strcspn(*variable, "="))))
            ARENA_PUSH(arena, &variables, *variable);
    add_args(arena, &variables,
             GIT_ARGS("GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=", "GIT_OPTIONAL_LOCKS=0", "LC_ALL=C",
                      own_index ? "GIT_INDEX_FILE=/dev/stdin" : NULL));
    ARENA_PUSH(arena, &variables, NULL);
    return variables.items;
}

/* Returns an errno. Reading the index would run the program that core.fsmonitor names. */
static int spawn(struct arena *arena, pid_t *id, const char *folder, const char *const *args, const int streams[3],
                 bool own_index)
{
    arg_vector arguments = {0};
    add_args(arena, &arguments, GIT_ARGS("git", "-c", "protocol.allow=never", "-c", "core.fsmonitor=", "-C", folder));
    add_args(arena, &arguments, args);
    ARENA_PUSH(arena, &arguments, NULL);

    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    for (int i = 0; !error && i < 3; i++)
        error = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    if (!error)
        error = posix_spawnp(id, "git", &actions, NULL, arguments.items, environment(arena, own_index));
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void close_if_open(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}

static const char *temp_dir(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

/* A file that disappears when it is closed; or -1, with errno. */
static int open_temporary(struct arena *arena)
{
    char *path = arena_format(arena, "%s/gwhost-XXXXXX", temp_dir());
    int descriptor = mkstemp(path);
    if (descriptor >= 0) {
        unlink(path);
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    }
    return descriptor;
}

bool git_check_temp_dir(struct git *git)
{
    int descriptor = open_temporary(git->arena);
    close_if_open(descriptor);
    return descriptor >= 0 || git_fail(git, "set TMPDIR to a folder that you can write to",
                                       "cannot make a temporary file in %s: %s", temp_dir(), strerror(errno));
}

static bool close_on_exec(const int ends[2])
{
    return fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 && fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
}

/* Takes over `source`, which is -1 after a failure with errno. stderr is a file, so that it cannot block git. */
static void start(struct git *git, struct git_process *process, const char *folder, const char *const *args, int source,
                  bool own_index)
{
    int ends[2] = {-1, -1};
    process->errors = source < 0 ? -1 : open_temporary(git->arena);
    bool ready = process->errors >= 0 && pipe(ends) == 0 && close_on_exec(ends);
    git->start_error = ready ? spawn(git->arena, &process->id, folder, args,
                                     (const int[]){source, ends[1], process->errors}, own_index)
                             : errno;
    close_if_open(source);
    close_if_open(ends[1]);
    if (!ready || git->start_error) {
        git->last_error = strerror(git->start_error);
        close_if_open(ends[0]);
        close_if_open(process->input);
        close_if_open(process->errors);
        return;
    }
    process->output = fdopen(ends[0], "r");
    if (!process->output)
        memory_exhausted();
}

/* Unlike a pipe, a socket can be written to without SIGPIPE after git has ended. */
void git_start(struct git *git, struct git_process *process, const char *folder, const char *const *args)
{
    int ends[2] = {-1, -1};
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0)
        close_on_exec(ends);
    *process = (struct git_process){.input = ends[1]};
    start(git, process, folder, args, ends[0], false);
}

void git_start_with_file(struct git *git, struct git_process *process, const char *folder, const char *const *args,
                         const struct buffer *bytes, bool is_index)
{
    int file = open_temporary(git->arena);
    if (file >= 0 && (pwrite(file, bytes->data, bytes->length, 0) != (ssize_t)bytes->length ||
                      futimens(file, (const struct timespec[2]){0}) != 0)) {
        close(file);
        file = -1;
    }
    *process = (struct git_process){.input = -1};
    start(git, process, folder, args, file, is_index);
}

bool git_ask(const struct git_process *process, const char *text, char end)
{
    return process->output && send(process->input, text, strlen(text), MSG_NOSIGNAL) == (ssize_t)strlen(text) &&
           send(process->input, &end, 1, MSG_NOSIGNAL) == 1;
}

static const char *read_error(struct arena *arena, int descriptor)
{
    char text[ERROR_MAX];
    ssize_t length = pread(descriptor, text, sizeof text - 1, 0);
    text[length < 0 ? 0 : length] = '\0';
    const char *fatal = strstr(text, "fatal: "), *line = fatal ? fatal + strlen("fatal: ") : text;
    return *line ? arena_text(arena, line, strcspn(line, "\n")) : "git gave no reason";
}

bool git_finish(struct git *git, struct git_process *process)
{
    if (!process->output)
        return false;
    bool broken = ferror(process->output);
    close_if_open(process->input);
    fclose(process->output);
    process->output = NULL;
    int status = 0;
    pid_t ended = 0;
    do
        ended = waitpid(process->id, &status, 0);
    while (ended < 0 && errno == EINTR);
    git->last_error = ended < 0 ? strerror(errno) : read_error(git->arena, process->errors);
    close(process->errors);
    return !broken && ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

char *git_collect(struct git *git, struct git_process *process, size_t *length)
{
    struct buffer output = {0};
    for (size_t got = CHUNK; process->output && got == CHUNK; output.length += got)
        got = fread(buffer_reserve(&output, CHUNK), 1, CHUNK, process->output);
    *length = output.length;
    buffer_text(&output);
    arena_adopt(git->arena, output.data);
    return git_finish(git, process) ? output.data : NULL;
}

char *git_read(struct git *git, const char *folder, const char *const *args, size_t *length)
{
    struct git_process process;
    git_start(git, &process, folder, args);
    return git_collect(git, &process, length);
}

char *git_read_line(struct git *git, const char *folder, const char *const *args)
{
    size_t length = 0;
    char *text = git_read(git, folder, args, &length);
    if (text && length && text[length - 1] == '\n')
        text[length - 1] = '\0';
    return text;
}

bool git_fail(struct git *git, const char *fix, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct diagnostic fields = {.level = LEVEL_ERROR, .fix = fix};
    VECTOR_PUSH(git->diagnostics, diagnostic_vformat(git->arena, fields, format, arguments));
    va_end(arguments);
    git->failed = true;
    return false;
}

const char *git_find_work_tree(struct arena *arena, const char *path)
{
    for (; !path_exists(path_join(arena, path, ".git")); path = path_parent(arena, path))
        if (!path[1])
            return NULL;
    return path;
}

const char *git_command(struct git *git, const char *work_tree)
{
    const char *own = git_find_work_tree(git->arena, git->cwd);
    return own && text_equal(own, work_tree)
               ? "git"
               : arena_format(git->arena, "git -C %s", shell_quote(git->arena, work_tree));
}
