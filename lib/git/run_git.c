#include "git/run_git.h"

#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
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
    "GIT_NO_LAZY_FETCH, GIT_ALLOW_PROTOCOL, GIT_OPTIONAL_LOCKS, LC_ALL"

static void add_args(struct arena *arena, arg_vector *vector, const char *const *args)
{
    for (; *args; args++)
        ARENA_PUSH(arena, vector, arena_string(arena, *args));
}

/*
 * An older git does not know GIT_NO_LAZY_FETCH, and a repository can override protocol.allow for one protocol, but not
 * an empty GIT_ALLOW_PROTOCOL. LC_ALL is set because errors are recognised by their English text.
 */
static char **environment(struct arena *arena)
{
    arg_vector variables = {0};
    for (char **variable = environ; variable && *variable; variable++)
        if (!list_has(UNSET_VARIABLES, arena_text(arena, *variable, strcspn(*variable, "="))))
            ARENA_PUSH(arena, &variables, *variable);
    add_args(arena, &variables,
             GIT_ARGS("GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=", "GIT_OPTIONAL_LOCKS=0", "LC_ALL=C"));
    ARENA_PUSH(arena, &variables, NULL);
    return variables.items;
}

/* Returns an errno. Reading the index would run the program that core.fsmonitor names. */
static int spawn(struct arena *arena, pid_t *id, const char *folder, const char *const *args, const int streams[3])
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
        error = posix_spawnp(id, "git", &actions, NULL, arguments.items, environment(arena));
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static void close_if_open(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}

/* stdin and stderr are files. With only one pipe, there can be no deadlock. */
bool git_start(struct git *git, struct git_process *process, const char *folder, const char *const *args,
               const struct buffer *input)
{
    int source = temp_dir_add_unlinked(git->temp_dir), ends[2] = {-1, -1};
    *process = (struct git_process){.errors = temp_dir_add_unlinked(git->temp_dir)};
    bool ready = source >= 0 && process->errors >= 0 &&
                 (!input || temp_dir_write(source, input->data, input->length)) && lseek(source, 0, SEEK_SET) == 0 &&
                 pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
                 fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
    git->start_error =
        ready ? spawn(git->arena, &process->id, folder, args, (const int[]){source, ends[1], process->errors}) : errno;
    close_if_open(source);
    close_if_open(ends[1]);
    if (!ready || git->start_error) {
        git->last_error = strerror(git->start_error);
        close_if_open(ends[0]);
        close_if_open(process->errors);
        return false;
    }
    process->output = fdopen(ends[0], "r");
    if (!process->output)
        memory_exhausted();
    return true;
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
    bool broken = ferror(process->output);
    fclose(process->output);
    int status = 0;
    pid_t ended = 0;
    do
        ended = waitpid(process->id, &status, 0);
    while (ended < 0 && errno == EINTR);
    git->last_error = ended < 0 ? strerror(errno) : read_error(git->arena, process->errors);
    close(process->errors);
    return !broken && ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

char *git_read(struct git *git, const char *folder, const char *const *args, size_t *length)
{
    struct git_process process;
    if (!git_start(git, &process, folder, args, NULL))
        return NULL;
    struct buffer output = {0};
    for (size_t got = CHUNK; got == CHUNK; output.length += got)
        got = fread(buffer_reserve(&output, CHUNK), 1, CHUNK, process.output);
    *length = output.length;
    char *text = buffer_finish(&output, git->arena);
    return git_finish(git, &process) ? text : NULL;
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
