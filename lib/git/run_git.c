#include "git/run_git.h"

#include "base/text.h"
#include "git/absolute_path.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { CHUNK = 1 << 16, COMPLAINT_MAX = 4096 };

typedef VECTOR(char *) word_vector;

/*
 * A hook is given these for its own repository and directory; git must find each repository from its folder, which is
 * also when it checks the owner. The variables that carry configuration stay: safe.directory may be among it.
 */
#define DROPPED                                                                                                    \
    "GIT_DIR, GIT_WORK_TREE, GIT_IMPLICIT_WORK_TREE, GIT_COMMON_DIR, GIT_INDEX_FILE, GIT_PREFIX, GIT_GRAFT_FILE, " \
    "GIT_SHALLOW_FILE, GIT_OBJECT_DIRECTORY, GIT_ALTERNATE_OBJECT_DIRECTORIES, GIT_QUARANTINE_PATH, "              \
    "GIT_NO_LAZY_FETCH, GIT_ALLOW_PROTOCOL, GIT_OPTIONAL_LOCKS, LC_ALL"

static void add_words(struct arena *arena, word_vector *vector, const char *const *words)
{
    for (; *words; words++)
        ARENA_PUSH(arena, vector, arena_string(arena, *words));
}

/*
 * An older git does not know GIT_NO_LAZY_FETCH, and a repository can overrule protocol.allow for one protocol, but
 * not an empty GIT_ALLOW_PROTOCOL. Complaints are recognised by their English words.
 */
static char **environment(struct arena *arena)
{
    word_vector variables = {0};
    for (char **variable = environ; variable && *variable; variable++)
        if (!list_has(DROPPED, arena_text(arena, *variable, strcspn(*variable, "="))))
            ARENA_PUSH(arena, &variables, *variable);
    add_words(arena, &variables,
              GIT_WORDS("GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=", "GIT_OPTIONAL_LOCKS=0", "LC_ALL=C"));
    ARENA_PUSH(arena, &variables, NULL);
    return variables.items;
}

/* Returns an errno. Reading the index would run the program that core.fsmonitor names. */
static int spawn(struct arena *arena, pid_t *id, const char *folder, const char *const *words, const int streams[3])
{
    word_vector arguments = {0};
    add_words(arena, &arguments, GIT_WORDS("git", "-c", "protocol.allow=never", "-c", "core.fsmonitor=", "-C", folder));
    add_words(arena, &arguments, words);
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

/* Input and complaints are files, so that there is only one pipe, and neither side can wait for the other forever. */
bool git_start(struct git *git, struct git_process *process, const char *folder, const char *const *words,
               const struct buffer *input)
{
    int source = scratch_add_nameless(git->scratch), ends[2] = {-1, -1};
    *process = (struct git_process){.errors = scratch_add_nameless(git->scratch)};
    bool ready = source >= 0 && process->errors >= 0 && (!input || scratch_write(source, input->data, input->length)) &&
                 lseek(source, 0, SEEK_SET) == 0 && pipe(ends) == 0 && fcntl(ends[0], F_SETFD, FD_CLOEXEC) == 0 &&
                 fcntl(ends[1], F_SETFD, FD_CLOEXEC) == 0;
    git->start_error =
        ready ? spawn(git->arena, &process->id, folder, words, (const int[]){source, ends[1], process->errors}) : errno;
    close_if_open(source);
    close_if_open(ends[1]);
    if (!ready || git->start_error) {
        git->complaint = strerror(git->start_error);
        close_if_open(ends[0]);
        close_if_open(process->errors);
        return false;
    }
    process->output = fdopen(ends[0], "r");
    if (!process->output)
        memory_exhausted();
    return true;
}

static const char *read_complaint(struct arena *arena, int descriptor)
{
    char text[COMPLAINT_MAX];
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
    git->complaint = ended < 0 ? strerror(errno) : read_complaint(git->arena, process->errors);
    close(process->errors);
    return !broken && ended > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

char *git_read(struct git *git, const char *folder, const char *const *words, size_t *length)
{
    struct git_process process;
    if (!git_start(git, &process, folder, words, NULL))
        return NULL;
    struct buffer output = {0};
    for (size_t got = CHUNK; got == CHUNK; output.length += got)
        got = fread(buffer_reserve(&output, CHUNK), 1, CHUNK, process.output);
    *length = output.length;
    char *text = buffer_finish(&output, git->arena);
    return git_finish(git, &process) ? text : NULL;
}

char *git_ask(struct git *git, const char *folder, const char *const *words)
{
    size_t length = 0;
    char *text = git_read(git, folder, words, &length);
    if (text && length && text[length - 1] == '\n')
        text[length - 1] = '\0';
    return text;
}

bool git_fail(struct git *git, const char *fix, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_format_list(git->arena, format, arguments);
    va_end(arguments);
    diagnostic_add(git->diagnostics, git->arena, (struct diagnostic){.level = LEVEL_ERROR, .fix = fix}, "%s", message);
    return false;
}

const char *git_quote(struct git *git, const char *word)
{
    const char *rest = word;
    while (ascii_alphanumeric(*rest) || ascii_among(*rest, "+,-./:@_"))
        rest++;
    if (*word && !*rest)
        return word;
    struct buffer quoted = {0};
    buffer_add_byte(&quoted, '\'');
    for (; *word; word++)
        if (*word == '\'')
            buffer_add(&quoted, "'\\''");
        else
            buffer_add_byte(&quoted, *word);
    buffer_add_byte(&quoted, '\'');
    return buffer_finish(&quoted, git->arena);
}

const char *git_command(struct git *git, const char *top)
{
    const char *own = place_top(git->arena, git->working);
    return own && text_equal(own, top) ? "git" : arena_format(git->arena, "git -C %s", git_quote(git, top));
}
