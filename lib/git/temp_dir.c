#include "git/temp_dir.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct temp_dir_item {
    const struct temp_dir_item *older;
    const char *path;
    bool folder;
};

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
static const struct temp_dir *_Atomic guarded;

/* Newest first, so each folder is empty when it is removed. readdir would not be safe in a signal handler. */
static void remove_items(const struct temp_dir *temp_dir)
{
    for (const struct temp_dir_item *item = temp_dir ? temp_dir->newest : NULL; item; item = item->older)
        if (item->folder)
            rmdir(item->path);
        else
            unlink(item->path);
}

static void remove_and_raise(int number)
{
    remove_items(guarded);
    signal(number, SIG_DFL);
    raise(number);
}

static sigset_t fatal_signal_set(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaddset(&set, fatal_signals[i]);
    return set;
}

/* Leaves a signal alone that is ignored, as under nohup, or that the program handles itself. */
static void replace_handlers(void (*from)(int), void (*to)(int))
{
    struct sigaction wanted = {.sa_handler = to, .sa_mask = fatal_signal_set()}, found;
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (sigaction(fatal_signals[i], NULL, &found) == 0 && found.sa_handler == from)
            sigaction(fatal_signals[i], &wanted, NULL);
}

/* Called before the file is created, so that a signal handler never misses one. */
static const char *remember(struct temp_dir *temp_dir, const char *path, bool folder)
{
    struct temp_dir_item *item = ARENA_MAKE(temp_dir->arena, struct temp_dir_item, temp_dir->newest,
                                            arena_format(temp_dir->arena, "%s%s", temp_dir->root, path), folder);
    temp_dir->newest = item;
    return item->path;
}

const char *temp_dir_parent(void)
{
    const char *parent = getenv("TMPDIR");
    return parent && *parent ? parent : "/tmp";
}

bool temp_dir_open(struct temp_dir *temp_dir, struct arena *arena)
{
    char *parent = realpath(temp_dir_parent(), NULL);
    if (!parent)
        return false;
    char *pattern = arena_format(arena, "%s/gwhost-XXXXXX", parent[1] ? parent : "");
    free(parent);

    sigset_t blocked = fatal_signal_set(), before;
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    temp_dir->arena = arena;
    temp_dir->root = mkdtemp(pattern);
    int error = errno;
    if (temp_dir->root)
        remember(temp_dir, "", true);
    if (temp_dir->root && !guarded) {
        guarded = temp_dir;
        replace_handlers(SIG_DFL, remove_and_raise);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return temp_dir->root;
}

bool temp_dir_add_folder(struct temp_dir *temp_dir, const char *path)
{
    return mkdir(remember(temp_dir, path, true), S_IRWXU) == 0;
}

bool temp_dir_add_link(struct temp_dir *temp_dir, const char *path, const char *target)
{
    return symlink(target, remember(temp_dir, path, false)) == 0;
}

int temp_dir_add_file(struct temp_dir *temp_dir, const char *path)
{
    return open(remember(temp_dir, path, false), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
}

int temp_dir_add_unlinked(struct temp_dir *temp_dir)
{
    int descriptor = temp_dir_add_file(temp_dir, "/.gwhost-nameless");
    if (descriptor >= 0)
        unlink(temp_dir->newest->path);
    return descriptor;
}

bool temp_dir_write(int descriptor, const char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t written = write(descriptor, bytes + done, length - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written < 0 ? 0 : (size_t)written;
    }
    return true;
}

void temp_dir_close(struct temp_dir *temp_dir)
{
    remove_items(temp_dir);
    temp_dir->newest = NULL;
    if (guarded == temp_dir) {
        replace_handlers(remove_and_raise, SIG_DFL);
        guarded = NULL;
    }
}
