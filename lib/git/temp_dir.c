#include "git/temp_dir.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct scratch_item {
    const struct scratch_item *older;
    const char *path;
    bool folder;
};

static const int endings[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
static const struct scratch *_Atomic guarded;

/* Newest first, so a folder is empty by its turn. Reading a directory would not be safe in a signal handler. */
static void remove_items(const struct scratch *scratch)
{
    for (const struct scratch_item *item = scratch ? scratch->newest : NULL; item; item = item->older)
        if (item->folder)
            rmdir(item->path);
        else
            unlink(item->path);
}

static void remove_and_end(int number)
{
    remove_items(guarded);
    signal(number, SIG_DFL);
    raise(number);
}

static sigset_t ending_set(void)
{
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        sigaddset(&set, endings[i]);
    return set;
}

/* A signal that is ignored, as under nohup, or that the program handles itself, is left so. */
static void replace_handlers(void (*from)(int), void (*to)(int))
{
    struct sigaction wanted = {.sa_handler = to, .sa_mask = ending_set()}, found;
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (sigaction(endings[i], NULL, &found) == 0 && found.sa_handler == from)
            sigaction(endings[i], &wanted, NULL);
}

/* Called before the thing is made, so that a signal never finds one that is not on the list. */
static const char *remember(struct scratch *scratch, const char *path, bool folder)
{
    struct scratch_item *item = ARENA_NEW(scratch->arena, struct scratch_item, 1);
    *item = (struct scratch_item){scratch->newest, arena_format(scratch->arena, "%s%s", scratch->root, path), folder};
    scratch->newest = item;
    return item->path;
}

const char *scratch_parent(void)
{
    const char *parent = getenv("TMPDIR");
    return parent && *parent ? parent : "/tmp";
}

bool scratch_open(struct scratch *scratch, struct arena *arena)
{
    char *parent = realpath(scratch_parent(), NULL);
    if (!parent)
        return false;
    char *pattern = arena_format(arena, "%s/gwhost-XXXXXX", parent[1] ? parent : "");
    free(parent);

    sigset_t held = ending_set(), before;
    pthread_sigmask(SIG_BLOCK, &held, &before);
    scratch->arena = arena;
    scratch->root = mkdtemp(pattern);
    int error = errno;
    if (scratch->root)
        remember(scratch, "", true);
    if (scratch->root && !guarded) {
        guarded = scratch;
        replace_handlers(SIG_DFL, remove_and_end);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    errno = error;
    return scratch->root;
}

bool scratch_add_folder(struct scratch *scratch, const char *path)
{
    return mkdir(remember(scratch, path, true), S_IRWXU) == 0;
}

bool scratch_add_link(struct scratch *scratch, const char *path, const char *target)
{
    return symlink(target, remember(scratch, path, false)) == 0;
}

int scratch_add_file(struct scratch *scratch, const char *path)
{
    return open(remember(scratch, path, false), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
}

int scratch_add_nameless(struct scratch *scratch)
{
    int descriptor = scratch_add_file(scratch, "/.gwhost-nameless");
    if (descriptor >= 0)
        unlink(scratch->newest->path);
    return descriptor;
}

bool scratch_write(int descriptor, const char *bytes, size_t length)
{
    for (size_t done = 0; done < length;) {
        ssize_t written = write(descriptor, bytes + done, length - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += written < 0 ? 0 : (size_t)written;
    }
    return true;
}

void scratch_close(struct scratch *scratch)
{
    remove_items(scratch);
    scratch->newest = NULL;
    if (guarded == scratch) {
        replace_handlers(remove_and_end, SIG_DFL);
        guarded = NULL;
    }
}
